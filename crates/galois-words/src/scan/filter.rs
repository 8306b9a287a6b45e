//! The vector filter, which spares most positions a duel.
//!
//! A position whose first few bytes are above those at the start has lost. The filter tests 128
//! positions per step in this way, and only the *survivors* get a duel. It drops only losers, so it
//! changes the speed and never the answer.
//!
//! The number of bytes tested is the *depth*. Each byte of depth slows every step, and each survivor
//! costs a duel. Natural text needs two or three bytes to leave few survivors, DNA six, and a binary
//! word eleven. So the filter starts at two, samples the duels that its survivors lose, and deepens
//! when that would have been cheaper. If the start repeats a pair of bytes, `repeat.rs` can skip ahead
//! instead.
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, u8x64};

use super::alive::Alive;
use super::kernel::{self, MAX_DEPTH, ReadAhead, STEP, Window};
use super::order;
use super::repeat::Repeat;

/// Each byte of depth costs about as much as one needless duel in this many positions.
const BREAK_EVEN_DISTANCE: usize = 3000;
/// The number of lost duels between two decisions on the depth.
const SAMPLE: usize = 32;
/// From this depth on, searching for a [`Repeat`] is cheaper than filtering.
const REPEAT_DEPTH: usize = 4;

/// The filter for one start, with the sample from which it chooses its depth.
pub(super) struct Filter<'a, const ALTERNATING: bool> {
    /// The text from the start on.
    holder: &'a [u8],
    /// The first bytes of `holder`, each XORed with its [`Self::flip`].
    bounds: [i8; MAX_DEPTH],
    depth: usize,
    /// Whether the start has yet to be examined for a repeat.
    may_repeat: bool,
    repeat: Option<Repeat>,
    /// The position from which to search for `repeat` again.
    skip_from: usize,
    sample_start: usize,
    sample_size: usize,
    /// At index `i`, how many losers of the sample had `i` bytes in common with the start. The last
    /// entry includes all longer matches.
    losers: [u8; MAX_DEPTH + 1],
    read_ahead: ReadAhead,
}

impl<'a, const ALTERNATING: bool> Filter<'a, ALTERNATING> {
    #[inline(always)]
    pub fn new(prefix: &[u8; MAX_DEPTH], holder: &'a [u8], position: usize) -> Self {
        let bounds =
            std::array::from_fn(|offset| prefix[offset].cast_signed() ^ Self::flip(offset));
        Self {
            holder,
            bounds,
            depth: 2,
            may_repeat: true,
            repeat: None,
            skip_from: usize::MAX,
            sample_start: position,
            sample_size: 0,
            losers: [0; _],
            read_ahead: ReadAhead::for_this_cpu(),
        }
    }

    /// Advances `base` to the first step that may have a survivor, and returns a bit for each of the
    /// step's positions. Returns `None` once `base` reaches `end` or is too near the end of `bytes`.
    #[inline(always)]
    pub fn next_survivors<S: Simd>(
        &mut self,
        simd: S,
        bytes: &[u8],
        base: &mut usize,
        end: usize,
        alive: Alive<ALTERNATING>,
    ) -> Option<[u64; 2]> {
        while *base < end {
            if !kernel::is_scalar(simd)
                && *base >= self.skip_from
                && let Some(repeat) = self.repeat
            {
                let found = repeat.find(simd, &bytes[..end], *base);
                // If the search skipped little, pause it for a while and filter instead.
                let is_futile = found.start < *base + 4 * STEP;
                self.skip_from = found.end + if is_futile { 32 * STEP } else { 0 };
                *base = found.start;
            }
            let stop = end.min(self.skip_from.max(*base + 1));
            while *base < stop {
                let window = self.read_ahead.window(bytes, *base)?;
                let parities = alive.parities_before(*base + STEP);
                if kernel::is_scalar(simd) {
                    match self.survivors_one_by_one(window) {
                        [low, high] if (low | high) & parities != 0 => return Some([low, high]),
                        _ => *base += STEP,
                    }
                    continue;
                }
                let [low, high] = self.above(simd, self.depth, window);
                let survivors = zero_lanes(simd, low & high);
                if survivors & parities != 0 {
                    return Some([zero_lanes(simd, low), zero_lanes(simd, high)]);
                }
                *base += STEP;
                // The depths that natural text needs get their own loops, with all bounds in
                // registers.
                *base = match self.depth {
                    _ if survivors != 0 => continue,
                    2 => self.skip_losers(simd, 2, bytes, *base..stop),
                    3 => self.skip_losers(simd, 3, bytes, *base..stop),
                    4 => self.skip_losers(simd, 4, bytes, *base..stop),
                    _ => continue,
                };
            }
        }
        None
    }

