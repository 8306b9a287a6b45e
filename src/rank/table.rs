//! Little-endian bytes that are owned, or borrowed from a mapped file.
//!
//! They may be damaged, so a read beyond the end gives zeros: a wrong answer, but no panic.

use std::ops::Deref;

use crate::memory::Array;

pub enum Table<'a> {
    Borrowed(&'a [u8]),
    Grown(Vec<u8>),
    Filled(Array<u8>),
}

impl Deref for Table<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Grown(bytes) => bytes,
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

#[inline(always)]
pub fn number(bytes: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(*item(bytes, index))
}
