//! Allocation of large vectors and arrays. Where `Vec` would abort for lack of memory, these functions
//! return an error.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

use crate::Error;

/// Makes room for exactly `more` items.
pub(crate) fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<(), Error> {
    vector.try_reserve_exact(more).map_err(|_| too_many::<T>(vector.len().saturating_add(more)))
}

#[cold]
fn too_many<T>(items: usize) -> Error {
    Error::needing(items.saturating_mul(size_of::<T>()))
}

/// An empty vector with room for `capacity` items.
pub(crate) fn reserved<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut vector = Vec::new();
    reserve(&mut vector, capacity).map(|()| vector)
}

/// A vector of the `items`, without spare capacity.
pub(crate) fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut vector = reserved(items.len())?;
    vector.extend(items);
    Ok(vector)
}

pub(crate) fn zeroed<T: Default>(length: usize) -> Result<Vec<T>, Error> {
    collected((0..length).map(|_| T::default()))
}

/// Like [`zeroed`], but does not write the zeros. The system supplies each page when it is first used.
pub(crate) fn untouched(length: usize) -> Result<Vec<u8>, Error> {
    bytemuck::try_zeroed_vec(length).map_err(|()| too_many::<u8>(length))
}

#[inline]
pub(crate) fn push<T>(vector: &mut Vec<T>, item: T) -> Result<(), Error> {
    vector.try_reserve(1).map_err(|_| too_many::<T>(2 * vector.len() + 1))?;
    vector.push(item);
    Ok(())
}

/// Appends `more`, and grows the capacity by an eighth where `Vec` would double it. This is for tables
/// that must stay within a memory limit.
pub(crate) fn extend_thriftily<T: Copy>(items: &mut Vec<T>, more: &[T]) -> Result<(), Error> {
    if items.capacity() - items.len() < more.len() {
        reserve(items, more.len() + items.len() / 8)?;
    }
    items.extend_from_slice(more);
    Ok(())
}

/// The bytes that a job in external memory works in, and leaves its result in. They come from the caller's
/// scratch space, or from the heap if there is none.
pub(crate) enum Space {
    Heap(Vec<u8>),
    /// The scratch space, and the number of its bytes that are in use.
    Scratch(Box<dyn DerefMut<Target = [u8]> + Send + Sync>, usize),
}

impl Space {
    /// Keeps only the first `length` of the bytes in use.
    pub fn truncated(mut self, length: usize) -> Self {
        match &mut self {
            Self::Heap(bytes) => bytes.truncate(length),
            Self::Scratch(_, used) => *used = length,
        }
        self
    }

    pub fn into_vec(self) -> Result<Vec<u8>, Error> {
        let Self::Heap(mut bytes) = self else { return collected(self.iter().copied()) };
        bytes.shrink_to_fit();
        Ok(bytes)
    }
}

impl Deref for Space {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Scratch(bytes, used) => &bytes[..*used],
        }
    }
}

impl DerefMut for Space {
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Scratch(bytes, used) => &mut bytes[..*used],
        }
    }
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
    pub fn zeroed(length: usize) -> Result<Self, Error> {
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
    pub fn of(length: usize, items: impl Iterator<Item = T>) -> Result<Self, Error> {
        let mut array = Self::zeroed(length)?;
        array.iter_mut().zip(items).for_each(|(slot, item)| *slot = item);
        Ok(array)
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
