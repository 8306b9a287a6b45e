//! The memory that a grammar and its transform may still allocate.
//!
//! The size of a grammar is not known until it is built. So each allocation is counted as it happens,
//! and the work stops when the allowance is used up.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

use super::Stop;
use crate::memory::Array;

/// A number of bytes, from which allocations are subtracted.
#[derive(Debug)]
pub(crate) struct Allowance(pub usize);

impl Allowance {
    fn spend(&mut self, bytes: usize) -> Result<(), Stop> {
        self.0 = self.0.checked_sub(bytes).ok_or(Stop::OutOfMemory)?;
        Ok(())
    }

    /// Allocates an array of zeros.
    pub fn array<T: Pod + Default>(&mut self, length: usize) -> Result<Array<T>, Stop> {
        self.spend(length.saturating_mul(size_of::<T>()))?;
        Ok(Array::zeroed(length)?)
    }

    /// Frees an array that [`Self::array`] has allocated.
    pub fn free_array<T: Pod>(&mut self, array: Array<T>) {
        self.0 += size_of_val(&*array);
    }

    /// Appends to a vector. A long vector grows by a quarter, where `Vec` would double.
    #[inline(always)]
    pub fn push<T>(&mut self, vector: &mut Growing<T>, item: T) -> Result<(), Stop> {
        if vector.len() == vector.capacity() {
            self.reserve(vector, (vector.len() / 4).max(vector.len().clamp(4, 1024)))?;
        }
        vector.push(item);
        Ok(())
    }

    /// Makes room for `more` items in a vector that is full.
    #[cold]
    fn reserve<T>(&mut self, vector: &mut Growing<T>, more: usize) -> Result<(), Stop> {
        self.spend(more * size_of::<T>())?;
        vector.try_reserve_exact(more).or(Err(Stop::OutOfMemory))
    }

    /// Allocates an empty vector with room for `capacity` items.
    pub fn vector<T>(&mut self, capacity: usize) -> Result<Growing<T>, Stop> {
        let mut vector = Growing::default();
        self.reserve(&mut vector, capacity).map(|()| vector)
    }

    /// Allocates a vector that holds these `items`.
    pub fn copy<T: Copy>(&mut self, items: &[T]) -> Result<Growing<T>, Stop> {
        let mut vector = self.vector(items.len())?;
        vector.extend_from_slice(items);
        Ok(vector)
    }

    /// Frees a vector that this allowance has paid for.
    pub fn free<T>(&mut self, vector: Growing<T>) {
        self.0 += vector.capacity() * size_of::<T>();
    }
}

/// A vector whose memory goes back to the system when it is dropped, so that a sort can use that memory
/// after the grammar has given up.
///
/// Freeing a large `Vec` makes glibc serve later ones of that size from its heap. It then keeps tens of
/// megabytes, which count against `ulimit`. A vector that shrinks before it is freed has no such effect.
#[derive(Clone, Debug)]
pub(crate) struct Growing<T>(Vec<T>);

impl<T> Drop for Growing<T> {
    fn drop(&mut self) {
        const SMALL: usize = 1024;
        self.0.clear();
        self.0.shrink_to(SMALL);
    }
}

impl<T> Default for Growing<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Growing<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Growing<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
