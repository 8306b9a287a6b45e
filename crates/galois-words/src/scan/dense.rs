//! A shortcut for cuts that keep falling a few bytes apart, as in a long list that is sorted
//! downwards.
//!
//! Such a text would make the general search start anew for each factor. This file finds all cuts
//! among the next 64 positions in one call. A cut begins with no greater byte than the start does, so
//! one vector comparison gives the candidates: in a list, the line breaks. Each candidate is compared
//! with the cut before it. Nearly all of them win, so the CPU predicts that branch and overlaps the
//! comparisons.
//!
//! Where the candidates are too many, the running minima of their first four bytes thin them out.
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::kernel::{self, SHORT_DUEL};
use super::order;

/// The shortcut is tried only while this many bytes remain. In a shorter rest of a text, the first
/// byte seldom singles out the cuts.
const LONG: usize = 4096;
/// From this many candidates among 64 positions on, they are thinned out first.
const CROWDED: u32 = 12;

/// The text from the start on.
type Window = [u8; LONG];

/// The next cuts after the start of `window`: bit `i` stands for a cut at offset `i + 1`. The piece
/// before each of them is one factor, which does not repeat. 0 means that the shortcut does not apply.
#[inline(always)]
pub(super) fn cuts<S: Simd, const ALTERNATING: bool>(simd: S, window: &Window) -> u64 {
    let mut candidates = if kernel::is_scalar(simd) {
        window[1..=64].iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte <= window[0]))
    } else {
        u8x64::from_slice(simd, &window[1..=64]).simd_le(window[0]).to_bitmask()
    };
    if candidates.count_ones() >= CROWDED {
        let has_tie;
        (candidates, has_tie) = running_minima::<ALTERNATING>(window, candidates);
        // Running minima of four bytes are cuts if no two are equal. A piece of four bytes or more then does
        // not repeat, and only a piece of six bytes could be a square.
        let has_piece = |length: u32| candidates & (candidates << 1 | 1) << (length - 1) != 0;
        if !has_tie && ![1, 2, 3, 6].into_iter().any(has_piece) {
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
        // Reverse the order at an odd offset by XOR, because a branch on the parity is unpredictable.
        let flip = if ALTERNATING { (common as u8 % 2).wrapping_neg() } else { 0 };
        if challenger[common] ^ flip > holder[common] ^ flip {
            continue;
        }
        // A piece that repeats, or may be a square, needs the general search.
        let period = position - start;
        let may_be_square = (period % 4 == 2) & (window[start + period / 2] == window[start]);
        if common >= period || ALTERNATING && may_be_square {
            break;
        }
        (cuts, start) = (cuts | 1 << (position - 1), position);
    }
    cuts
}

/// Keeps the `candidates` whose *key* is a running minimum. A position's key is its first four bytes, and the minimum
/// begins with the key of the start. Also returns whether any key equals the minimum before it.
#[inline(always)]
fn running_minima<const ALTERNATING: bool>(window: &Window, mut candidates: u64) -> (u64, bool) {
    let flips = (order::<ALTERNATING>().key_mask() >> 32) as u32;
    let key = |position| u32::from_be_bytes(*chunk_at(window, position)) ^ flips;
    let (mut least, mut minima, mut has_tie) = (key(0), candidates, false);
    while candidates != 0 {
        let index = candidates.trailing_zeros();
        let key = key(index as usize + 1);
        if key < least {
            least = key;
        } else if key > least {
            minima ^= 1 << index;
        } else {
            has_tie = true;
        }
        candidates &= candidates - 1;
    }
    (minima, has_tie)
}

/// The `N` bytes from `position`, which is at most 64. The `%` lets the compiler drop the bounds
/// checks.
#[inline(always)]
fn chunk_at<const N: usize>(window: &Window, position: usize) -> &[u8; N] {
    window[position % 128..].first_chunk().unwrap_or(&[0; N])
}
