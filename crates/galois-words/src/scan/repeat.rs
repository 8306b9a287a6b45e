//! A shortcut for a start that begins with a *repeat*: one pair of bytes, many times over.
//!
//! Over a small alphabet, the least suffix so far soon begins like that: `AAAA…` in the lexicographic
//! order, `ATAT…` in the alternating one. Some bytes cannot beat the repeat at any offset; they are
//! *in range*. Among such bytes, a cut must begin with a whole *copy* of the repeat. So the scanner
//! can skip to the next copy, or to the next byte out of range. A copy is found by a few probes of 2
//! or 4 bytes, which cost far less than a filter as deep as the repeat is long.
//!
//! In images, executables and archives the repeat is a long run of zeros, and shorter runs abound.
//! There the search leaps, as Boyer and Moore's does: it looks where a copy would have to end.
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x32, u32x16};

use super::kernel::{ReadAhead, STEP};
use crate::Order;

/// A repeat is measured anew for each block, so measuring stops at about this length.
const LONGEST: usize = 16 << 10;
/// From this length of the repeat on, a leap gains at least a step.
const LEAP_LENGTH: usize = 3 * STEP;
/// The greatest distance between two neighbouring probes.
const WIDEST_GAP: usize = 64;
/// The bytes that one step reads.
const REACH: usize = STEP + 3 * WIDEST_GAP;

#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pair: [u8; 2],
    /// The bytes from `pair[0]` to `greatest` are in range.
    greatest: u8,
    length: usize,
    read_ahead: ReadAhead,
}

impl Repeat {
    /// The repeat that `holder`, the text from the start on, begins with. `None` if it is shorter than
    /// five bytes, or if a byte of the pair itself could beat it.
    pub fn of(order: Order, holder: &[u8], read_ahead: ReadAhead) -> Option<Self> {
        let pair = *holder.first_chunk::<2>()?;
        let greatest = match order {
            Order::Alternating if pair[0] <= pair[1] => pair[1],
            Order::Lexicographic if pair[0] == pair[1] => u8::MAX,
            _ => return None,
        };
        let chunks = holder.as_chunks::<64>().0.iter().take(LONGEST / 64);
        let whole = 64 * chunks.take_while(|chunk| chunk.as_chunks().0 == [pair; 32]).count();
        let rest = holder[whole..].iter().zip(pair.iter().cycle()).take(64);
        let length = whole + rest.take_while(|(a, b)| a == b).count();
        (length >= 5).then_some(Self { pair, greatest, length, read_ahead })
    }

    /// The first range of positions from `offset` on that can hold a cut. Its last step may hold a
    /// copy or a byte out of range, or is too near the end of `bytes` to test.
    #[inline(always)]
    pub fn find<S: Simd>(self, simd: S, bytes: &[u8], offset: usize) -> Range<usize> {
        // Wherever it starts, a copy covers `(length + 1) / WIDTH - 1` aligned lanes of `WIDTH` bytes.
        // All probes must fit within those lanes.
        let length = self.length;
        let found = match length {
            ..11 => self.probe::<S, 2, 2>(simd, bytes, offset, 2),
            11..15 => self.probe::<S, 4, 2>(simd, bytes, offset, 4),
            15..19 => self.probe::<S, 4, 3>(simd, bytes, offset, 4),
            19..LEAP_LENGTH => self.probe::<S, 4, 4>(simd, bytes, offset, (length - 7) / 12 * 4),
            LEAP_LENGTH.. => return self.leap(simd, bytes, offset),
        };
        self.leading_up_to(found, offset)
    }

    /// The positions of `step`, and a repeat's length before them. A cut can start that much earlier,
    /// as a partial copy that ends in a byte out of range.
    #[inline(always)]
    fn leading_up_to(self, step: usize, offset: usize) -> Range<usize> {
        step.saturating_sub(self.length.next_multiple_of(64)).max(offset)..step + STEP
    }

