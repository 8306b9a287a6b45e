//! All Galois or Lyndon words of one length.

use std::task::Poll::{self, Pending, Ready};

use super::Selection;
use crate::Order;

/// The Galois (or Lyndon) words of `length` symbols over `alphabet`, ascending in `order`.
///
/// [`Enumeration`] gives the same without an allocation for each. A [`Selection`] adds contents and powers.
///
/// ```
/// use galois_words::{Order, words};
///
/// let all: Vec<_> = words::enumerate(Order::Alternating, b"ab", 4).collect();
/// assert_eq!(all, [b"abaa", b"abbb", b"abba"]);
/// ```
pub fn enumerate<T: Ord + Clone>(
    order: Order,
    alphabet: &[T],
    length: usize,
) -> impl Iterator<Item = Vec<T>> + use<T> {
    let mut letters = alphabet.to_vec();
    letters.sort();
    letters.dedup();
    let mut words = Enumeration::new(order, letters, length);
    std::iter::from_fn(move || words.next_word().map(<[T]>::to_vec))
}

/// How many words [`enumerate`] yields over `sigma` letters, in either order: one per primitive
/// necklace. `None` if `sigma` to the power of `length` does not fit.
///
/// ```
/// assert_eq!(galois_words::words::count(2, 10), Some(99));
/// ```
pub fn count(sigma: usize, length: usize) -> Option<u128> {
    Selection::of_length(sigma, length).count()
}

/// Lends each Galois (or Lyndon) word of one length in turn, ascending.
///
/// It is a depth-first search through the prefixes in which no suffix has proved smaller than the
/// whole. Their borders bound the next letter, so none is tried in vain.
///
/// ```
/// use galois_words::{Order, words::Enumeration};
///
/// let mut words = Enumeration::new(Order::Lexicographic, vec!['b', 'a'], 3);
/// assert_eq!(words.next_word(), Some(&['b', 'b', 'a'][..]));
/// assert_eq!(words.next_word(), Some(&['b', 'a', 'a'][..]));
/// assert_eq!(words.next_word(), None);
/// ```
#[derive(Clone, Debug)]
pub struct Enumeration<T> {
    order: Order,
    alphabet: Vec<T>,
    word: Vec<T>,
    /// One before the word, then one for each letter.
    path: Vec<Step>,
    /// How many letters are chosen.
    depth: usize,
}

/// A letter, by its rank, and the longest borders of the prefix that ends with it. A border is kept
/// as the place in the path of the letter that would continue it.
#[derive(Clone, Copy, Debug)]
struct Step {
    letter: isize,
    /// The last letter to try here.
    last: isize,
    /// No letter may be below this border's. In the alternating order its length is even.
    lower: usize,
    /// The border of odd length, which no letter may be above; 0 if there is none.
    upper: usize,
}

/// What a content and powers add to the search.
#[derive(Clone, Debug)]
pub(super) struct Limits {
    /// How many more of each letter the word may have.
    pub unused: Vec<usize>,
    pub has_powers: bool,
    /// The one word that no search finds.
    pub is_empty_word_next: bool,
}

impl<T: Clone> Enumeration<T> {
    /// `alphabet` lists distinct letters, from the least to the greatest.
    pub fn new(order: Order, alphabet: Vec<T>, length: usize) -> Self {
        let word = alphabet.first().map_or(Vec::new(), |letter| vec![letter.clone(); length]);
        // The letter before the word is above all others, so that it bounds nothing.
        let sigma = alphabet.len() as isize;
        let mut path =
            vec![Step { letter: sigma, last: sigma, lower: 1, upper: 0 }; word.len() + 1];
        if let Some(first) = path.get_mut(1) {
            (first.letter, first.last) = (-1, sigma - 1);
        }
        Self { order, depth: word.len().min(1), alphabet, word, path }
    }

    /// The next word, or `None` after the last.
    #[inline(always)]
    pub fn next_word(&mut self) -> Option<&[T]> {
        (self.advance(None) == Ready(true)).then_some(&self.word)
    }

