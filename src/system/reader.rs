//! A buffered reader that can look ahead, so that sniffing a format takes nothing from the stream.

use std::io::{self, BufRead, Read};

/// Small enough to stay in the second-level cache between the read and its use.
const CAPACITY: usize = 128 << 10;
/// Reads go to a page-aligned address, because AMD CPUs copy at a quarter of the speed to an address
/// just past a page boundary.
const PAGE: usize = 4096;

pub struct Reader {
    inner: Box<dyn Read>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The end of input is remembered, because reading a terminal again would wait for more.
    has_ended: bool,
    /// An error that [`Self::sniff`] met. It is returned once the bytes before it have been consumed.
    failure: Option<io::Error>,
}

impl Reader {
    pub fn new(inner: impl Read + 'static) -> Self {
        let inner = Box::new(inner);
        Self { inner, buffer: Vec::new(), start: 0, end: 0, has_ended: false, failure: None }
    }

    /// Returns the buffered bytes without consuming them. There are `at_least` bytes or more, unless
    /// the stream ends first. `at_least` must not exceed [`PAGE`], or half of [`CAPACITY`] at the stream's start.
    #[inline]
    pub fn peek(&mut self, at_least: usize) -> io::Result<&[u8]> {
        if self.end - self.start < at_least {
            self.refill(at_least)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// Peeks at `at_least` bytes to guess a format, and defers any error. If the stream fails, this
    /// returns the bytes before the failure and a later read returns the error, so that no earlier
    /// record is lost.
    pub fn sniff(&mut self, at_least: usize) -> &[u8] {
        if let Err(error) = self.peek(at_least) {
            self.failure = Some(error);
        }
        &self.buffer[self.start..self.end]
    }

    /// Consumes and returns `length` bytes that were peeked at.
    #[inline]
    pub fn advance(&mut self, length: usize) -> &[u8] {
        self.start += length;
        &self.buffer[self.start - length..self.start]
    }

    #[cold]
    fn refill(&mut self, at_least: usize) -> io::Result<()> {
        if let Some(error) = self.failure.take() {
            return Err(error);
        }
        // The first read takes one page only, because a file that will be mapped is read just for its magic bytes.
        let capacity = if self.buffer.is_empty() && at_least <= PAGE { PAGE } else { CAPACITY };
        self.buffer.resize(capacity + 2 * PAGE, 0);
        let page = PAGE + self.buffer.as_ptr().addr().wrapping_neg() % PAGE;
        // Up to a page of unread bytes moves to just before `page`. A longer look-ahead stays in place, and grows.
        if self.end - self.start <= PAGE {
            let start = page - (self.end - self.start);
            self.buffer.copy_within(self.start..self.end, start);
            (self.start, self.end) = (start, page);
        }
        while self.end - self.start < at_least && !self.has_ended {
            let count = self.inner.read(&mut self.buffer[self.end..page + capacity])?;
            self.end += count;
            self.has_ended = count == 0;
        }
        Ok(())
    }
}

impl BufRead for Reader {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, length: usize) {
        self.start += length;
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// A reader that fails beyond `max_size` bytes, where [`io::Take`] would pretend that the stream had
/// ended.
pub struct Capped<R> {
    inner: R,
    max_size: u64,
    size: u64,
}

impl<R> Capped<R> {
    pub fn new(inner: R, max_size: u64) -> Self {
        Self { inner, max_size, size: 0 }
    }
}

pub fn too_large(max_size: u64) -> io::Error {
    io::Error::other(format!("more than {max_size} bytes; raise --max-size to read on"))
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.size += count as u64;
        if self.size > self.max_size { Err(too_large(self.max_size)) } else { Ok(count) }
    }
}
