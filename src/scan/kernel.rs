//! The vector kernels, each written once for every instruction set.
//!
//! They must be inlined into a `dispatch!`, which is what compiles them for that set.

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, u8x16, u8x64};

use super::filter::{Filter, MAX_DEPTH};

/// Positions filtered at once.
pub(super) const STEP: usize = 128;

/// Advances `base` by steps to the first that has survivors, and returns one bit per position.
/// Returns `None` once `base` reaches `end` or is too near the end of `bytes`.
///
/// A position survives unless its first `filter.depth` bytes are above the filter's. That is a
/// comparison of long numbers, done from the last digit to the first with a carry.
#[inline(always)]
pub(super) fn next_survivors<S: Simd>(
    simd: S,
    filter: &Filter,
    bytes: &[u8],
    base: &mut usize,
    end: usize,
) -> Option<[u64; 2]> {
    while *base < end {
        let window: &[u8; STEP + MAX_DEPTH] = bytes.get(*base..)?.first_chunk()?;
        prefetch(bytes, *base + PREFETCH_DISTANCE);
        prefetch(bytes, *base + PREFETCH_DISTANCE + 64);
        // A lane is -1 where the position is above the filter in the digits seen so far.
        let mut above = [i8x64::splat(simd, 0); 2];
        for offset in (0..filter.depth.min(MAX_DEPTH)).rev() {
            for (half, above) in above.iter_mut().enumerate() {
                let digits = u8x64::from_slice(simd, &window[offset + 64 * half..][..64]);
                let digits = digits.cast_signed() ^ filter.flips[offset];
                // Saturation can lose a carry, which only lets a loser survive.
                *above = digits.saturating_sub(*above).simd_gt(filter.bounds[offset]).to_vector();
            }
        }
        let [low, high] = above;
        if simd.from_vector_mask8x64(low & high).any_false() {
            return Some([
                !simd.from_vector_mask8x64(low).to_bitmask(),
                !simd.from_vector_mask8x64(high).to_bitmask(),
            ]);
        }
        *base += STEP;
    }
    None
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
const PREFETCH_DISTANCE: usize = 2048;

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
