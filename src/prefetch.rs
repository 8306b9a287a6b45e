//! The one hint to the memory system.

/// Asks the CPU to start loading `slice[index]`. The index may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch<T>(slice: &[T], index: usize) {
    hint::<false>(slice.as_ptr().wrapping_add(index).cast());
}

/// The same, but only into the second-level cache, which can wait for twice as many lines at a time.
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
    // SAFETY: the same holds for this instruction. Its intrinsic is not stable.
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
