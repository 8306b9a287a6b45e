//! The spool: a growing byte buffer that spills to a temporary file, so that data of any size takes
//! little memory. Spilled bytes are read back through a memory mapping.

use std::fs::File;
use std::io::{self, Seek, Write};

use either::Either::{self, Left, Right};

use crate::system::mapping::Mapping;
use crate::system::{memory, temporary};

/// A spool spills to its file once it holds more than this many bytes on the heap.
pub(super) const HEAP_LIMIT: usize = 4 << 20;
/// The limit after the first spill. It is lower, so that bytes are still in the CPU's cache when they
/// are written out.
const SPILL_LENGTH: usize = 256 << 10;
/// After the first spill, a write of this many bytes or more bypasses the buffer.
const WORTH_A_WRITE: usize = 16 << 10;

/// Owned bytes, on the heap or in a mapped file.
#[derive(derive_more::Deref)]
#[deref(forward)]
pub enum Bytes {
    Heap(Vec<u8>),
    Mapped(Mapping),
}

impl Bytes {
    /// Gives the bytes to `work`. It gets a copy of the input by value, and so can free that copy early. The
    /// input file itself is only lent, and must not have changed when the work is done.
    pub fn hand_to<T>(self, work: impl FnOnce(Either<Self, &Self>) -> T) -> io::Result<T> {
        if !matches!(&self, Bytes::Mapped(mapping) if mapping.is_input()) {
            return Ok(work(Left(self)));
        }
        let result = work(Right(&self));
        self.ensure_unchanged().map(|()| result)
    }

    pub fn is_temporary_file(&self) -> bool {
        matches!(self, Bytes::Mapped(mapping) if !mapping.is_input())
    }

    /// Fails if the mapped file has changed.
    pub fn ensure_unchanged(&self) -> io::Result<()> {
        if let Bytes::Mapped(mapping) = self { mapping.ensure_unchanged() } else { Ok(()) }
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// Collects bytes on the heap, and beyond a few megabytes in an unnamed temporary file. After
/// [`Self::clear`], the next record reuses the memory and the pages of the file.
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

    /// Space for `length` more bytes. After filling it, call [`Self::keep`] with the number of bytes
    /// used.
    #[inline]
    pub fn room(&mut self, length: usize) -> io::Result<&mut [u8]> {
        if self.buffered > if self.spilled > 0 { SPILL_LENGTH } else { HEAP_LIMIT } {
            self.spill()?;
        }
        let end = self.buffered + length;
        if self.buffer.len() < end {
            let more = end - self.buffer.len();
            memory::reserve(&mut self.buffer, more)?;
            self.buffer.resize(end, 0);
        }
        Ok(&mut self.buffer[self.buffered..end])
    }

    #[inline]
    pub fn keep(&mut self, length: usize) {
        self.buffered += length;
    }

    /// Appends the byte `code(item)` for each item.
    #[inline]
    pub fn extend<T>(
        &mut self,
        mut items: impl ExactSizeIterator<Item = T>,
        code: impl Fn(T) -> u8,
    ) -> io::Result<()> {
        while let length @ 1.. = items.len().min(SPILL_LENGTH) {
            let slots = self.room(length)?.iter_mut();
            slots.zip(&mut items).for_each(|(slot, item)| *slot = code(item));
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
