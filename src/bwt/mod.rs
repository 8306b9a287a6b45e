//! Four Burrows–Wheeler transforms: plain and bijective, in either order.
//!
//! All take any bytes, add no terminator, and run in linear time. `docs/bwt.md` has the reasons.
//!
//! ```
//! use galois_words::{Order, bwt};
//!
//! let transform = bwt::transform(Order::Alternating, b"banana")?;
//! assert_eq!((&transform.column[..], transform.row), (&b"bnnaaa"[..], 3));
//! assert_eq!(bwt::invert(Order::Alternating, &transform.column, transform.row)?, b"banana");
//! # Ok::<(), bwt::Error>(())
//! ```

mod alternating;
mod bijective;
mod buckets;
mod induced_sort;
mod inverse;
mod lexicographic;
mod plain;
mod position_set;

use std::fmt;

pub use bijective::bijective_transform;
pub use inverse::{bijective_invert, invert};
pub use plain::{Transform, transform};

/// The longest input, in bytes. Positions are 31-bit numbers.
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
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => {
                write!(formatter, "longer than {MAX_LENGTH} bytes, the most that a transform takes")
            }
            Self::OutOfMemory => {
                write!(formatter, "out of memory: a transform needs up to 10 bytes per input byte")
            }
            Self::RowOutOfRange => write!(formatter, "the row is beyond the end of the column"),
            Self::NotATransform => write!(formatter, "no word has this last column in this order"),
        }
    }
}

impl std::error::Error for Error {}

fn check_length(input: &[u8]) -> Result<(), Error> {
    if input.len() > MAX_LENGTH { Err(Error::TooLong) } else { Ok(()) }
}

/// An empty vector with room for `capacity` items. Unlike `Vec::with_capacity`, it does not abort.
fn reserved<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
    Ok(vector)
}

fn zeroed<T: Clone + Default>(length: usize) -> Result<Vec<T>, Error> {
    let mut vector = reserved(length)?;
    vector.resize(length, T::default());
    Ok(vector)
}

fn rotated(word: &[u8], offset: usize) -> Result<Vec<u8>, Error> {
    let mut rotation = reserved(word.len())?;
    rotation.extend_from_slice(&word[offset..]);
    rotation.extend_from_slice(&word[..offset]);
    Ok(rotation)
}

/// Two bytes as one symbol. Words in the alternating order are words of pairs in the lexicographic.
fn pair(first: u8, second: u8) -> u16 {
    u16::from_be_bytes([first, !second])
}

/// How many entries ahead of a scan to prefetch what they point to.
const LOOKAHEAD: usize = 48;
