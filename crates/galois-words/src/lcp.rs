//! The permuted LCP array (PLCP), by the Φ algorithm of Kärkkäinen, Manzini and Puglisi, in both orders.
//!
//! Φ takes each position to that of the next smaller suffix. The PLCP value of a position is the length of the common
//! prefix of those two suffixes. The position after the text stands for the terminator's suffix, which is the least.

use crate::Error;
use crate::bytes::as_bytes;
use crate::memory::Array;
use crate::prefetch::prefetch;
use crate::scan::Scanner;

/// A pass prefetches for the entry that lies this far ahead.
pub const LOOKAHEAD: usize = 32;

/// Prefetches the item at the position that a pass over `positions` reaches a little after `index`.
#[inline(always)]
pub fn prefetch_ahead<T>(items: &[T], positions: &[u32], index: usize) {
    prefetch(items, positions.get(index + LOOKAHEAD).map_or(0, |&ahead| ahead as usize));
}

/// Φ, from a suffix array.
pub fn phi(suffixes: &[u32]) -> Result<Array<u32>, Error> {
    let (mut array, mut above) = (Array::zeroed(suffixes.len())?, suffixes.len() as u32);
    let phi = &mut *array;
    for (row, &position) in suffixes.iter().enumerate() {
        prefetch_ahead(phi, suffixes, row);
        phi[position as usize] = std::mem::replace(&mut above, position);
    }
    Ok(array)
}

/// Replaces each entry of `phi` by its PLCP value.
///
/// Two suffixes with a common prefix keep their order if both lose two letters, even in the alternating order. So each
/// value is at least that of two positions earlier, less 2, and its comparison resumes there.
pub fn permuted_lcp<T: Eq>(text: &[T], phi: &mut [u32]) {
    let mut earlier = [0usize; 2];
    for position in 0..text.len() {
        let known = earlier[0].saturating_sub(2);
        prefetch_ahead(&text[known..], phi, position);
        let common = known + common_prefix(text, position + known, phi[position] as usize + known);
        (phi[position], earlier) = (common as u32, [earlier[1], common]);
    }
}

/// The length of the common prefix of the suffixes of `text` at two positions. A position beyond the text has none.
#[inline(always)]
pub fn common_prefix<T: Eq>(text: &[T], left: usize, right: usize) -> usize {
    let suffix = |start| text.get(start..).unwrap_or_default();
    let (left, right): (&[T], &[T]) = (suffix(left), suffix(right));
    let (Some(left), Some(right)) = (as_bytes(left), as_bytes(right)) else {
        return left.iter().zip(right).take_while(|(left, right)| left == right).count();
    };
    let first = |bytes: &[u8]| bytes.first_chunk().copied().map(u128::from_le_bytes);
    match (first(left), first(right)) {
        (Some(left), Some(right)) if left != right => (left ^ right).trailing_zeros() as usize / 8,
        _ => Scanner::new().common_prefix(left, right),
    }
}
