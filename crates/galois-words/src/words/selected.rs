//! Listing the words of a [`Selection`]: the search of `search.rs`, with a fixed content or with powers.

use std::convert::Infallible;

use super::search::{Constraints, Search};
use super::selection::{Letters, Selection};
use crate::Order;

/// Lists the words of a [`Selection`] in ascending order, in one buffer that it reuses.
///
/// For a fixed content, the search leaves out the letters that are used up, and so visits only prefixes of
/// the arrangements of that content. About one in `n` arrangements of `n` letters is a least rotation. So
/// a word costs at most `O(n²)` steps on average.
///
/// ```
/// use galois_words::{Order, words::Selection};
///
/// let mut words = Selection::of_content(vec![2, 2]).enumerate(Order::Lexicographic, |rank| rank);
/// assert_eq!(words.next_word(), Some(&[0, 0, 1, 1][..]));
/// assert_eq!(words.next_word(), None);
/// ```
#[derive(Clone, Debug)]
pub struct Selected<T> {
    search: Search<T>,
    /// `None` if the selection has neither a content nor powers.
    constraints: Option<Constraints>,
    /// The search never finds the empty word, which counts as a power.
    is_empty_word_next: bool,
}

impl Selection {
    /// Lists the selected words, ascending in `order`. `letter` gives the letter of each rank, from 0.
    #[inline(always)]
    pub fn enumerate<T: Clone>(&self, order: Order, letter: impl Fn(usize) -> T) -> Selected<T> {
        // These are read before any call, so that the compiler can see if there are no constraints.
        let Self { length, has_powers, .. } = *self;
        let has_content = matches!(self.letters, Letters::Content(_));
        let (alphabet, unused): (Vec<_>, Vec<_>) = match &self.letters {
            Letters::Any { sigma } => (0..*sigma).map(|rank| (letter(rank), length)).unzip(),
            Letters::Content(content) => {
                let used = content.iter().enumerate().filter(|&(_, &count)| count > 0);
                used.map(|(rank, &count)| (letter(rank), count)).unzip()
            }
        };
        let search = Search::new(order, alphabet, length, has_content);
        let constraints = (has_content || has_powers).then_some(Constraints { unused, has_powers });
        Selected { search, constraints, is_empty_word_next: has_powers && length == 0 }
    }
}

impl<T: Clone> Selected<T> {
    /// The next word, or `None` after the last.
    #[inline(always)]
    pub fn next_word(&mut self) -> Option<&[T]> {
        let Ok(word) = self.try_next_word(|| Ok::<_, Infallible>(()));
        word
    }

    /// Like [`Self::next_word`], but calls `on_dead_end` whenever the search meets a dead end, and stops at its
    /// first error. The next call goes on from there.
    ///
    /// The words of a fixed content can lie far apart in the search. This function lets a caller give up in
    /// between.
    #[inline(always)]
    pub fn try_next_word<E>(
        &mut self,
        on_dead_end: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<&[T]>, E> {
        // Each call is compiled to loops of its own, so a search without constraints tests for none.
        let Some(constraints) = &mut self.constraints else {
            return self.search.next_word(None, || Ok(()));
        };
        let word = self.search.next_word(Some(constraints), on_dead_end)?;
        Ok(word.or_else(|| std::mem::take(&mut self.is_empty_word_next).then_some(&[])))
    }
}