    /// Searches for a long repeat. A copy that begins in the 64 bytes at `copy` covers all of
    /// `chunks`, so the search leaps to the last chunk that breaks the repeat. The skipped bytes are
    /// only tested for being in range. If every byte value is in range, as for a run of zeros, most
    /// are never read.
    #[inline(always)]
    fn leap<S: Simd>(self, simd: S, bytes: &[u8], offset: usize) -> Range<usize> {
        let [in_phase, out_of_phase] = phases(simd, self.pair);
        let is_all_in_range = [self.pair[0], self.greatest] == [u8::MIN, u8::MAX];
        let (mut copy, mut in_range) = (offset, offset);
        'leaps: while in_range >= copy
            && let Some(chunks) = bytes.get(copy + 64..copy + self.length)
        {
            for (index, chunk) in chunks.as_chunks::<64>().0.iter().enumerate().rev() {
                let chunk = u8x64::from_slice(simd, chunk);
                if chunk.simd_eq(in_phase).any_false() && chunk.simd_eq(out_of_phase).any_false() {
                    copy += 64 * (index + 1);
                    let skipped = &bytes[..bytes.len().min(copy + REACH)];
                    in_range = if is_all_in_range {
                        copy
                    } else {
                        self.probe::<S, 4, 0>(simd, skipped, in_range, 0)
                    };
                    continue 'leaps;
                }
            }
            break;
        }
        if is_all_in_range {
            return copy..copy + STEP;
        }
        self.leading_up_to(copy.min(in_range), offset)
    }

    /// The first step from `offset` on that may hold a copy, has a byte out of range, or is too near
    /// the end.
    ///
    /// Only aligned lanes of `WIDTH` bytes are tested, not every position. A copy is suspected where
    /// `PROBES` lanes, `gap` bytes apart, all continue the repeat. With no probes, only the range is
    /// tested.
    #[inline(always)]
    fn probe<S: Simd, const WIDTH: usize, const PROBES: usize>(
        self,
        simd: S,
        bytes: &[u8],
        mut offset: usize,
        gap: usize,
    ) -> usize {
        let gap = gap.min(WIDEST_GAP);
        // Comparing the sum of the probes is cheaper than comparing each, and a false alarm is
        // harmless.
        let sums = self.pair.map(|byte| byte.wrapping_mul(PROBES as u8));
        let [in_phase, out_of_phase] = phases(simd, sums);
        let least = self.pair[0];
        while let Some(window) = self.read_ahead.window::<REACH>(bytes, offset) {
            let mut alarm = u8x64::splat(simd, 0);
            let mut excess = u8x64::splat(simd, 0);
            for half in [0, 64] {
                let mut sum = u8x64::from_slice(simd, &window[half..][..64]);
                excess = excess.max(sum - least);
                for probe in 1..PROBES {
                    sum += u8x64::from_slice(simd, &window[half + gap * probe..][..64]);
                }
                if PROBES > 0 {
                    alarm |= equal_lanes::<S, WIDTH>(sum, in_phase)
                        | equal_lanes::<S, WIDTH>(sum, out_of_phase);
                }
            }
            if (alarm | excess.saturating_sub(self.greatest - least)).simd_eq(0).any_false() {
                break;
            }
            offset += STEP;
        }
        offset
    }
}

/// The pair repeated, from its first byte and from its second.
#[inline(always)]
fn phases<S: Simd>(simd: S, pair: [u8; 2]) -> [u8x64<S>; 2] {
    let pair = u16::from_ne_bytes(pair);
    [u16x32::splat(simd, pair).bitcast(), u16x32::splat(simd, pair.swap_bytes()).bitcast()]
}

/// All ones in each lane of `WIDTH` bytes, 2 or 4, that is the same in both vectors.
#[inline(always)]
fn equal_lanes<S: Simd, const WIDTH: usize>(left: u8x64<S>, right: u8x64<S>) -> u8x64<S> {
    if WIDTH == 2 {
        left.bitcast::<u16x32<S>>().simd_eq(right.bitcast::<u16x32<S>>()).to_vector().bitcast()
    } else {
        left.bitcast::<u32x16<S>>().simd_eq(right.bitcast::<u32x16<S>>()).to_vector().bitcast()
    }
}
