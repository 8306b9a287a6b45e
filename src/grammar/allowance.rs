//! The memory that a grammar and its transform may still allocate.
//!
//! The size of a grammar is not known until it is built. So each allocation is counted as it happens,
//! and the work stops when the allowance is used up.

use bytemuck::Pod;

use super::Error;
use crate::memory::Array;

/// A number of bytes, from which allocations are subtracted.
#[derive(Debug)]
pub(super) struct Allowance(pub usize);

impl Allowance {
    fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.0 = self.0.checked_sub(bytes).ok_or(Error::OutOfMemory)?;
        Ok(())
    }

    /// Allocates an array of zeros.
    pub fn array<T: Pod + Default>(&mut self, length: usize) -> Result<Array<T>, Error> {
        self.spend(length.saturating_mul(size_of::<T>()))?;
        Ok(Array::zeroed(length)?)
    }

    /// Frees an array that [`Self::array`] has allocated.
    pub fn free_array<T: Pod>(&mut self, array: Array<T>) {
        self.0 += size_of_val(&*array);
    }

    /// Appends to a vector. A long vector grows by a quarter, where `Vec` would double.
    #[inline(always)]
    pub fn push<T>(&mut self, vector: &mut Vec<T>, item: T) -> Result<(), Error> {
        if vector.len() == vector.capacity() {
            self.reserve(vector, (vector.len() / 4).max(vector.len().clamp(4, 1024)))?;
        }
        vector.push(item);
        Ok(())
    }

    /// Makes room for `more` items in a vector that is full.
    #[cold]
    pub fn reserve<T>(&mut self, vector: &mut Vec<T>, more: usize) -> Result<(), Error> {
        self.spend(more * size_of::<T>())?;
        Ok(vector.try_reserve_exact(more)?)
    }

    /// Frees a vector that [`Self::push`] has filled.
    pub fn free<T>(&mut self, vector: Vec<T>) {
        self.0 += vector.capacity() * size_of::<T>();
    }
}
