//! Cuts that keep falling a few bytes apart in a long text, as in a list that is sorted downwards.
//!
//! A cut begins with no greater byte than the start does, so one vector comparison gives the
//! candidates among the next 64 positions. Each is compared with the cut before it. The branch on
//! that is foreseen, so the comparisons do not wait for each other.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::kernel::{self, SHORT_DUEL};
use super::minima::key;

/// In a shorter rest of a text, the first byte seldom tells.
const LONG: usize = 4096;

/// Bit `i` is set if the next factors each occur once, and one of them ends `i + 1` bytes into `window`.
#[inline(always)]
pub(super) fn cuts<S: Simd, const ALTERNATING: bool>(simd: S, window: &[u8; LONG]) -> u64 {
    let candidates = if kernel::is_scalar(simd) {
        window[1..=64].iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte <= window[0]))
    } else {
        u8x64::from_slice(simd, &window[1..=64]).simd_le(window[0]).to_bitmask()
    };
    // So many are short and differ soon, and eight bytes compare faster than a vector.
    if candidates.count_ones() >= 12 {
        let key_at = |position: usize| {
            key::<ALTERNATING>(u64::from_le_bytes(from(window, position).as_chunks().0[0]))
        };
        among::<ALTERNATING>(
            window,
            candidates,
            #[inline(always)]
            |start, position| {
                let (holder, challenger) = (key_at(start), key_at(position));
                let common = (holder ^ challenger).leading_zeros() as usize / 8;
                (holder != challenger).then_some(Duel { common, loses: challenger > holder })
            },
        )
    } else {
        among::<ALTERNATING>(
            window,
            candidates,
            #[inline(always)]
            |start, position| {
                let (holder, challenger) = (from(window, start), from(window, position));
                let common = kernel::early_mismatch(simd, holder, challenger)?;
                // Without a branch on the parity, which is a coin toss.
                let flip = if ALTERNATING { (common as u8 % 2).wrapping_neg() } else { 0 };
                Some(Duel { common, loses: challenger[common] ^ flip > holder[common] ^ flip })
            },
        )
    }
}

#[inline(always)]
fn from(window: &[u8; LONG], position: usize) -> &[u8; SHORT_DUEL] {
    window[position % 128..].first_chunk().unwrap_or(&[0; SHORT_DUEL])
}

struct Duel {
    common: usize,
    loses: bool,
}

/// Stops where `duel` cannot tell, and before a factor that repeats or may be half of a square.
#[inline(always)]
fn among<const ALTERNATING: bool>(
    window: &[u8; LONG],
    mut candidates: u64,
    duel: impl Fn(usize, usize) -> Option<Duel>,
) -> u64 {
    let (mut cuts, mut start, mut has_loser) = (0, 0, false);
    while candidates != 0 {
        let position = candidates.trailing_zeros() as usize + 1;
        candidates &= candidates - 1;
        let Some(Duel { common, loses }) = duel(start, position) else { break };
        let period = position - start;
        if loses {
            has_loser = true;
            continue;
        }
        // The second half of a square would have been a candidate.
        let may_be_square = || period % 4 == 2 && window[start + period / 2] == window[start];
        if common >= period || ALTERNATING && has_loser && may_be_square() {
            break;
        }
        (cuts, start, has_loser) = (cuts | 1 << (position - 1), position, false);
    }
    cuts
}
