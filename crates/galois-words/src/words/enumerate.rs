//! Listing and counting all Galois or Lyndon words of one length. `search.rs` has the algorithm.

use super::Selection;
use super::search::Search;
use crate::Order;

/// The Galois (or Lyndon) words of `length` symbols over `alphabet`, ascending in `order`.
///
/// [`Enumeration`] lists the same words without an allocation for each. A [`Selection`] can also fix how
/// often each letter occurs, and include powers.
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
/// necklace. `None` if `sigma` to the power of `length` does not fit a `u128`.
///
/// ```
/// assert_eq!(galois_words::words::count(2, 10), Some(99));
/// ```
pub fn count(sigma: usize, length: usize) -> Option<u128> {
    Selection::of_length(sigma, length).count()
}

/// Lists the Galois (or Lyndon) words of one length in ascending order, in one buffer that it reuses.
///
/// It is a depth-first search through the prefixes in which no suffix has proved smaller than the
/// whole. Their borders bound the next letter, so few prefixes are tried in vain.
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
pub struct Enumeration<T>(Search<T>);

impl<T: Clone> Enumeration<T> {
    /// Lists the words of `length` letters. `alphabet` must have distinct letters, and defines their
    /// order: its first letter counts as the least.
    pub fn new(order: Order, alphabet: Vec<T>, length: usize) -> Self {
        Self(Search::new(order, alphabet, length))
    }

    /// The next word, or `None` after the last.
    #[inline(always)]
    pub fn next_word(&mut self) -> Option<&[T]> {
        self.0.next_word(None)
    }
}
