//! The Burrows–Wheeler transforms and their inverses, in the alternating and the lexicographic order.
//!
//! | transform | sorts the rotations of | functions |
//! | --- | --- | --- |
//! | the alternating BWT (ABWT), and the classic BWT | one word | [`transform`], [`invert`] |
//! | the bijective BWT (BBWT) | a word's Galois (or Lyndon) factors | [`bijective_transform`], [`bijective_invert`] |
//! | the extended BWT (eBWT) | the words of a [`Collection`] | [`extended_transform`], [`extended_invert`] |
//!
//! The result, here called the *column*, is the last byte of each sorted rotation. All these functions
//! take any bytes, add no terminator, and run in linear time. They derive the transform of a repetitive
//! text from its grammar, as [`ByGrammar`] does, and sort any other text. [`Form`] chooses between the
//! plain and the bijective transform at run time. [`blocks`] works in external memory, and [`generic`] takes
//! other symbols than bytes. `docs/internals/bwt.md` has the arguments for correctness.
//!
//! ```
//! use galois_words::{Order, bwt};
//!
//! let transform = bwt::transform(Order::Alternating, b"banana")?;
//! assert_eq!((&transform.column[..], transform.row), (&b"bnnaaa"[..], 3));
//! assert_eq!(bwt::invert(Order::Alternating, &transform.column, transform.row)?, b"banana");
//! # Ok::<(), bwt::Error>(())
//! ```

pub(crate) mod arrays;
pub mod blocks;
mod by_grammar;
mod circular;
mod extended;
mod form;
mod forward;
pub mod generic;
mod inverse;
mod joined;
mod letter;
mod ranking;
mod sampled_runs;
mod sort;
#[cfg(test)]
mod tests;

use std::collections::TryReserveError;
use std::fmt;

pub use by_grammar::{ByGrammar, Fallback};
pub(crate) use circular::CircularWord;
pub use extended::{Collection, extended_invert, extended_transform};
pub use form::Form;
pub use forward::{bijective_transform, transform};
pub use inverse::{bijective_invert, invert};
pub use joined::{LeastRotations, extended_words};
pub(crate) use sampled_runs::{SampledRun, SampledRuns};
pub(crate) use sort::visitor::RotationVisitor;

pub use crate::grammar::runs::RunLengthTransform;
pub use crate::stored::container;

use crate::cost::ALTERNATING_BWT;

/// The longest input of a transform in memory, in symbols: its positions must fit 31 bits.
///
/// A transform in [`blocks`] has no such limit.
///
/// ```
/// assert!(galois_words::bwt::MAX_LENGTH < 1 << 31);
/// ```
pub const MAX_LENGTH: usize = 2_000_000_000;

/// The last column of a word's sorted rotations, and the word's row among them, for bytes.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// let expected = bwt::Transform { column: b"bbaa".to_vec(), row: 2 };
/// assert_eq!(bwt::transform(Order::Alternating, b"baba"), Ok(expected));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transform {
    /// The last byte of each rotation.
    pub column: Vec<u8>,
    /// The first row that holds the word itself; 0 for the empty word, and in a bijective transform.
    pub row: usize,
}

/// Why a transform or an inverse failed.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::invert(Order::Lexicographic, b"ab", 0), Err(bwt::Error::NotATransform));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input is longer than [`MAX_LENGTH`].
    TooLong,
    /// The working arrays could not be allocated.
    OutOfMemory,
    /// The row is not a row of the column.
    RowOutOfRange,
    /// No word has this last column.
    NotATransform,
    /// A slice that the caller gave for the result or as scratch space has the wrong length, or a word
    /// lies outside its text.
    WrongLength,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(
                formatter,
                "longer than {MAX_LENGTH} bytes, the most that a transform in memory takes"
            ),
            Self::OutOfMemory => write!(
                formatter,
                "out of memory: a transform of bytes in memory needs up to {ALTERNATING_BWT} bytes per input byte, beside the input"
            ),
            Self::RowOutOfRange => write!(formatter, "the row is beyond the end of the BWT"),
            Self::NotATransform => write!(formatter, "no word has this last column in this order"),
            Self::WrongLength => {
                write!(formatter, "a slice does not have the length that the transform needs")
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

/// The number of runs of equal bytes in a BWT. This is the usual measure *r* of how well it compresses.
///
/// ```
/// assert_eq!(galois_words::bwt::count_runs(b"bnnaaa"), 3);
/// ```
pub fn count_runs(column: &[u8]) -> usize {
    match column {
        [] => 0,
        [_, rest @ ..] => 1 + count_matching(column, rest, |byte, next| byte != next),
    }
}

/// Counts the indexes at which the bytes of `left` and `right` satisfy `is_counted`. Each chunk is summed in
/// a `u8`, which the compiler turns into vector code.
fn count_matching(left: &[u8], right: &[u8], is_counted: impl Fn(u8, u8) -> bool) -> usize {
    let count_chunk = |(left, right): (&[u8], &[u8])| {
        left.iter().zip(right).map(|(&left, &right)| u8::from(is_counted(left, right))).sum::<u8>()
    };
    left.chunks(224).zip(right.chunks(224)).map(count_chunk).map(usize::from).sum()
}

fn check_length<T>(input: &[T]) -> Result<(), Error> {
    if input.len() > MAX_LENGTH { Err(Error::TooLong) } else { Ok(()) }
}
