//! The vector kernels that the scanner's parts share.
//!
//! Every function that takes a `Simd` is written once for all instruction sets. It must be inlined
//! into a `dispatch!`, which is what compiles it for one of them.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x32, u8x64};

use crate::prefetch::prefetch;

/// The number of positions that one step of the filter tests.
pub(super) const STEP: usize = 128;
/// The most bytes of each position that a step tests.
pub(super) const MAX_DEPTH: usize = 16;
/// The bytes that one step reads.
pub(super) type Window = [u8; STEP + MAX_DEPTH];
/// The number of bytes that a duel compares inline, before it is worth a call.
pub(super) const SHORT_DUEL: usize = 256;

/// Whether `simd` stands for no vector instructions. Vectors that are emulated lane by lane take
/// minutes to compile, so callers use scalar loops at this level.
#[inline(always)]
pub(crate) fn is_scalar<S: Simd>(simd: S) -> bool {
    matches!(simd.level(), Level::Fallback(_))
}

#[inline(never)]
fn scalar_mismatch(left: &[u8], right: &[u8]) -> Option<usize> {
    let eights = left.as_chunks::<8>().0.iter().zip(right.as_chunks().0);
    let equal = 8 * eights.take_while(|(ours, theirs)| ours == theirs).count();
    (equal..left.len()).find(|&offset| left[offset] != right[offset])
}

/// The first offset at which two slices of equal length differ.
#[inline(always)]
pub(super) fn mismatch<S: Simd>(simd: S, left: &[u8], right: &[u8]) -> Option<usize> {
    if is_scalar(simd) {
        return scalar_mismatch(left, right);
    }
    let read_ahead = ReadAhead::for_this_cpu();
    let mut offset = 0;
    for (ours, theirs) in left.as_chunks::<64>().0.iter().zip(right.as_chunks::<64>().0) {
        read_ahead.hint(left, offset);
        read_ahead.hint(right, offset);
        let equal = u8x64::from_slice(simd, ours).simd_eq(u8x64::from_slice(simd, theirs));
        if equal.any_false() {
            return Some(offset + equal.to_bitmask().trailing_ones() as usize);
        }
        offset += 64;
    }
    (offset..left.len()).find(|&offset| left[offset] != right[offset])
}

/// The first offset at which two short arrays differ. It is quicker than [`mismatch`] where the
/// difference comes soon.
#[inline(always)]
pub(super) fn early_mismatch<S: Simd>(
    simd: S,
    left: &[u8; SHORT_DUEL],
    right: &[u8; SHORT_DUEL],
) -> Option<usize> {
    if is_scalar(simd) {
        return scalar_mismatch(left, right);
    }
    for offset in (0..SHORT_DUEL).step_by(32) {
        let ours = u8x32::from_slice(simd, &left[offset..offset + 32]);
        let theirs = u8x32::from_slice(simd, &right[offset..offset + 32]);
        let equal = ours.simd_eq(theirs).to_bitmask() as u32;
        if equal != u32::MAX {
            return Some(offset + equal.trailing_ones() as usize);
        }
    }
    None
}

/// Prefetches well ahead of a scan, because the hardware prefetchers of most CPUs stop at each page.
#[derive(Clone, Copy)]
pub(super) struct ReadAhead {
    is_useful: bool,
}

impl ReadAhead {
    /// Tests the CPU's features, which is too slow for an inner loop: call it before the loop.
    #[inline(always)]
    pub fn for_this_cpu() -> Self {
        // AMD from Zen 4 on, which alone has both of these features, is faster without the hint.
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("sse4a") && is_x86_feature_detected!("avx512f") {
            return Self { is_useful: false };
        }
        Self { is_useful: true }
    }

    #[inline(always)]
    pub fn hint(self, bytes: &[u8], offset: usize) {
        if self.is_useful {
            prefetch(bytes, offset + 2048);
        }
    }

    /// The `N` bytes from `base`, or `None` if fewer remain. It also prefetches for a later step.
    #[inline(always)]
    pub fn window<const N: usize>(self, bytes: &[u8], base: usize) -> Option<&[u8; N]> {
        self.hint(bytes, base);
        self.hint(bytes, base + 64);
        bytes.get(base..)?.first_chunk()
    }
}
