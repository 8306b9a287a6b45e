//! The number types that the sorts and the inverses work on.
//!
//! A text reaches them as bytes, or as the `u32` ranks that `ranking.rs` gives to any other symbols.

use bytemuck::Pod;

use super::Error;
use crate::bytes::as_bytes;
use crate::memory::zeroed;
use crate::rank::byte_counts;

/// A number that can index a table of buckets: a byte, the rank of any other symbol, or a code for a pair of these.
pub trait Letter: Pod + Default + Ord + Into<u32> + TryFrom<usize> {
    fn index(self) -> usize {
        self.into() as usize
    }
}

impl<T: Pod + Default + Ord + Into<u32> + TryFrom<usize>> Letter for T {}

/// The alphabet size of a text of dense `ranks`.
pub fn sigma(ranks: &[impl Letter]) -> usize {
    ranks.iter().max().map_or(0, |greatest| greatest.index() + 1)
}

/// How often each letter occurs, by its index.
pub fn counts(text: &[impl Letter]) -> Result<Vec<usize>, Error> {
    if let Some(bytes) = as_bytes(text) {
        return Ok(byte_counts(bytes).into());
    }
    let mut counts = zeroed(sigma(text))?;
    for rank in text {
        counts[rank.index()] += 1;
    }
    Ok(counts)
}

/// Turns each 0 in `letters` into the `terminator`. To free the 0, each byte below the terminator was raised by 1, and
/// is lowered again.
pub fn restore_letters(letters: &mut [u8], terminator: u8) {
    if terminator == 0 {
        return;
    }
    for letter in letters {
        *letter = if *letter == 0 { terminator } else { *letter - u8::from(*letter <= terminator) };
    }
}
