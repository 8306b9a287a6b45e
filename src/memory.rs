//! Large vectors. Unlike those of `Vec`, these functions do not abort when memory runs out.

use std::collections::TryReserveError;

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
