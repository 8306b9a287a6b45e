//! The Galois (or Lyndon) array, or *factor array*: for each position, the length of the first factor of the
//! suffix that starts there.
//!
//! `ellert.rs` is the algorithm to learn from, and `fast.rs` the vectorized engine for bytes.
//! `docs/internals/arrays.md` has the proofs.

mod ellert;
mod fast;
mod long;
mod matches;
mod seams;
mod short;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Deref;

pub use ellert::factors;

use crate::{Error, memory};

/// The length of the longest word whose factor array can be computed.
pub(crate) const MAX_LENGTH: usize = u32::MAX as usize;
/// The peak bytes for each symbol of Ellert's algorithm.
pub(crate) const ELLERT_MEMORY: f64 = 16.0;
/// The peak bytes for each symbol of the fast engine.
pub(crate) const FAST_MEMORY: f64 = 4.25;

/// A factor array, a suffix array or a list of sorted rotations. It dereferences to `[u32]`.
///
/// This type is not a `Vec`, so that on Linux a long array can use huge pages. With small pages, the page
/// faults take as long as filling the array.
///
/// ```
/// use galois_words::{Order, array};
///
/// let lengths = array::factors(Order::Lexicographic, b"aab")?;
/// assert_eq!((lengths[0], lengths.to_vec()), (3, vec![3, 2, 1]));
/// # Ok::<(), galois_words::Error>(())
/// ```
pub struct Array(pub(crate) memory::Array<u32>);

impl Array {
    fn for_factors(length: usize) -> Result<Self, Error> {
        if length > MAX_LENGTH {
            return Err(Error::TooLong { limit: MAX_LENGTH });
        }
        Ok(Self(memory::Array::zeroed(length)?))
    }
}

impl Deref for Array {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl fmt::Debug for Array {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(formatter)
    }
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Array {}
