//! Large vectors. Unlike those of `Vec`, these functions do not abort when memory runs out.

use std::collections::TryReserveError;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

/// An empty vector with room for `capacity` items.
pub(crate) fn reserved<T>(capacity: usize) -> Result<Vec<T>, TryReserveError> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(capacity)?;
    Ok(vector)
}

pub(crate) fn zeroed<T: Clone + Default>(length: usize) -> Result<Vec<T>, TryReserveError> {
    let mut vector = reserved(length)?;
    vector.resize(length, T::default());
    Ok(vector)
}

#[inline]
pub(crate) fn push<T>(vector: &mut Vec<T>, item: T) -> Result<(), TryReserveError> {
    vector.try_reserve(1)?;
    vector.push(item);
    Ok(())
}

/// Grows by an eighth where a vector would double, for a table that must stay within a limit.
pub(crate) fn extend_thriftily(bytes: &mut Vec<u8>, more: &[u8]) -> Result<(), TryReserveError> {
    if bytes.capacity() - bytes.len() < more.len() {
        bytes.try_reserve_exact(more.len() + bytes.len() / 8)?;
    }
    bytes.extend_from_slice(more);
    Ok(())
}

/// An array that is read at random.
///
/// From a few hundred megabytes on, even the page tables miss the cache, and no prefetch hides that.
/// Linux has pages of 2 MiB for those who ask. A mapping of its own also goes back to the system when
/// it is dropped, where the allocator might keep it and so break a memory limit.
pub(crate) struct Array<T> {
    storage: Storage<T>,
    length: usize,
}

enum Storage<T> {
    Heap(Vec<T>),
    #[cfg(target_os = "linux")]
    Mapped(memmap2::MmapMut),
}

impl<T: Pod + Default> Array<T> {
    pub fn zeroed(length: usize) -> Result<Self, TryReserveError> {
        #[cfg(target_os = "linux")]
        if let Some(size @ 0x10_0000..) = length.checked_mul(size_of::<T>())
            && let Ok(map) = memmap2::MmapMut::map_anon(size)
        {
            // Without them it is only slower.
            let _ = map.advise(memmap2::Advice::HugePage);
            return Ok(Self { storage: Storage::Mapped(map), length });
        }
        Ok(Self { storage: Storage::Heap(zeroed(length)?), length })
    }

    /// The first `length` of `items`.
    pub fn of(length: usize, items: impl Iterator<Item = T>) -> Result<Self, TryReserveError> {
        let mut array = Self::zeroed(length)?;
        for (slot, item) in array.iter_mut().zip(items) {
            *slot = item;
        }
        Ok(array)
    }

    /// The same bits as numbers of another type of that size.
    pub fn cast<U: Pod>(self) -> Array<U> {
        let storage = match self.storage {
            Storage::Heap(items) => Storage::Heap(bytemuck::cast_vec(items)),
            #[cfg(target_os = "linux")]
            Storage::Mapped(map) => Storage::Mapped(map),
        };
        Array { storage, length: self.length }
    }

    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self { length: items.len(), storage: Storage::Heap(items) }
    }
}

impl<T: Pod> Deref for Array<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match &self.storage {
            Storage::Heap(items) => &items[..self.length],
            #[cfg(target_os = "linux")]
            Storage::Mapped(map) => &bytemuck::cast_slice(map)[..self.length],
        }
    }
}

impl<T: Pod> DerefMut for Array<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.storage {
            Storage::Heap(items) => &mut items[..self.length],
            #[cfg(target_os = "linux")]
            Storage::Mapped(map) => &mut bytemuck::cast_slice_mut(map)[..self.length],
        }
    }
}
