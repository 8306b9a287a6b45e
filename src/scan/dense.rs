//! Cuts that keep falling a few bytes apart in a long text, as in a list that is sorted downwards.
//!
//! A cut begins with no greater byte than the start does, so one vector comparison gives the
//! candidates among the next 64 positions. Each is compared with the cut before it. The branch on
//! that is foreseen, so the comparisons do not wait for each other.
//!
//! Where the candidates are too many for that, the running minima of `minima.rs` thin them out.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::kernel::{self, SHORT_DUEL};
use super::minima::Padded;

/// In a shorter rest of a text, the first byte seldom tells.
const LONG: usize = 4096;
const CROWDED: u32 = 12;

/// Bit `i` is set if the next factors each occur once, and one of them ends `i + 1` bytes into `window`.
#[inline(always)]
pub(super) fn cuts<S: Simd, const ALTERNATING: bool>(simd: S, window: &[u8; LONG]) -> u64 {
    let mut candidates = if kernel::is_scalar(simd) {
        window[1..=64].iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte <= window[0]))
    } else {
        u8x64::from_slice(simd, &window[1..=64]).simd_le(window[0]).to_bitmask()
    };
    if candidates.count_ones() >= CROWDED {
        let word = Padded { bytes: window, after: 0 };
        candidates = word.minima::<S, ALTERNATING, true>(simd, word.load(0), 1, 64);
        if are_all_cuts(window, candidates) {
            return candidates;
        }
    }
    let (mut cuts, mut start) = (0, 0);
    while candidates != 0 {
        let position = candidates.trailing_zeros() as usize + 1;
        candidates &= candidates - 1;
        let (holder, challenger) =
            (chunk_at::<SHORT_DUEL>(window, start), chunk_at(window, position));
        let Some(common) = kernel::early_mismatch(simd, holder, challenger) else { break };
        // Without a branch on the parity, which is a coin toss.
        let flip = if ALTERNATING { (common as u8 % 2).wrapping_neg() } else { 0 };
        if challenger[common] ^ flip > holder[common] ^ flip {
            continue;
        }
        // A factor that repeats, or may be half of a square, is left to the general search.
        let period = position - start;
        let may_be_square = (period % 4 == 2) & (window[start + period / 2] == window[start]);
        if common >= period || ALTERNATING && may_be_square {
            break;
        }
        (cuts, start) = (cuts | 1 << (position - 1), position);
    }
    cuts
}

/// Running minima of four bytes are cuts if no two are equal. A piece of four bytes or more then does
/// not repeat, and only one of six could be a square.
#[inline(always)]
fn are_all_cuts(window: &[u8; LONG], mut minima: u64) -> bool {
    let is_after = |distance: u32| minima & (minima << 1 | 1) << (distance - 1) != 0;
    let (mut has_doubt, mut previous) =
        ([1, 2, 3, 6].into_iter().any(is_after), chunk_at::<4>(window, 0));
    while minima != 0 {
        let bytes = chunk_at(window, minima.trailing_zeros() as usize + 1);
        has_doubt |= bytes == previous;
        (previous, minima) = (bytes, minima & (minima - 1));
    }
    !has_doubt
}

#[inline(always)]
fn chunk_at<const N: usize>(window: &[u8; LONG], position: usize) -> &[u8; N] {
    window[position % 128..].first_chunk().unwrap_or(&[0; N])
}
