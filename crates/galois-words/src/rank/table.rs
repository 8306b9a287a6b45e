//! The tables of the rank structure and the index, as little-endian bytes.
//!
//! A table has the same bytes in memory as in an index file, so a mapped file is searched in place.
//! The file may be damaged, so a read beyond the end of a table gives zeros: a wrong answer, but no
//! panic.

use std::ops::{Deref, Range};

use crate::memory::Array;

pub enum Table<'a> {
    /// Part of a mapped file, or of other memory that the caller owns.
    Borrowed(&'a [u8]),
    /// An ordinary vector.
    Heap(Vec<u8>),
    /// Allocated at its final size, for random access.
    Filled(Array<u8>),
}

impl Deref for Table<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Heap(bytes) => bytes,
            Self::Filled(bytes) => bytes,
        }
    }
}

/// The `index`-th item of `N` bytes.
#[inline(always)]
pub fn item<const N: usize>(bytes: &[u8], index: usize) -> &[u8; N] {
    bytes.as_chunks().0.get(index).unwrap_or(&[0; N])
}

/// The `N` bytes from `offset` on.
#[inline(always)]
pub fn window<const N: usize>(bytes: &[u8], offset: usize) -> &[u8; N] {
    bytes.get(offset..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; N])
}

/// The first of the `numbers` for which `is_before` is false, or else their end, by binary search.
#[inline(always)]
pub fn partition_point(numbers: Range<usize>, is_before: impl Fn(usize) -> bool) -> usize {
    let Range { mut start, mut end } = numbers;
    while start < end {
        let middle = start + (end - start) / 2;
        if is_before(middle) { start = middle + 1 } else { end = middle }
    }
    start
}
