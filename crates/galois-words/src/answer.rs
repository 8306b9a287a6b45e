//! What factorization, detection and rotation return, whichever engine runs them.

use std::ops::Range;

/// A run of consecutive equal factors in a factorization.
///
/// ```
/// use galois_words::{Run, lyndon};
///
/// let run = lyndon::factorize(b"banana").nth(1).unwrap();
/// assert_eq!(run, Run { offset: 1, length: 2, repeats: 2 });
/// assert_eq!(run.factors().collect::<Vec<_>>(), [1..3, 3..5]);
/// assert_eq!(run.end(), 5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// Where the first factor starts.
    pub offset: usize,
    /// The length of one factor.
    pub length: usize,
    /// The number of factors.
    pub repeats: usize,
}

impl Run {
    /// The offset just past the last factor.
    #[inline]
    pub fn end(self) -> usize {
        self.offset + self.length * self.repeats
    }

    /// The range of each factor in the word.
    pub fn factors(self) -> impl Iterator<Item = Range<usize>> {
        (0..self.repeats).map(move |index| {
            let start = self.offset + index * self.length;
            start..start + self.length
        })
    }
}

/// The least rotation of a word: `word[offset..]` followed by `word[..offset]`.
///
/// ```
/// use galois_words::{Rotation, galois};
///
/// let rotation = galois::least_rotation(b"baba");
/// assert_eq!(rotation, Rotation { offset: 1, exponent: 2 });
/// assert!(!rotation.is_primitive());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rotation {
    /// The smallest offset at which the least rotation starts.
    pub offset: usize,
    /// The largest `k` such that the word is a `k`-th power; 0 for the empty word.
    pub exponent: usize,
}

impl Rotation {
    /// Whether the word is neither empty nor a power, so that its least rotation is Galois (or
    /// Lyndon).
    pub fn is_primitive(self) -> bool {
        self.exponent == 1
    }
}

/// Whether a word is Galois (or Lyndon), and if it is not, the reason.
///
/// ```
/// use galois_words::{Order, Verdict, check};
///
/// assert_eq!(check(Order::Alternating, b"aba"), Verdict::Holds);
/// assert_eq!(check(Order::Alternating, b"abab"), Verdict::Power { root_length: 2 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The word is smaller than all its other rotations.
    Holds,
    /// The word is empty.
    Empty,
    /// No rotation is smaller, but the word is a power of a shorter one.
    Power {
        /// The length of the shortest word of which the word is a power.
        root_length: usize,
    },
    /// A rotation is smaller than the word.
    SmallerRotation {
        /// The first offset at which a smaller rotation starts.
        offset: usize,
    },
}
