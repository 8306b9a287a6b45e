//! Finds the candidates for cuts among 64 positions, by running minima of their first four bytes.
//!
//! A position's *key* is its first four bytes, as a number that compares as they do. One shuffle makes
//! the keys of eight positions. A cut is smaller than every position before it, so its key is a
//! running minimum. Unlike a comparison with the start, that test stays sharp when the start moves on,
//! so one pass serves several cuts. On random words nearly every running minimum is a cut, which
//! leaves `near.rs` few branches to mispredict.
//!
//! The keys also rotate short words: the least rotation starts at a position with the least key.
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use std::ops::RangeInclusive;

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, u8x16, u8x32, u64x2};

/// The number of bytes in one load, which is also the least length of a [`Padded`] word.
pub(super) const LOAD: usize = 8;
/// Positions per vector.
pub(super) const GROUP: usize = 8;

/// A word with eight virtual bytes after it, so that loads may run over its end without a padded copy.
#[derive(Clone, Copy)]
pub(super) struct Padded<'a> {
    pub bytes: &'a [u8],
    /// The virtual bytes, the first of them lowest.
    pub after: u64,
}

impl Padded<'_> {
    /// The eight bytes from `position` on, the first of them lowest.
    #[inline(always)]
    pub fn load(self, position: usize) -> u64 {
        if let Some(bytes) = self.bytes.get(position..).and_then(<[u8]>::first_chunk) {
            return u64::from_le_bytes(*bytes);
        }
        let last = self.bytes.last_chunk().expect("a word has at least one load");
        let shift = 8 * (position + LOAD - self.bytes.len());
        u64::from_le_bytes(*last) >> shift | self.after << (64 - shift)
    }

    #[inline(always)]
    pub fn byte(self, position: usize) -> u8 {
        let beyond = || (self.after >> (8 * (position - self.bytes.len()))) as u8;
        self.bytes.get(position).copied().unwrap_or_else(beyond)
    }

    /// A bit for each of the `count` positions from `base` on whose key is not above the start's.
    /// `holder` is the load at the start. If `RUNNING`, the key must not be above an earlier one from
    /// `base` on either.
    #[inline(always)]
    pub fn minima<S: Simd, const ALTERNATING: bool, const RUNNING: bool>(
        self,
        simd: S,
        holder: u64,
        base: usize,
        count: usize,
    ) -> u64 {
        if lacks_shuffles(simd) {
            return self.minima_one_by_one::<ALTERNATING, RUNNING>(holder, base, count);
        }
        let mut bound = i32x8::splat(simd, (holder as i32).swap_bytes() ^ flips::<ALTERNATING>());
        let (mut losers, mut offset) = (0, 0);
        if count == 64
            && let Some(window) = self.bytes[base..].first_chunk::<{ 64 + LOAD }>()
        {
            // A loop of fixed length, which the compiler unrolls.
            for offset in (0..64 / GROUP).map(|group| GROUP * group) {
                let bytes = u8x16::from_slice(simd, &window[offset..][..16]);
                let keys = keys::<S, ALTERNATING>(simd, bytes, 4);
                losers |= above::<S, RUNNING>(simd, keys, &mut bound) << offset;
            }
            return !losers;
        }
        let mut rest = &self.bytes[base..self.bytes.len().min(base + count + 15)];
        while let Some(bytes) = rest.first_chunk() {
            let keys = keys::<S, ALTERNATING>(simd, u8x16::load_array_ref(simd, bytes), 4);
            losers |= above::<S, RUNNING>(simd, keys, &mut bound) << offset;
            (rest, offset) = (&rest[GROUP..], offset + GROUP);
        }
        while offset < count {
            let [low, high] = [base + offset, (base + offset + 4).min(self.bytes.len() - 1)];
            let loads = u64x2::load_array(simd, [self.load(low).to_le(), self.load(high).to_le()]);
            let keys = keys::<S, ALTERNATING>(simd, loads.bitcast(), LOAD);
            losers |= above::<S, RUNNING>(simd, keys, &mut bound) << offset;
            offset += GROUP;
        }
        !losers & u64::MAX >> (64 - count)
    }

    /// The range from the first to the last position that has the least key. For most short words that
    /// is one position, found without a branch on the bytes. Without shuffles, it is the whole word.
    #[inline(always)]
    pub fn least_keys<S: Simd, const ALTERNATING: bool>(self, simd: S) -> RangeInclusive<usize> {
        let length = self.bytes.len();
        if lacks_shuffles(simd) {
            return 0..=length - 1;
        }
        let (greatest, zeros) = (i32x8::splat(simd, i32::MAX), i32x8::splat(simd, 0));
        let mut least = Least { keys: greatest, first: zeros, last: zeros };
        let mut positions = i32x8::from_fn(simd, |lane| lane as i32);
        let mut rest = self.bytes;
        while let Some(bytes) = rest.first_chunk() {
            let keys = keys::<S, ALTERNATING>(simd, u8x16::load_array_ref(simd, bytes), 4);
            least.take(keys, positions);
            (rest, positions) = (&rest[GROUP..], positions + GROUP as i32);
        }
        // Two groups are left. The second overlaps the first, so that it ends with the word.
        for base in [length - rest.len(), length - GROUP] {
            let loads =
                u64x2::load_array(simd, [self.load(base).to_le(), self.load(base + 4).to_le()]);
            let positions = i32x8::from_fn(simd, |lane| lane as i32) + base as i32;
            least.take(keys::<S, ALTERNATING>(simd, loads.bitcast(), LOAD), positions);
        }
        let is_least = least.keys.simd_eq(least_lane(simd, least.keys));
        let first = least_lane(simd, is_least.select(least.first, greatest))[0];
        let last = -least_lane(simd, is_least.select(-least.last, greatest))[0];
        first as usize..=last as usize
    }

    #[inline(never)]
    fn minima_one_by_one<const ALTERNATING: bool, const RUNNING: bool>(
        self,
        holder: u64,
        base: usize,
        count: usize,
    ) -> u64 {
        let (mut bound, mut minima) = (key::<ALTERNATING>(holder) >> 32, 0);
        for offset in 0..count {
            let key = key::<ALTERNATING>(self.load(base + offset)) >> 32;
            minima |= u64::from(key <= bound) << offset;
            bound = if RUNNING { bound.min(key) } else { bound };
        }
        minima
    }
}

