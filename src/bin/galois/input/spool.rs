//! Bytes of any amount in little memory.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Deref;

use anyhow::Result;

use super::mapping::Mapping;
use crate::message;

/// The most that a spool keeps on the heap.
const HEAP_LIMIT: usize = 4 << 20;

pub enum Bytes {
    Heap(Vec<u8>),
    Mapped(Mapping),
}

impl Bytes {
    pub fn spooled(bytes: impl IntoIterator<Item = u8>) -> io::Result<Self> {
        let mut spool = Spool::default();
        let mut bytes = bytes.into_iter();
        loop {
            spool.buffer.extend(bytes.by_ref().take(HEAP_LIMIT));
            if spool.buffer.len() < HEAP_LIMIT {
                return spool.finish();
            }
            spool.spill()?;
        }
    }

    pub fn ensure_still_whole(&self) -> Result<()> {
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
#[derive(Default)]
pub struct Spool {
    buffer: Vec<u8>,
    file: Option<File>,
    spilled: u64,
}

impl Spool {
    pub fn size(&self) -> u64 {
        self.spilled + self.buffer.len() as u64
    }

    pub fn finish(mut self) -> io::Result<Bytes> {
        if self.file.is_some() {
            self.spill()?;
        }
        match self.file {
            Some(file) => Mapping::new(file).map(Bytes::Mapped).map_err(temporary_file_error),
            None => Ok(Bytes::Heap(self.buffer)),
        }
    }

    fn spill(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(tempfile::tempfile().map_err(temporary_file_error)?),
        };
        file.write_all(&self.buffer).map_err(temporary_file_error)?;
        self.spilled = self.size();
        self.buffer.clear();
        Ok(())
    }
}

fn temporary_file_error(error: io::Error) -> io::Error {
    let directory = std::env::temp_dir();
    io::Error::other(format!(
        "cannot keep a temporary file in {} (set TMPDIR): {}",
        directory.display(),
        message::describe(&error.into())
    ))
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.buffer.len() + bytes.len() > HEAP_LIMIT {
            self.spill()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
