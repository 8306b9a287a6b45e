//! The vector kernels, each written once for every instruction set.
//!
//! They must be inlined into a `dispatch!`, which is what compiles them for that set.

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, u8x16, u8x32, u8x64, u32x16};

use super::alive::Alive;
use super::filter::{Filter, MAX_DEPTH, Repeat};

/// Positions filtered at once.
pub(super) const STEP: usize = 128;
/// Bytes compared in line, before a duel is worth a call.
pub(super) const SHORT_DUEL: usize = 256;
/// The bytes that one step reads.
const WINDOW: usize = STEP + MAX_DEPTH;

/// Advances `base` by steps to the first that may have a survivor, and returns a bit per position.
/// Returns `None` once `base` reaches `end` or is too near the end of `bytes`.
#[inline(always)]
pub(super) fn next_survivors<S: Simd, const ALTERNATING: bool>(
    simd: S,
    filter: &mut Filter,
    bytes: &[u8],
    base: &mut usize,
    end: usize,
    alive: Alive<ALTERNATING>,
) -> Option<[u64; 2]> {
    while *base < end {
        if *base >= filter.skip_from
            && let Some(repeat) = filter.repeat
        {
            let found = find_repeat(simd, repeat, &bytes[..end], *base);
            // Where skipping gets nowhere, pause it.
            filter.skip_from = found + if found == *base { 32 * STEP } else { STEP };
            // The cut may begin a little before what was found.
            *base = found.saturating_sub(64).max(*base);
        }
        let window = bytes.get(*base..)?.first_chunk()?;
        prefetch_step(bytes, *base);
        // A constant depth unrolls the loop, for the depths that text needs.
        let [low, high] = match filter.depth {
            2 => above(simd, filter, window, 2),
            3 => above(simd, filter, window, 3),
            depth => above(simd, filter, window, depth.min(MAX_DEPTH)),
        };
        if !simd.from_vector_mask8x64(low & high).to_bitmask() & alive.parities_before(*base + STEP)
            != 0
        {
            return Some([low, high].map(
                #[inline(always)]
                |above| !simd.from_vector_mask8x64(above).to_bitmask(),
            ));
        }
        *base += STEP;
    }
    None
}

/// A lane is -1 if the first `depth` bytes at its position are above the filter's. That is a
/// comparison of long numbers, done from the last digit to the first with a carry.
#[inline(always)]
fn above<S: Simd>(simd: S, filter: &Filter, window: &[u8; WINDOW], depth: usize) -> [i8x64<S>; 2] {
    let mut above = [i8x64::splat(simd, 0); 2];
    for offset in (0..depth).rev() {
        for (half, above) in above.iter_mut().enumerate() {
            let digits = u8x64::from_slice(simd, &window[offset + 64 * half..][..64]);
            let digits = digits.cast_signed() ^ filter.flips[offset];
            // Saturation can lose a carry, which only lets a loser survive.
            *above = digits.saturating_sub(*above).simd_gt(filter.bounds[offset]).to_vector();
        }
    }
    above
}

/// Advances `offset` by steps to the first that holds an aligned stretch of `repeat` or a byte
/// outside its range, or that is too near the end. Whole 4-byte words are compared, not positions.
#[inline(always)]
fn find_repeat<S: Simd>(simd: S, repeat: Repeat, bytes: &[u8], mut offset: usize) -> usize {
    let [first, second] = repeat.pair;
    let in_phase = u32::from_ne_bytes([first, second, first, second]);
    let out_of_phase = u32::from_ne_bytes([second, first, second, first]);
    while let Some(window) = bytes.get(offset..).and_then(<[u8]>::first_chunk::<WINDOW>) {
        prefetch_step(bytes, offset);
        let mut difference = u32x16::splat(simd, u32::MAX);
        let mut excess = u8x64::splat(simd, 0);
        for half in [0, 64] {
            let values = u8x64::from_slice(simd, &window[half..][..64]);
            excess = excess.max(values - first);
            let words: u32x16<S> = values.bitcast();
            let mut from_repeat = (words ^ in_phase).min(words ^ out_of_phase);
            for next in 1..repeat.words.min(MAX_DEPTH / 4) {
                let next = u8x64::from_slice(simd, &window[half + 4 * next..][..64]);
                from_repeat |= words ^ next.bitcast::<u32x16<S>>();
            }
            difference = difference.min(from_repeat);
        }
        if difference.simd_eq(0).any_true() || excess.simd_gt(repeat.greatest - first).any_true() {
            break;
        }
        offset += STEP;
    }
    offset
}

