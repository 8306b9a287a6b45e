//! Sorting rotations. Every transform and every index comes here, in memory or block by block.
//!
//! | input | method | files |
//! | --- | --- | --- |
//! | up to 4096 bytes | sort the first letters of each rotation as one number | `short.rs` |
//! | one word of bytes | suffix sorting by libsais | `primitive.rs`, `suffixes.rs` |
//! | one word of bytes, for its BWT alone | libsais's own BWT | `direct.rs` |
//! | many words | induced sorting (SA-IS) of cyclic words | `cyclic.rs`, `induced.rs` |
//! | ranks of more than 256 symbols, as pairs | sort by the first symbol, and induce only the ties | `ties.rs` |
//!
//! Suffix sorting and induced sorting know only the lexicographic order. The alternating order of letters is
//! the lexicographic order of *pairs* of letters in which the second letter compares in reverse, so they
//! run on those pairs.
//!
//! Three files return more than the last column. `suffixes.rs` gives the suffix array, `starts.rs` lists the position
//! of each row's rotation, and `visitor.rs` shows those positions to an index without keeping them.

pub(super) mod cyclic;
mod direct;
mod induced;
mod position_set;
pub(super) mod primitive;
pub(super) mod short;
pub mod starts;
pub mod suffixes;
mod ties;
pub mod visitor;

pub(crate) use position_set::PositionSet;

use super::Error;
use crate::memory::reserved;
use crate::prefetch::prefetch_far;

/// A scan over positions prefetches the symbol of the entry that lies this far ahead.
pub(super) const LOOKAHEAD: usize = 48;

fn rotated(word: &[u8], offset: usize) -> Result<Vec<u8>, Error> {
    let mut rotation = reserved(word.len())?;
    rotation.extend_from_slice(&word[offset..]);
    rotation.extend_from_slice(&word[..offset]);
    Ok(rotation)
}

/// `position % length` without a division or a branch, for a `position` below twice the `length`.
#[inline(always)]
pub(super) fn wrapped(position: usize, length: usize) -> usize {
    position.min(position.wrapping_sub(length))
}

/// The symbol at each of the `positions`, which may be scattered.
pub fn gather<T: Clone>(symbols: &[T], positions: &[u32]) -> impl ExactSizeIterator<Item = T> {
    positions.iter().enumerate().map(move |(index, &position)| {
        let ahead = positions.get(index + 2 * LOOKAHEAD).map_or(0, |&ahead| ahead as usize);
        prefetch_far(symbols, ahead);
        symbols[position as usize].clone()
    })
}
