//! Little-endian bytes that an index owns, or borrows from a mapped file.
//!
//! They may be damaged, so a read beyond the end gives zeros: a wrong answer, but no panic.

use std::borrow::Cow;
use std::collections::TryReserveError;
use std::ops::Deref;

use crate::memory::reserved;

const CACHE_LINE: usize = 64;

#[derive(Default)]
pub(super) struct Table<'a> {
    bytes: Cow<'a, [u8]>,
    /// What comes before only aligns the rest.
    start: usize,
}

impl Table<'_> {
    /// An empty table that begins a cache line, and stays there for `capacity` bytes.
    pub fn with_capacity(capacity: usize) -> Result<Self, TryReserveError> {
        let mut bytes: Vec<u8> = reserved(capacity + CACHE_LINE)?;
        let start = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        bytes.resize(start, 0);
        Ok(Self { bytes: bytes.into(), start })
    }

    #[inline]
    pub fn append(&mut self, bytes: &[u8]) {
        self.bytes.to_mut().extend_from_slice(bytes);
    }
}

impl<'a, T: Into<Cow<'a, [u8]>>> From<T> for Table<'a> {
    fn from(bytes: T) -> Self {
        Self { bytes: bytes.into(), start: 0 }
    }
}

impl Deref for Table<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}

/// The `index`-th item of `N` bytes.
#[inline(always)]
pub(super) fn item<const N: usize>(bytes: &[u8], index: usize) -> &[u8; N] {
    bytes.as_chunks().0.get(index).unwrap_or(&[0; N])
}

/// The `N` bytes from `offset` on.
#[inline(always)]
pub(super) fn window<const N: usize>(bytes: &[u8], offset: usize) -> &[u8; N] {
    bytes.get(offset..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; N])
}

#[inline(always)]
pub(super) fn number(bytes: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(*item(bytes, index))
}
