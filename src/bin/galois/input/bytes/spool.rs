//! Bytes of any amount in little memory.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::ops::Deref;

use crate::system::mapping::Mapping;
use crate::system::temporary;

/// The most that a spool keeps on the heap.
const HEAP_LIMIT: usize = 4 << 20;
/// The same once it has a file: what is written out should still be in the cache.
const SPILL_LENGTH: usize = 256 << 10;
/// So much goes to the file without a stay in the buffer.
const WORTH_A_WRITE: usize = 16 << 10;

pub enum Bytes {
    Heap(Vec<u8>),
    Mapped(Mapping),
}

impl Bytes {
    pub fn ensure_still_whole(&self) -> io::Result<()> {
        match self {
            Bytes::Heap(_) => Ok(()),
            Bytes::Mapped(mapping) => mapping.ensure_still_whole(),
        }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Heap(bytes) => bytes,
            Bytes::Mapped(mapping) => mapping,
        }
    }
}

/// Collects bytes on the heap, and beyond a few megabytes in a temporary file that has no name.
/// One spool serves record after record, with the same memory and the same pages of the file.
#[derive(Default)]
pub struct Spool {
    buffer: Vec<u8>,
    buffered: usize,
    file: Option<File>,
    spilled: u64,
    mapping: Option<Mapping>,
}

impl Spool {
    pub fn size(&self) -> u64 {
        self.spilled + self.buffered as u64
    }

    #[inline]
    pub fn clear(&mut self) {
        (self.buffered, self.spilled) = (0, 0);
        self.mapping = None;
    }

    /// Space for `length` more bytes. [`Self::keep`] says how many of them count.
    #[inline]
    pub fn room(&mut self, length: usize) -> io::Result<&mut [u8]> {
        if self.buffered > if self.spilled > 0 { SPILL_LENGTH } else { HEAP_LIMIT } {
            self.spill()?;
        }
        let end = self.buffered + length;
        if self.buffer.len() < end {
            self.buffer.try_reserve(end - self.buffer.len())?;
            self.buffer.resize(end, 0);
        }
        Ok(&mut self.buffer[self.buffered..end])
    }

    #[inline]
    pub fn keep(&mut self, length: usize) {
        self.buffered += length;
    }

    /// Appends what `code` makes of each item.
    #[inline]
    pub fn extend<T>(
        &mut self,
        mut items: impl ExactSizeIterator<Item = T>,
        code: impl Fn(T) -> u8,
    ) -> io::Result<()> {
        while let length @ 1.. = items.len().min(SPILL_LENGTH) {
            self.room(length)?
                .iter_mut()
                .zip(&mut items)
                .for_each(|(slot, item)| *slot = code(item));
            self.keep(length);
        }
        Ok(())
    }

    /// All that was written since the last [`Self::clear`].
    #[inline]
    pub fn bytes(&mut self) -> io::Result<&[u8]> {
        if self.spilled == 0 {
            return Ok(&self.buffer[..self.buffered]);
        }
        let mapping = self.map()?;
        Ok(self.mapping.insert(mapping))
    }

    pub fn finish(mut self) -> io::Result<Bytes> {
        if self.spilled > 0 {
            return self.map().map(Bytes::Mapped);
        }
        self.buffer.truncate(self.buffered);
        Ok(Bytes::Heap(self.buffer))
    }

    fn map(&mut self) -> io::Result<Mapping> {
        let file = self.spill()?.try_clone()?;
        temporary::map(file, self.spilled)
    }

    #[cold]
    fn spill(&mut self) -> io::Result<&File> {
        let file = self.file.take().map_or_else(temporary::file, Ok)?;
        let file = self.file.insert(file);
        if self.spilled == 0 {
            file.rewind()?;
        }
        file.write_all(&self.buffer[..self.buffered]).map_err(temporary::explain)?;
        self.spilled += std::mem::take(&mut self.buffered) as u64;
        Ok(file)
    }
}

impl Write for Spool {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.spilled > 0 && bytes.len() >= WORTH_A_WRITE {
            let mut file = self.spill()?;
            file.write_all(bytes).map_err(temporary::explain)?;
            self.spilled += bytes.len() as u64;
            return Ok(bytes.len());
        }
        let length = bytes.len().min(SPILL_LENGTH);
        self.room(length)?.copy_from_slice(&bytes[..length]);
        self.keep(length);
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
