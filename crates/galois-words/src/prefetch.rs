//! Software prefetching, for loops that know which memory they will read next.

/// Asks the CPU to start loading `slice[index]`. The index may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch<T>(slice: &[T], index: usize) {
    hint::<false>(slice.as_ptr().wrapping_add(index).cast());
}

/// Asks the CPU to start loading `slice[index]` into the second-level cache only, which can have twice
/// as many loads in flight as the first. The index may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch_far<T>(slice: &[T], index: usize) {
    hint::<true>(slice.as_ptr().wrapping_add(index).cast());
}

#[inline(always)]
#[allow(unsafe_code)]
fn hint<const IS_FAR: bool>(address: *const i8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has the instruction, and it is a hint that faults on no address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _MM_HINT_T1, _mm_prefetch};
        if IS_FAR {
            _mm_prefetch::<_MM_HINT_T1>(address)
        } else {
            _mm_prefetch::<_MM_HINT_T0>(address)
        }
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: every AArch64 CPU has `prfm`, and it is a hint that faults on no address. This is
    // assembly because the intrinsic is not stable.
    unsafe {
        if IS_FAR {
            std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
        } else {
            std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
        }
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}