/// In each lane: the least key so far, and where it was first and last seen.
struct Least<S: Simd> {
    keys: i32x8<S>,
    first: i32x8<S>,
    last: i32x8<S>,
}

impl<S: Simd> Least<S> {
    #[inline(always)]
    fn take(&mut self, keys: i32x8<S>, positions: i32x8<S>) {
        self.first = self.keys.simd_gt(keys).select(positions, self.first);
        self.last = keys.simd_gt(self.keys).select(self.last, positions);
        self.keys = self.keys.min(keys);
    }
}

/// The minimum of `lanes`, in every lane.
#[inline(always)]
fn least_lane<S: Simd>(simd: S, lanes: i32x8<S>) -> i32x8<S> {
    let pairs = lanes.min(shuffled(simd, lanes, [1, 0, 3, 2]));
    let (low, high) = pairs.min(shuffled(simd, pairs, [2, 3, 0, 1])).split();
    low.combine(high).min(high.combine(low))
}

/// Whether byte shuffles would be emulated at this level, which is slow to run and slower to compile.
#[inline(always)]
fn lacks_shuffles<S: Simd>(simd: S) -> bool {
    match simd.level() {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        fearless_simd::Level::Sse2(_) => true,
        _ => super::kernel::is_scalar(simd),
    }
}

/// Turns a little-endian load into a number that compares as its eight bytes do in the order.
#[inline(always)]
pub(crate) fn key<const ALTERNATING: bool>(load: u64) -> u64 {
    load.swap_bytes() ^ super::order::<ALTERNATING>().key_mask()
}

/// The mask whose XOR with four big-endian bytes turns their order into that of `i32`.
const fn flips<const ALTERNATING: bool>() -> i32 {
    i32::MIN | if ALTERNATING { 0x00ff_00ff } else { 0 }
}

/// The keys of eight consecutive positions. The bytes of the first position begin at offset 0 of
/// `bytes`, and those of the fifth at offset `fifth`.
#[inline(always)]
fn keys<S: Simd, const ALTERNATING: bool>(simd: S, bytes: u8x16<S>, fifth: usize) -> i32x8<S> {
    let digit = |byte: usize| if cfg!(target_endian = "little") { 3 - byte } else { byte };
    let places =
        u8x32::from_fn(simd, |lane| (lane / 16 * fifth + lane / 4 % 4 + digit(lane % 4)) as u8);
    let keys = u8x32::block_splat(bytes).swizzle_dyn_within_blocks(places);
    keys.bitcast::<i32x8<S>>() ^ flips::<ALTERNATING>()
}

/// A bit for each key that is above `bound` or, if `RUNNING`, above an earlier key. `RUNNING` also
/// lowers `bound` to the least key, for the next group.
#[inline(always)]
fn above<S: Simd, const RUNNING: bool>(simd: S, keys: i32x8<S>, bound: &mut i32x8<S>) -> u64 {
    let mut least = *bound;
    if RUNNING {
        // The minima so far: of pairs, of each half, and then across the halves.
        let pairs = keys.min(shuffled(simd, keys, [0, 0, 2, 2]));
        let halves = pairs.min(shuffled(simd, pairs, [0, 1, 1, 1]));
        let (low, high) = shuffled(simd, halves, [3; 4]).split();
        least = least.min(halves.min(halves.split().0.combine(low)));
        *bound = bound.min(low.combine(high).min(high.combine(low)));
    }
    keys.simd_gt(least).to_bitmask()
}

/// Rearranges each half of `keys`: its lane `i` becomes its lane `from[i]`.
#[inline(always)]
fn shuffled<S: Simd>(simd: S, keys: i32x8<S>, from: [u8; 4]) -> i32x8<S> {
    let places = u8x32::from_fn(simd, |lane| 4 * from[lane / 4 % 4] + lane as u8 % 4);
    keys.swizzle_dyn_within_blocks(places)
}
