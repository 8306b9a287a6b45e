//! Four Burrows–Wheeler transforms: plain and bijective, in either order. The extended transforms
//! take a [`Collection`] of circular words.
//!
//! All take any bytes, add no terminator, and run in linear time. [`blocks`] trades time for memory.
//! `docs/bwt.md` has the reasons.
//!
//! ```
//! use galois_words::{Order, bwt};
//!
//! let transform = bwt::transform(Order::Alternating, b"banana")?;
//! assert_eq!((&transform.column[..], transform.row), (&b"bnnaaa"[..], 3));
//! assert_eq!(bwt::invert(Order::Alternating, &transform.column, transform.row)?, b"banana");
//! # Ok::<(), bwt::Error>(())
//! ```

mod bijective;
pub mod blocks;
mod buckets;
pub mod container;
mod cycles;
mod extended;
mod form;
mod induced_sort;
mod inverse;
mod last_to_first;
mod lexicographic;
mod plain;
mod position_set;
pub(crate) mod rotations;
mod segments;
mod short;
mod suffixes;

use std::collections::TryReserveError;
use std::fmt;

use crate::memory::reserved;
use crate::prefetch::prefetch_far;

pub use bijective::bijective_transform;
pub use extended::{Collection, extended_invert, extended_transform};
pub use form::Form;
pub use inverse::{bijective_invert, invert};
pub use plain::{Transform, transform};

/// The longest input, in bytes, but for a transform in [`blocks`]. Positions are 31-bit numbers.
///
/// ```
/// assert!(galois_words::bwt::MAX_LENGTH < 1 << 31);
/// ```
pub const MAX_LENGTH: usize = 2_000_000_000;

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
    /// A slice for the result, or to work in, does not have the length that it must.
    WrongLength,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => {
                write!(
                    formatter,
                    "longer than {MAX_LENGTH} bytes, the most that a transform in memory takes"
                )
            }
            Self::OutOfMemory => {
                write!(
                    formatter,
                    "out of memory: a transform in memory needs up to 10 bytes per input byte"
                )
            }
            Self::RowOutOfRange => write!(formatter, "the row is beyond the end of the column"),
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

/// The runs of equal bytes in a column, by which transforms are compared.
///
/// ```
/// assert_eq!(galois_words::bwt::count_runs(b"bnnaaa"), 3);
/// ```
pub fn count_runs(column: &[u8]) -> usize {
    match column {
        [] => 0,
        [_, rest @ ..] => 1 + count_pairs(column, rest, |byte, next| byte != next),
    }
}

/// Sums in bytes, which the compiler turns into vector code.
fn count_pairs(left: &[u8], right: &[u8], is_counted: impl Fn(u8, u8) -> bool) -> usize {
    let count_chunk = |(left, right): (&[u8], &[u8])| {
        left.iter().zip(right).map(|(&left, &right)| u8::from(is_counted(left, right))).sum::<u8>()
    };
    left.chunks(224).zip(right.chunks(224)).map(count_chunk).map(usize::from).sum()
}

fn check_length(input: &[u8]) -> Result<(), Error> {
    if input.len() > MAX_LENGTH { Err(Error::TooLong) } else { Ok(()) }
}

fn rotated(word: &[u8], offset: usize) -> Result<Vec<u8>, Error> {
    let mut rotation = reserved(word.len())?;
    rotation.extend_from_slice(&word[offset..]);
    rotation.extend_from_slice(&word[..offset]);
    Ok(rotation)
}

/// A position below twice the `length`, brought below it without a branch.
#[inline(always)]
fn wrapped(position: usize, length: usize) -> usize {
    position.min(position.wrapping_sub(length))
}

fn gather(word: &[u8], positions: &[i32], column: &mut [u8]) {
    for (index, (byte, &position)) in column.iter_mut().zip(positions).enumerate() {
        prefetch_far(word, positions.get(index + 2 * LOOKAHEAD).map_or(0, |&ahead| ahead as usize));
        *byte = word[position as usize];
    }
}

/// Two bytes as one symbol. Words in the alternating order are words of pairs in the lexicographic.
fn pair(first: u8, second: u8) -> u16 {
    u16::from_be_bytes([first, !second])
}

/// How many entries ahead of a scan to prefetch what they point to.
const LOOKAHEAD: usize = 48;
