//! Software prefetching, for loops that know which memory they will read next.

/// Asks the CPU to start loading `slice[index]`. The index may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch<T>(slice: &[T], index: usize) {
    hint::<3>(slice.as_ptr().wrapping_add(index).cast());
}

/// Asks the CPU to start loading `slice[index]` into the second-level cache only, which can have twice
/// as many loads in flight as the first. The index may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch_far<T>(slice: &[T], index: usize) {
    hint::<2>(slice.as_ptr().wrapping_add(index).cast());
}

/// `LOCALITY` is 3 for the first-level cache and 2 for the second, as in `_MM_HINT_T0` and `_MM_HINT_T1`. AArch64
/// numbers those caches 1 and 2. The hint does nothing except on x86-64 and AArch64.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
fn hint<const LOCALITY: i32>(address: *const i8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has the instruction, and it is a hint that faults on no address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<LOCALITY>(address);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: every AArch64 CPU has `prfm`, and it is a hint that faults on no address. This is
    // assembly because the intrinsic is not stable.
    unsafe {
        std::arch::asm!("prfm pldl{}keep, [{}]", const 4 - LOCALITY, in(reg) address, options(nostack, readonly, preserves_flags));
    }
}
