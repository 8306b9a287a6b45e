//! Memory for a table that is read at random.
//!
//! From a few hundred megabytes on, even the page tables miss the cache, and no prefetch hides that.
//! Linux has pages of 2 MiB for those who ask.

use super::Error;

pub(super) enum Table {
    Plain(Vec<u32>),
    #[cfg(target_os = "linux")]
    Huge(memmap2::MmapMut),
}

impl Table {
    pub fn zeroed(length: usize) -> Result<Self, Error> {
        #[cfg(target_os = "linux")]
        if let Some(size @ 0x40_0000..) = length.checked_mul(size_of::<u32>()) {
            let map = memmap2::MmapMut::map_anon(size).map_err(|_| Error::OutOfMemory)?;
            // Without them it is only slower.
            let _ = map.advise(memmap2::Advice::HugePage);
            return Ok(Self::Huge(map));
        }
        Ok(Self::Plain(crate::memory::zeroed(length)?))
    }

    pub fn entries(&mut self) -> &mut [u32] {
        match self {
            Self::Plain(entries) => entries,
            #[cfg(target_os = "linux")]
            Self::Huge(map) => bytemuck::cast_slice_mut(map),
        }
    }
}
