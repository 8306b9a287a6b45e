//! A shortcut for a start that repeats one pair of bytes.
//!
//! Over a small alphabet the least suffix so far soon does: `AAAA…` in the lexicographic order,
//! `ATAT…` in the alternating one. Among the bytes in use nothing beats the repeat, so a cut has to
//! copy it. Searching for a copy costs far less than a filter of the same depth.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u32x16};

use super::kernel::{self, MAX_DEPTH, STEP};
use crate::Order;

/// The first bytes at the start: enough to cover `MAX_DEPTH` aligned ones wherever they are copied.
pub(super) type Prefix = [u8; MAX_DEPTH + 3];

#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pair: [u8; 2],
    /// No bytes from `pair[0]` to this one beat the repeat.
    greatest: u8,
    /// How many aligned 4-byte words each copy covers.
    words: usize,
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
        let words = length.saturating_sub(3) / 4;
        (words >= 2).then_some(Self { pair, greatest, words })
    }

    /// The first step from `offset` on that holds an aligned stretch of the repeat or a byte outside
    /// its range, or that is too near the end. Whole 4-byte words are compared, not positions.
    #[inline(always)]
    pub fn find<S: Simd>(self, simd: S, bytes: &[u8], offset: usize) -> usize {
        match self.words {
            2 => self.find_words::<S, 2>(simd, bytes, offset),
            3 => self.find_words::<S, 3>(simd, bytes, offset),
            _ => self.find_words::<S, 4>(simd, bytes, offset),
        }
    }

    #[inline(always)]
    fn find_words<S: Simd, const WORDS: usize>(
        self,
        simd: S,
        bytes: &[u8],
        mut offset: usize,
    ) -> usize {
        // Comparing the sum of the words is cheaper than comparing each, and a false alarm is harmless.
        let [first, second] = self.pair;
        let sum_of = |word| u32::from_ne_bytes(word).wrapping_mul(WORDS as u32);
        let (in_phase, out_of_phase) =
            (sum_of([first, second, first, second]), sum_of([second, first, second, first]));
        while let Some(window) = kernel::window(bytes, offset) {
            let mut alarm = u8x64::splat(simd, 0);
            let mut excess = u8x64::splat(simd, 0);
            for half in [0, 64] {
                let values = u8x64::from_slice(simd, &window[half..][..64]);
                excess = excess.max(values - first);
                let mut sum: u32x16<S> = values.bitcast();
                for word in 1..WORDS {
                    sum += u8x64::from_slice(simd, &window[half + 4 * word..][..64])
                        .bitcast::<u32x16<S>>();
                }
                alarm |= (sum.simd_eq(in_phase) | sum.simd_eq(out_of_phase))
                    .to_vector()
                    .bitcast::<u8x64<S>>();
            }
            if (alarm | excess.saturating_sub(self.greatest - first)).simd_eq(0).any_false() {
                break;
            }
            offset += STEP;
        }
        offset
    }
}
