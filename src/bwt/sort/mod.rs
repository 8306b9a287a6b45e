//! Putting rotations in order. Every transform, in memory or in blocks, and every index comes here.
//!
//! ```text
//! up to 4096 bytes     as numbers                                          (short.rs)
//! one primitive word   by libsais, on letters or on pairs of them          (primitive.rs, suffixes.rs)
//!                      and where only its classic column is asked for      (lexicographic.rs)
//! many words           by induced sorting, on letters or on pairs of them  (cyclic.rs, induced.rs)
//!                      and where many of those pairs occur only once       (ties.rs)
//! ```
//!
//! `rotations.rs` also shows an index where each of the sorted rotations starts, and `starts.rs` lists
//! those positions alone.

mod buckets;
pub(super) mod cyclic;
mod induced;
mod lexicographic;
mod position_set;
pub(super) mod primitive;
pub mod rotations;
pub(super) mod short;
pub mod starts;
pub(super) mod suffixes;
mod ties;

pub(super) use position_set::PositionSet;

use super::Error;
use crate::memory::reserved;
use crate::prefetch::prefetch_far;

/// How many entries ahead of a scan to prefetch what they point to.
pub(super) const LOOKAHEAD: usize = 48;

fn rotated(word: &[u8], offset: usize) -> Result<Vec<u8>, Error> {
    let mut rotation = reserved(word.len())?;
    rotation.extend_from_slice(&word[offset..]);
    rotation.extend_from_slice(&word[..offset]);
    Ok(rotation)
}

/// A position below twice the `length`, brought below it without a branch.
#[inline(always)]
pub(super) fn wrapped(position: usize, length: usize) -> usize {
    position.min(position.wrapping_sub(length))
}

pub(super) fn gather(word: &[u8], positions: &[i32], column: &mut [u8]) {
    for (index, (byte, &position)) in column.iter_mut().zip(positions).enumerate() {
        prefetch_far(word, positions.get(index + 2 * LOOKAHEAD).map_or(0, |&ahead| ahead as usize));
        *byte = word[position as usize];
    }
}
