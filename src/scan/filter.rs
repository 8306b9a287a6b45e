//! The vector filter: which positions are not above the start in their first few bytes.

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, u8x64};

use super::alive::Alive;
use super::kernel::{self, MAX_DEPTH, ReadAhead, STEP, Window};
use super::repeat::{Prefix, Repeat};
use crate::Order;

/// Each byte of depth costs about as much as one needless duel in this many positions.
const BREAK_EVEN_DISTANCE: usize = 12_000;
/// Needless duels between two decisions on the depth.
const SAMPLE: usize = 16;
/// From this depth on, searching for a repeat is the cheaper test.
const REPEAT_DEPTH: usize = 4;

/// Text needs a depth of two or three bytes to leave few survivors, DNA six and a binary word
/// eleven, so the depth follows the survivors.
pub(super) struct Filter<'a> {
    order: Order,
    prefix: &'a Prefix,
    /// XOR with these turns the order at each offset into the order of `i8`.
    flips: [i8; MAX_DEPTH],
    /// The prefix, flipped.
    bounds: [i8; MAX_DEPTH],
    depth: usize,
    repeat: Option<Repeat>,
    /// Where next to search for `repeat`.
    skip_from: usize,
    sample_start: usize,
    sample_size: usize,
    read_ahead: ReadAhead,
}

impl<'a> Filter<'a> {
    #[inline(always)]
    pub fn new(order: Order, prefix: &'a Prefix, depth: usize, position: usize) -> Self {
        let odd_flip = if order == Order::Alternating { i8::MAX } else { i8::MIN };
        let flips = std::array::from_fn(|offset| if offset % 2 == 1 { odd_flip } else { i8::MIN });
        let bounds = std::array::from_fn(|offset| prefix[offset].cast_signed() ^ flips[offset]);
        Self {
            order,
            prefix,
            flips,
            bounds,
            depth,
            repeat: None,
            skip_from: usize::MAX,
            sample_start: position,
            sample_size: 0,
            read_ahead: ReadAhead::for_this_cpu(),
        }
    }

    /// Advances `base` to the first step that may have a survivor, and returns a bit per position.
    /// Returns `None` once `base` reaches `end` or is too near the end of `bytes`.
    #[inline(always)]
    pub fn next_survivors<S: Simd, const ALTERNATING: bool>(
        &mut self,
        simd: S,
        bytes: &[u8],
        base: &mut usize,
        end: usize,
        alive: Alive<ALTERNATING>,
    ) -> Option<[u64; 2]> {
        while *base < end {
            if *base >= self.skip_from
                && let Some(repeat) = self.repeat
            {
                let found = repeat.find(simd, &bytes[..end], *base);
                // Where skipping gets nowhere, pause it.
                self.skip_from = found + if found == *base { 32 * STEP } else { STEP };
                // The cut may begin a little before what was found.
                *base = found.saturating_sub(64).max(*base);
            }
            let stop = end.min(self.skip_from.max(*base + 1));
            while *base < stop {
                let [low, high] = self.above(simd, kernel::window(bytes, *base, self.read_ahead)?);
                let both = simd.from_vector_mask8x64(low & high);
                if both.any_false() && !both.to_bitmask() & alive.parities_before(*base + STEP) != 0
                {
                    return Some([zero_lanes(simd, low), zero_lanes(simd, high)]);
                }
                *base += STEP;
            }
        }
        None
    }

    /// A lane is -1 if the first `depth` bytes at its position are above the start's. That is a
    /// comparison of long numbers, done from the last digit to the first with a carry.
    #[inline(always)]
    fn above<S: Simd>(&self, simd: S, window: &Window) -> [i8x64<S>; 2] {
        let mut above = [i8x64::splat(simd, 0); 2];
        for offset in (0..self.depth.min(MAX_DEPTH)).rev() {
            for (half, above) in above.iter_mut().enumerate() {
                let digits = u8x64::from_slice(simd, &window[offset + 64 * half..][..64]);
                let digits = digits.cast_signed() ^ self.flips[offset];
                // Saturation can lose a carry, which only lets a loser survive.
                *above = digits.saturating_sub(*above).simd_gt(self.bounds[offset]).to_vector();
            }
        }
        above
    }

    /// Deepens the filter if too many survivors lose within the bytes that it could have tested.
    #[inline(always)]
    pub fn learn_from_loser(&mut self, position: usize, common: usize) {
        self.sample_size += usize::from(common < MAX_DEPTH);
        if self.sample_size < SAMPLE {
            return;
        }
        if position - self.sample_start < SAMPLE * BREAK_EVEN_DISTANCE {
            self.depth = MAX_DEPTH.min(self.depth + 1);
            if self.depth == REPEAT_DEPTH {
                self.repeat = Repeat::of(self.order, self.prefix);
                self.skip_from = self.repeat.map_or(usize::MAX, |_| position);
            }
        }
        self.sample_start = position;
        self.sample_size = 0;
    }
}

#[inline(always)]
fn zero_lanes<S: Simd>(simd: S, lanes: i8x64<S>) -> u64 {
    !simd.from_vector_mask8x64(lanes).to_bitmask()
}
