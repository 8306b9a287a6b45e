//! The very next cut in a long text. Where cuts keep falling a few bytes apart they are regular, as
//! in a sorted table, and a scalar loop whose branches are all foreseen beats any vector pass.

use super::minima::{LOAD, key};
use crate::cut::Cut;

/// The positions searched here, and the bytes of each that are compared.
const REACH: usize = 32;
/// In a shorter rest of a text, the mispredictions of this loop would count.
const LONG: usize = 4096;

#[inline(always)]
pub(super) fn next_cut<const ALTERNATING: bool>(bytes: &[u8], start: usize) -> Option<Cut> {
    let window: &[u8; LONG] = bytes[start..].first_chunk()?;
    let load =
        |offset: usize| u64::from_le_bytes(std::array::from_fn(|byte| window[offset + byte]));
    let first = key::<ALTERNATING>(load(0));
    // A loop of fixed length, which the compiler unrolls.
    let period = (1..=REACH).find(|&period| key::<ALTERNATING>(load(period)) <= first)?;
    let offset = (0..REACH / LOAD)
        .map(|word| LOAD * word)
        .find(|&offset| load(offset) != load(period + offset))?;
    let (holder, challenger) = (load(offset), load(period + offset));
    let common = offset + (holder ^ challenger).trailing_zeros() as usize / 8;
    (key::<ALTERNATING>(challenger) < key::<ALTERNATING>(holder)).then_some(Cut { period, common })
}
