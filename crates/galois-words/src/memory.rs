//! Allocation of large vectors and arrays. Where `Vec` would abort for lack of memory, these functions
//! return an error.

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

/// Like [`zeroed`], but does not write the zeros. The system supplies each page when it is first used.
pub(crate) fn untouched(length: usize) -> Result<Vec<u8>, TryReserveError> {
    // `vec!` aborts if it fails, so try first.
    reserved::<u8>(length)?;
    Ok(vec![0; length])
}

#[inline]
pub(crate) fn push<T>(vector: &mut Vec<T>, item: T) -> Result<(), TryReserveError> {
    vector.try_reserve(1)?;
    vector.push(item);
    Ok(())
}

/// Appends `more`, and grows the capacity by an eighth where `Vec` would double it. This is for tables
/// that must stay within a memory limit.
pub(crate) fn extend_thriftily(bytes: &mut Vec<u8>, more: &[u8]) -> Result<(), TryReserveError> {
    if bytes.capacity() - bytes.len() < more.len() {
        bytes.try_reserve_exact(more.len() + bytes.len() / 8)?;
    }
    bytes.extend_from_slice(more);
    Ok(())
}

/// An array for random access. On Linux, a large one is a mapping of its own, in huge pages.
///
/// From a few hundred megabytes on, even the page tables miss the cache, and no prefetch hides that.
/// Pages of 2 MiB keep those tables small. A mapping also goes back to the system when it is dropped,
/// whereas the allocator might keep the memory and so break a memory limit.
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
            // The advice may fail: without huge pages, the array is only slower.
            let _ = map.advise(memmap2::Advice::HugePage);
            return Ok(Self { storage: Storage::Mapped(map), length });
        }
        Ok(Self { storage: Storage::Heap(zeroed(length)?), length })
    }

    /// An array of the first `length` of `items`, padded with zeros if there are fewer.
    pub fn of(length: usize, items: impl Iterator<Item = T>) -> Result<Self, TryReserveError> {
        let mut array = Self::zeroed(length)?;
        for (slot, item) in array.iter_mut().zip(items) {
            *slot = item;
        }
        Ok(array)
    }

    /// Reinterprets the items as numbers of another type of the same size, without a copy.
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
