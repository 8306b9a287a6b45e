//! The Galois and Lyndon arrays, the suffix array, and the sorted rotations.
//!
//! The Galois (or Lyndon) array, or *factor array*, holds for each position the length of the first
//! factor of the suffix that starts there.
//!
//! ```
//! use galois_words::{Order, scan::Scanner};
//!
//! let lengths = Scanner::new().factor_array(Order::Alternating, b"mississippi")?;
//! // Hopping from any position factorizes the suffix there.
//! let starts = std::iter::successors(Some(0), |&start| Some(start + *lengths.get(start)? as usize));
//! assert_eq!(starts.collect::<Vec<_>>(), [0, 1, 4, 11]);
//! # Ok::<(), galois_words::array::Error>(())
//! ```
//!
//! In the source, `ellert.rs` is the algorithm to learn from, and `fast.rs` the vectorized engine for
//! bytes. `docs/internals/arrays.md` has the proofs.

mod ellert;
mod fast;
mod long;
pub(crate) mod matches;
mod seams;
mod short;
#[cfg(test)]
mod tests;

use std::collections::TryReserveError;
use std::fmt;
use std::ops::Deref;

pub use ellert::factors;

pub use crate::bwt::arrays::{extended_rotations, rotations, suffix_array};
use crate::cost::{FACTOR_ARRAY, FAST_FACTOR_ARRAY};
use crate::memory;

/// The length of the longest word whose factor array can be computed.
///
/// ```
/// assert_eq!(galois_words::array::MAX_LENGTH as u64, (1 << 32) - 1);
/// ```
pub const MAX_LENGTH: usize = u32::MAX as usize;

/// A factor array, a suffix array or a list of sorted rotations. It dereferences to `[u32]`.
///
/// It is not a `Vec`, so that on Linux a long array can use huge pages. With small pages, the page
/// faults take as long as filling the array.
///
/// ```
/// use galois_words::{Order, array};
///
/// let lengths = array::factors(Order::Lexicographic, b"aab")?;
/// assert_eq!((lengths[0], lengths.to_vec()), (3, vec![3, 2, 1]));
/// # Ok::<(), array::Error>(())
/// ```
pub struct Array(pub(crate) memory::Array<u32>);

impl Array {
    fn for_factors(length: usize) -> Result<Self, Error> {
        if length > MAX_LENGTH {
            return Err(Error::TooLong);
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

/// Why a factor array could not be computed.
///
/// ```
/// use galois_words::{Order, array};
///
/// assert_eq!(array::factors(Order::Alternating, &[(); 1 << 32]), Err(array::Error::TooLong));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The word is longer than [`MAX_LENGTH`].
    TooLong,
    /// The array or the working memory could not be allocated.
    OutOfMemory,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(
                formatter,
                "longer than {MAX_LENGTH} symbols, the most that an array of factors takes"
            ),
            Self::OutOfMemory => write!(
                formatter,
                "out of memory: an array of factors needs {FAST_FACTOR_ARRAY} to {FACTOR_ARRAY} bytes per symbol"
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}
