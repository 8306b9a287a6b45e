//! The two orders on words: alternating and lexicographic.

use std::cmp::Ordering;

/// An order on words, decided by the first position at which they differ.
///
/// ```
/// use galois_words::Order;
///
/// assert!(Order::Lexicographic.compare(b"aab", b"aba").is_lt());
/// assert!(Order::Alternating.compare(b"aab", b"aba").is_gt());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The order of Galois words: symbols at offsets 1, 3, 5, ... compare in reverse.
    Alternating,
    /// The order of Lyndon words.
    Lexicographic,
}

impl Order {
    /// The mask whose XOR turns eight bytes, read as a big-endian number, into a number that compares as
    /// they do in this order. Inverting a byte reverses its comparisons.
    pub(crate) const fn key_mask(self) -> u64 {
        if matches!(self, Self::Alternating) { 0x00ff_00ff_00ff_00ff } else { 0 }
    }

    /// Compares two words by their infinite repetitions, `left left left…` and `right right right…`.
    /// Under this comparison, the factors of a factorization never increase.
    ///
    /// Powers of one word are equal, and the empty word is above all others.
    ///
    /// ```
    /// use galois_words::Order;
    ///
    /// assert!(Order::Alternating.compare(b"aba", b"abaaba").is_eq());
    /// assert!(Order::Lexicographic.compare(b"bba", b"b").is_lt());
    /// ```
    pub fn compare<T: Ord>(self, left: &[T], right: &[T]) -> Ordering {
        if left.is_empty() || right.is_empty() {
            return left.is_empty().cmp(&right.is_empty());
        }
        // Repetitions that agree this far agree for ever (Fine and Wilf).
        let decisive_length = left.len() + right.len();
        let pairs = left.iter().cycle().zip(right.iter().cycle()).take(decisive_length);
        let mut orderings = pairs.map(|(left, right)| left.cmp(right)).enumerate();
        let mismatch = orderings.find(|(_, symbols)| symbols.is_ne());
        mismatch.map_or(Ordering::Equal, |(offset, symbols)| self.at(offset, symbols))
    }

    /// How two words compare that agree before `offset`, given how their symbols compare there.
    ///
    /// ```
    /// assert!(galois_words::Order::Alternating.at(1, b'a'.cmp(&b'b')).is_gt());
    /// ```
    #[inline(always)]
    pub fn at(self, offset: usize, symbols: Ordering) -> Ordering {
        if self == Order::Alternating && offset % 2 == 1 { symbols.reverse() } else { symbols }
    }
}
