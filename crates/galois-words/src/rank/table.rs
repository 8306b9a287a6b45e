//! The tables of the rank structure and the index, as little-endian bytes.
//!
//! A table has the same bytes in memory as in an index file, so a mapped file is searched in place.
//! The file may be damaged, so a read beyond the end of a table gives zeros: a wrong answer, but no
//! panic.

use std::ops::{Deref, Range};
use std::sync::Arc;

use crate::memory::{Array, Space};

pub enum Table<'a> {
    /// Part of a mapped file, or of other memory that the caller owns.
    Borrowed(&'a [u8]),
    Owned(Array<u8>),
    /// Part of the space in which an index was built in external memory. All its tables share that space.
    Shared(Arc<Space>, Range<usize>),
}

impl Deref for Table<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Owned(bytes) => bytes,
            Self::Shared(space, range) => &space[range.clone()],
        }
    }
}

/// The `index`-th item of `N` bytes.
#[inline(always)]
pub fn item<const N: usize>(bytes: &[u8], index: usize) -> &[u8; N] {
    bytes.as_chunks().0.get(index).unwrap_or(&[0; N])
}

/// The `N` bytes from `offset` on.
///
/// The cold function makes the test one predictable branch. Conditional moves would lengthen each step of a
/// binary search.
#[inline(always)]
pub fn window<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    #[cold]
    fn beyond_the_table<const N: usize>() -> [u8; N] {
        [0; N]
    }
    let last = bytes.len().checked_sub(N).filter(|&last| offset <= last);
    last.and_then(|_| bytes[offset..].first_chunk()).map_or_else(beyond_the_table, |&bytes| bytes)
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
