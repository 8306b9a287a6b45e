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
    let first = key::<ALTERNATING>(load(window, 0));
    // Plain loops of fixed length, which the compiler unrolls however the crate is split up.
    let period = 'found: {
        for period in 1..REACH + 1 {
            if key::<ALTERNATING>(load(window, period)) <= first {
                break 'found period;
            }
        }
        return None;
    };
    for word in 0..REACH / LOAD {
        let (holder, challenger) = (load(window, LOAD * word), load(window, period + LOAD * word));
        if holder != challenger {
            let common = LOAD * word + (holder ^ challenger).trailing_zeros() as usize / 8;
            return (key::<ALTERNATING>(challenger) < key::<ALTERNATING>(holder))
                .then_some(Cut { period, common });
        }
    }
    None
}

#[inline(always)]
fn load(window: &[u8; LONG], offset: usize) -> u64 {
    window[offset..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes))
}
