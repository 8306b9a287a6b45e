//! A copy of input bytes that is made only if the input file does not hold those very bytes.
//!
//! The words of a collection are gathered into one text, with a newline between any two. A plain file of
//! lines usually is that text already. The file itself is then mapped, and no temporary file is written.

use std::fs::File;
use std::io::{self, Write};

use super::spool::HEAP_LIMIT;
use super::{Bytes, Source, Spool};
use crate::system::mapping::Mapping;

/// Collects bytes like a [`Spool`], but only compares them as long as they equal the start of a file.
#[derive(Default)]
pub struct LazyCopy {
    /// The file, until a byte differs from it. From then on, `spool` holds all bytes.
    original: Option<Original>,
    spool: Spool,
}

struct Original {
    file: File,
    name: String,
    bytes: Mapping,
    /// The number of bytes that have been written, all of which equal those of the file.
    matched: usize,
}

impl LazyCopy {
    /// Compares with `source`, if that is a regular file and a copy of it would need a temporary file.
    pub fn of(source: &Source) -> Self {
        let open = || {
            let Source::File(path) = source else { return None };
            path.metadata().ok().filter(|file| file.is_file() && file.len() > HEAP_LIMIT as u64)?;
            let (file, name) = (File::open(path).ok()?, source.name().into_owned());
            let bytes = Mapping::of_input(file.try_clone().ok()?, &name, u64::MAX).ok()?;
            Some(Original { file, name, bytes, matched: 0 })
        };
        Self { original: open(), spool: Spool::default() }
    }

    #[inline]
    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        if let Some(original) = &mut self.original {
            if original.bytes[original.matched..].starts_with(bytes) {
                original.matched += bytes.len();
                return Ok(());
            }
            self.spool.write_all(&original.bytes[..original.matched])?;
            original.bytes.ensure_unchanged()?;
            self.original = None;
        }
        self.spool.write_all(bytes)
    }

    /// All bytes that were appended. They may lie in the input file, so call [`Bytes::ensure_unchanged`]
    /// after reading them.
    pub fn finish(self) -> io::Result<Bytes> {
        let Some(Original { file, name, bytes, matched }) = self.original else {
            return self.spool.finish();
        };
        bytes.ensure_unchanged()?;
        drop(bytes);
        Mapping::of_input(file, &name, matched as u64).map(Bytes::Mapped)
    }
}