    pub(super) fn word(&self) -> &[T] {
        &self.word
    }

    /// A word of a content has all letters, and so starts with the least.
    pub(super) fn start_with_least_letter(&mut self) {
        if let Some(first) = self.path.get_mut(1) {
            first.last = 0;
        }
    }

    /// Whether there is another word. With `limits`, it stops at a dead end too.
    #[inline(always)]
    pub(super) fn advance(&mut self, limits: Option<&mut Limits>) -> Poll<bool> {
        match self.order {
            Order::Alternating => self.search::<true>(limits),
            Order::Lexicographic => self.search::<false>(limits),
        }
    }

    #[inline(always)]
    fn search<const ALTERNATING: bool>(&mut self, mut limits: Option<&mut Limits>) -> Poll<bool> {
        let (length, sigma) = (self.word.len(), self.alphabet.len() as isize);
        let (path, word) = (&mut self.path[..=length], &mut self.word[..]);
        let mut depth = self.depth;
        let has_powers = limits.as_ref().is_some_and(|limits| limits.has_powers);
        let is_used_up = |limits: &Option<&mut Limits>, letter: isize| {
            limits.as_ref().is_some_and(|limits| limits.unused[letter as usize] == 0)
        };
        let descends = |depth: usize| ALTERNATING && depth.is_multiple_of(2);
        loop {
            // Back to the last step that has another letter to try.
            loop {
                // Before the first choice, a step's letter is none of the alphabet.
                if let Some(limits) = &mut limits
                    && let Some(count) = limits.unused.get_mut(path[depth].letter as usize)
                {
                    *count += 1;
                }
                if path[depth].letter != path[depth].last {
                    break;
                }
                if depth == 0 {
                    let is_found =
                        limits.is_some_and(|limits| std::mem::take(&mut limits.is_empty_word_next));
                    self.depth = 0;
                    return Ready(is_found);
                }
                depth -= 1;
            }
            let direction = if descends(depth) { -1 } else { 1 };
            let (mut letter, mut last) = (path[depth].letter + direction, path[depth].last);
            // The last letter to try is never used up.
            while is_used_up(&limits, letter) {
                letter += direction;
            }
            // Down from there, to a word or to a dead end.
            loop {
                let Step { lower, upper, .. } = path[depth - 1];
                let continued = |border: usize, or: usize| {
                    if depth > 1 && path[border].letter == letter { border + 1 } else { or }
                };
                let (lower, upper) = if ALTERNATING {
                    (continued(upper, 1), continued(lower, 0))
                } else {
                    (continued(lower, 1), 0)
                };
                path[depth] = Step { letter, last, lower, upper };
                word[depth - 1] = self.alphabet[letter as usize].clone();
                if let Some(limits) = &mut limits {
                    limits.unused[letter as usize] -= 1;
                }
                if depth == length {
                    let is_selected = if has_powers {
                        // The period of that border must fill the word.
                        lower == 1 || length.is_multiple_of(length + 1 - lower)
                    } else {
                        // The square of a word of odd length is all that is left to rule out.
                        2 * upper != length + 2
                    };
                    if !is_selected {
                        break;
                    }
                    self.depth = depth;
                    return Ready(true);
                }
                // The last letter must also end the border that only a power may have.
                let is_last = isize::from(depth + 1 == length && !has_powers);
                let mut least = path[lower].letter + if ALTERNATING { 0 } else { is_last };
                let mut greatest = if ALTERNATING {
                    (path[upper].letter - is_last).min(sigma - 1)
                } else {
                    sigma - 1
                };
                while least <= greatest && is_used_up(&limits, least) {
                    least += 1;
                }
                if least > greatest {
                    break;
                }
                while is_used_up(&limits, greatest) {
                    greatest -= 1;
                }
                depth += 1;
                (letter, last) =
                    if descends(depth) { (greatest, least) } else { (least, greatest) };
            }
            if limits.is_some() {
                self.depth = depth;
                return Pending;
            }
        }
    }
}