    /// The start of the first step in `steps` that has a survivor, or else the position at which the
    /// steps or the text end.
    #[inline(always)]
    fn skip_losers<S: Simd>(
        &self,
        simd: S,
        depth: usize,
        bytes: &[u8],
        mut steps: Range<usize>,
    ) -> usize {
        while !steps.is_empty()
            && let Some(window) = self.read_ahead.window(bytes, steps.start)
            && let [low, high] = self.above(simd, depth, window)
            && simd.from_vector_mask8x64(low & high).all_true()
        {
            steps.start += STEP;
        }
        steps.start
    }

    /// A lane is -1 if the first `depth` bytes at its position are above the start's, and else 0.
    ///
    /// The bytes are compared as the digits of long numbers, from the last to the first. Where the
    /// later digits are above, a carry adds 1 to the digit, which turns its test from `>` into `>=`.
    #[inline(always)]
    fn above<S: Simd>(&self, simd: S, depth: usize, window: &Window) -> [i8x64<S>; 2] {
        let mut above = [i8x64::splat(simd, 0); 2];
        for offset in (0..depth.min(MAX_DEPTH)).rev() {
            for (half, above) in above.iter_mut().enumerate() {
                let digits = u8x64::from_slice(simd, &window[offset + 64 * half..][..64]);
                let digits = digits.cast_signed() ^ Self::flip(offset);
                // Saturation can lose a carry, which only lets a loser survive.
                *above = digits.saturating_sub(*above).simd_gt(self.bounds[offset]).to_vector();
            }
        }
        above
    }

    /// A bit for each survivor in `window`: the test of [`Self::above`], without vector instructions.
    #[inline(never)]
    fn survivors_one_by_one(&self, window: &Window) -> [u64; 2] {
        let mut above = [0; STEP];
        for offset in (0..self.depth).rev() {
            let (flip, bound) = (Self::flip(offset), self.bounds[offset]);
            for (above, digit) in above.iter_mut().zip(&window[offset..]) {
                *above = i8::from((digit.cast_signed() ^ flip).saturating_add(*above) > bound);
            }
        }
        let bits = |half: &[i8]| {
            half.iter().rev().fold(0, |bits, &above| bits << 1 | u64::from(above == 0))
        };
        if above == [1; STEP] { [0; 2] } else { [bits(&above[..64]), bits(&above[64..])] }
    }

    /// Adds a lost duel to the sample. No depth would have dropped a loser with `MAX_DEPTH` bytes in
    /// common, so such a loser counts only while the search for a repeat is still an option.
    #[inline(always)]
    pub fn learn_from_loser(&mut self, position: usize, common: usize) {
        if common < MAX_DEPTH || self.may_repeat {
            self.losers[common.min(MAX_DEPTH)] += 1;
            self.sample_size += 1;
            if self.sample_size == SAMPLE {
                self.adapt(position);
            }
        }
    }

    /// Deepens the filter to the depth that would have been cheapest for the sample. That depth need
    /// not drop every loser: if the start recurs often, as a line of a table does, duels can be
    /// cheaper.
    #[inline(always)]
    fn adapt(&mut self, position: usize) {
        let distance = position - self.sample_start;
        let cost = |depth: usize| {
            let duels: usize = self.losers[depth..].iter().copied().map(usize::from).sum();
            duels * BREAK_EVEN_DISTANCE + depth * distance
        };
        self.depth = (self.depth..=MAX_DEPTH).min_by_key(|&depth| cost(depth)).unwrap_or(MAX_DEPTH);
        let is_busy = distance < SAMPLE * BREAK_EVEN_DISTANCE;
        if (is_busy || self.depth >= REPEAT_DEPTH) && std::mem::take(&mut self.may_repeat) {
            self.repeat = Repeat::of(order::<ALTERNATING>(), self.holder, self.read_ahead);
            self.skip_from = self.repeat.map_or(usize::MAX, |_| position);
        }
        self.sample_start = position;
        self.sample_size = 0;
        self.losers = [0; _];
    }

    /// The mask whose XOR with a byte turns the order at `offset` into the order of `i8`.
    #[inline(always)]
    fn flip(offset: usize) -> i8 {
        if ALTERNATING && offset % 2 == 1 { i8::MAX } else { i8::MIN }
    }
}

#[inline(always)]
fn zero_lanes<S: Simd>(simd: S, lanes: i8x64<S>) -> u64 {
    !simd.from_vector_mask8x64(lanes).to_bitmask()
}
