//! Listing the words of a selection.

use std::task::Poll::{self, Ready};

use super::enumerate::{Enumeration, Limits};
use super::selection::{Letters, Selection};
use crate::Order;

/// Lends each word of a [`Selection`] in turn, ascending.
///
/// For a content, the search of [`Enumeration`] leaves out the letters that are used up. It then visits
/// only prefixes of the arrangements, `n` of which make a word of `n` letters. So a word costs `O(n²)`
/// steps on average, at worst.
///
/// ```
/// use galois_words::{Order, words::Selection};
/// use std::task::Poll;
///
/// let mut words = Selection::of_content(vec![2, 2]).enumerate(Order::Lexicographic, |rank| rank);
/// assert_eq!(words.next_word(), Some(&[0, 0, 1, 1][..]));
/// assert_eq!(words.poll_word(), Poll::Pending);
/// assert_eq!(words.next_word(), None);
/// ```
#[derive(Clone, Debug)]
pub struct Selected<T> {
    words: Enumeration<T>,
    /// `None` if there are neither a content nor powers.
    limits: Option<Limits>,
}

impl Selection {
    /// The words, ascending in `order`. `letter` gives the letter of each rank.
    pub fn enumerate<T: Clone>(&self, order: Order, letter: impl Fn(usize) -> T) -> Selected<T> {
        let (alphabet, unused): (Vec<_>, Vec<_>) = match &self.letters {
            Letters::Any { sigma } => (0..*sigma).map(|rank| (letter(rank), self.length)).unzip(),
            Letters::Content(content) => {
                let used = content.iter().enumerate().filter(|&(_, &count)| count > 0);
                used.map(|(rank, &count)| (letter(rank), count)).unzip()
            }
        };
        let mut words = Enumeration::new(order, alphabet, self.length);
        let (has_content, has_powers) =
            (matches!(self.letters, Letters::Content(_)), self.has_powers);
        if has_content {
            words.start_with_least_letter();
        }
        let is_empty_word_next = has_powers && self.length == 0;
        let limits = Limits { unused, has_powers, is_empty_word_next };
        Selected { words, limits: (has_content || has_powers).then_some(limits) }
    }
}

impl<T: Clone> Selected<T> {
    /// The next word, or `None` after the last.
    #[inline(always)]
    pub fn next_word(&mut self) -> Option<&[T]> {
        loop {
            if let Ready(is_found) = self.advance() {
                return is_found.then_some(self.words.word());
            }
        }
    }

    /// The same, but the words of a content may lie far apart: there it is `Pending` at each dead end,
    /// so that a caller can give up.
    #[inline]
    pub fn poll_word(&mut self) -> Poll<Option<&[T]>> {
        self.advance().map(|is_found| is_found.then_some(self.words.word()))
    }

    #[inline(always)]
    fn advance(&mut self) -> Poll<bool> {
        // Each arm gets loops of its own.
        match &mut self.limits {
            None => self.words.advance(None),
            Some(limits) => self.words.advance(Some(limits)),
        }
    }
}
