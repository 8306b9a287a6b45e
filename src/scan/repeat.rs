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
    pub fn find<S: Simd>(self, simd: S, bytes: &[u8], mut offset: usize) -> usize {
        let [first, second] = self.pair;
        let in_phase = u32::from_ne_bytes([first, second, first, second]);
        let out_of_phase = u32::from_ne_bytes([second, first, second, first]);
        while let Some(window) = kernel::window(bytes, offset) {
            let mut difference = u32x16::splat(simd, u32::MAX);
            let mut excess = u8x64::splat(simd, 0);
            for half in [0, 64] {
                let values = u8x64::from_slice(simd, &window[half..][..64]);
                excess = excess.max(values - first);
                let words: u32x16<S> = values.bitcast();
                let mut from_repeat = (words ^ in_phase).min(words ^ out_of_phase);
                for next in 1..self.words.min(MAX_DEPTH / 4) {
                    let next = u8x64::from_slice(simd, &window[half + 4 * next..][..64]);
                    from_repeat |= words ^ next.bitcast::<u32x16<S>>();
                }
                difference = difference.min(from_repeat);
            }
            if difference.simd_eq(0).any_true() || excess.simd_gt(self.greatest - first).any_true()
            {
                break;
            }
            offset += STEP;
        }
        offset
    }
}
