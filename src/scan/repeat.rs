//! A shortcut for a start that repeats one pair of bytes.
//!
//! Over a small alphabet the least suffix so far soon does: `AAAA…` in the lexicographic order,
//! `ATAT…` in the alternating one. Among the bytes in use nothing beats the repeat, so a cut has to
//! copy it. Searching for a copy costs far less than a filter of the same depth.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x32, u32x16};

use super::kernel::{self, MAX_DEPTH, ReadAhead, STEP};
use crate::Order;

/// The first bytes at the start: enough to cover `MAX_DEPTH` aligned ones wherever they are copied.
pub(super) type Prefix = [u8; MAX_DEPTH + 3];

#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pair: [u8; 2],
    /// No bytes from `pair[0]` to this one beat the repeat.
    greatest: u8,
    length: usize,
}

impl Repeat {
    pub fn of(order: Order, prefix: &Prefix) -> Option<Self> {
        let pair = [prefix[0], prefix[1]];
        let greatest = match order {
            Order::Alternating if pair[0] <= pair[1] => pair[1],
            Order::Lexicographic if pair[0] == pair[1] => u8::MAX,
            _ => return None,
        };
        let length = prefix.iter().zip(pair.iter().cycle()).take_while(|(a, b)| a == b).count();
        (length >= 5).then_some(Self { pair, greatest, length })
    }

    /// The first step from `offset` on that holds an aligned stretch of the repeat or a byte outside
    /// its range, or that is too near the end. Whole words are compared, not positions.
    #[inline(always)]
    pub fn find<S: Simd>(self, simd: S, bytes: &[u8], offset: usize) -> usize {
        // Wherever it starts, a copy covers `(length + 1) / WIDTH - 1` aligned words.
        match self.length {
            ..11 => self.find_words::<S, 2, 2>(simd, bytes, offset),
            11..15 => self.find_words::<S, 4, 2>(simd, bytes, offset),
            15..19 => self.find_words::<S, 4, 3>(simd, bytes, offset),
            19.. => self.find_words::<S, 4, 4>(simd, bytes, offset),
        }
    }

    #[inline(always)]
    fn find_words<S: Simd, const WIDTH: usize, const WORDS: usize>(
        self,
        simd: S,
        bytes: &[u8],
        mut offset: usize,
    ) -> usize {
        // Comparing the sum of the words is cheaper than comparing each, and a false alarm is harmless.
        let [first, second] = self.pair.map(|byte| byte.wrapping_mul(WORDS as u8));
        let in_phase = u16x32::splat(simd, u16::from_ne_bytes([first, second])).bitcast();
        let out_of_phase = u16x32::splat(simd, u16::from_ne_bytes([second, first])).bitcast();
        let least = self.pair[0];
        let read_ahead = ReadAhead::for_this_cpu();
        while let Some(window) = kernel::window(bytes, offset, read_ahead) {
            let mut alarm = u8x64::splat(simd, 0);
            let mut excess = u8x64::splat(simd, 0);
            for half in [0, 64] {
                let mut sum = u8x64::from_slice(simd, &window[half..][..64]);
                excess = excess.max(sum - least);
                for word in 1..WORDS {
                    sum += u8x64::from_slice(simd, &window[half + WIDTH * word..][..64]);
                }
                alarm |= equal_words::<S, WIDTH>(sum, in_phase)
                    | equal_words::<S, WIDTH>(sum, out_of_phase);
            }
            if (alarm | excess.saturating_sub(self.greatest - least)).simd_eq(0).any_false() {
                break;
            }
            offset += STEP;
        }
        offset
    }
}

/// All ones in each aligned word of 2 or 4 bytes that is the same in both vectors.
#[inline(always)]
fn equal_words<S: Simd, const WIDTH: usize>(left: u8x64<S>, right: u8x64<S>) -> u8x64<S> {
    if WIDTH == 2 {
        left.bitcast::<u16x32<S>>().simd_eq(right.bitcast::<u16x32<S>>()).to_vector().bitcast()
    } else {
        left.bitcast::<u32x16<S>>().simd_eq(right.bitcast::<u32x16<S>>()).to_vector().bitcast()
    }
}
