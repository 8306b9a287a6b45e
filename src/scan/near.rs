//! The search just after a cut. Where cuts are dense it finds them all, with no set-up and no call.

use super::alive::Alive;
use super::kernel::SHORT_DUEL;
use crate::cut::Cut;

/// The positions searched here.
const NEAR: usize = 256;
/// The bytes that may be read for that.
const WINDOW: usize = NEAR + 8 + SHORT_DUEL;

/// Eight bytes as an integer that compares as they do.
#[inline(always)]
fn key<const ALTERNATING: bool>(window: &[u8; WINDOW], offset: usize) -> u64 {
    let mut bytes = [0; 8];
    bytes.copy_from_slice(&window[offset..offset + 8]);
    u64::from_be_bytes(bytes) ^ if ALTERNATING { 0x00ff_00ff_00ff_00ff } else { 0 }
}

/// The next cut after `start`, where `window` begins, if it is near and a short duel decides it.
/// Otherwise `alive` tells where to go on.
#[inline(always)]
pub(super) fn next_cut<const ALTERNATING: bool>(
    window: &[u8; WINDOW],
    start: usize,
    alive: &mut Alive<ALTERNATING>,
) -> Option<Cut> {
    let key = |offset| key::<ALTERNATING>(window, offset);
    let first_key = key(0);
    let mut period = 1;
    while period < NEAR {
        // A loop of fixed length, which the compiler unrolls.
        let Some(survivor) =
            (0..8).map(|step| period + step).find(|&period| key(period) <= first_key)
        else {
            period += 8;
            continue;
        };
        period = survivor;
        if alive.contains(start + period) {
            let Some(offset) = (0..SHORT_DUEL / 8)
                .map(|word| 8 * word)
                .find(|&offset| key(offset) != key(period + offset))
            else {
                break;
            };
            let (holder, challenger) = (key(offset), key(period + offset));
            let common = offset + (holder ^ challenger).swap_bytes().trailing_zeros() as usize / 8;
            if challenger < holder {
                return Some(Cut { period, common });
            }
            alive.rule_out_loser(start + period, common);
        }
        period = (period + 1).max(alive.first() - start);
    }
    alive.rule_out_before(start + period);
    None
}