/// The first offset at which two slices of one length differ.
#[inline(always)]
pub(super) fn mismatch<S: Simd>(simd: S, left: &[u8], right: &[u8]) -> Option<usize> {
    let mut offset = 0;
    for (ours, theirs) in left.as_chunks::<64>().0.iter().zip(right.as_chunks::<64>().0) {
        prefetch(left, offset + PREFETCH_DISTANCE);
        prefetch(right, offset + PREFETCH_DISTANCE);
        let equal = u8x64::from_slice(simd, ours).simd_eq(u8x64::from_slice(simd, theirs));
        if equal.any_false() {
            return Some(offset + equal.to_bitmask().trailing_ones() as usize);
        }
        offset += 64;
    }
    (offset..left.len()).find(|&offset| left[offset] != right[offset])
}

/// Like [`mismatch`], but quicker to answer where the difference comes soon.
#[inline(always)]
pub(super) fn early_mismatch<S: Simd>(
    simd: S,
    left: &[u8; SHORT_DUEL],
    right: &[u8; SHORT_DUEL],
) -> Option<usize> {
    for offset in (0..SHORT_DUEL).step_by(32) {
        let ours = u8x32::from_slice(simd, &left[offset..offset + 32]);
        let equal =
            ours.simd_eq(u8x32::from_slice(simd, &right[offset..offset + 32])).to_bitmask() as u32;
        if equal != u32::MAX {
            return Some(offset + equal.trailing_ones() as usize);
        }
    }
    None
}

/// A set of bytes, laid out for shuffles: byte `b` is bit `b / 16 % 8` of `[b / 128][b % 16]`.
pub(super) type ByteSet = [[u8; 16]; 2];

/// How many bytes, in whole steps from the first, are all in `set`.
#[inline(always)]
pub(super) fn known_prefix<S: Simd>(simd: S, set: &ByteSet, bytes: &[u8]) -> usize {
    let low_table = u8x64::block_splat(u8x16::from_slice(simd, &set[0]));
    let high_table = u8x64::block_splat(u8x16::from_slice(simd, &set[1]));
    let bit_table = u8x64::from_fn(simd, |lane| 1 << (lane % 8));
    let mut offset = 0;
    for chunk in bytes.as_chunks::<64>().0 {
        prefetch(bytes, offset + PREFETCH_DISTANCE);
        let values = u8x64::from_slice(simd, chunk);
        let (columns, rows) = (values & 15, values >> 4);
        let members = values.cast_signed().simd_lt(0).select(
            high_table.swizzle_dyn_within_blocks(columns),
            low_table.swizzle_dyn_within_blocks(columns),
        );
        if (members & bit_table.swizzle_dyn_within_blocks(rows)).simd_eq(0).any_true() {
            break;
        }
        offset += 64;
    }
    offset
}

/// How far ahead to ask for memory. The hardware's own prefetcher stops at each page boundary.
const PREFETCH_DISTANCE: usize = 4096;

#[inline(always)]
fn prefetch_step(bytes: &[u8], base: usize) {
    prefetch(bytes, base + PREFETCH_DISTANCE);
    prefetch(bytes, base + PREFETCH_DISTANCE + 64);
}

/// Asks the CPU to start loading `slice[index]`. The index may be out of bounds.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn prefetch<T>(slice: &[T], index: usize) {
    let address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has the instruction, and it is a hint that faults on no address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
