//! An opened input, which is mapped where it can be and streamed where it cannot.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read, Seek};
use std::path::Path;

use anyhow::Result;

use super::mapping::Mapping;
use super::{Bytes, Compression, Spool};
use crate::progress;

/// A plain file of this size may take long enough for a progress bar.
const LARGE: u64 = 8 << 20;

pub struct Content {
    pub reader: Box<dyn Read>,
    pub decompressed: Option<Compression>,
    /// The same bytes as `reader`, if they are a whole plain file.
    plain: Option<PlainFile>,
}

struct PlainFile {
    file: File,
    name: String,
}

impl Content {
    pub fn literal(bytes: Vec<u8>) -> Self {
        Self { reader: Box::new(Cursor::new(bytes)), decompressed: None, plain: None }
    }

    pub fn stdin(max_size: u64) -> Result<Self> {
        #[cfg(unix)]
        let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?;
        #[cfg(windows)]
        let handle =
            std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned()?;
        Self::new(handle.into(), "stdin".into(), None, max_size)
    }

    /// Unpacks the file if its magic bytes agree with `compression`.
    pub fn file(path: &Path, compression: Option<Compression>, max_size: u64) -> Result<Self> {
        Self::new(File::open(path)?, path.display().to_string(), compression, max_size)
    }

    fn new(
        mut file: File,
        name: String,
        compression: Option<Compression>,
        max_size: u64,
    ) -> Result<Self> {
        let metadata = file.metadata()?;
        // Files under /proc report a size of 0 and are really streams.
        let has_size = metadata.is_file() && metadata.len() > 0;
        let is_at_start = has_size && file.stream_position()? == 0;
        if (!has_size && !file.is_terminal()) || metadata.len() >= LARGE || compression.is_some() {
            progress::expect_a_wait();
        }

        let mut magic = Vec::new();
        if compression.is_some() {
            (&file).take(Compression::MAGIC_LENGTH).read_to_end(&mut magic)?;
        }
        let decompressed =
            compression.filter(|&named| Compression::of_magic(&magic) == Some(named));
        let raw = Cursor::new(magic).chain(file.try_clone()?);
        let reader: Box<dyn Read> = match decompressed {
            Some(compression) => Box::new(Capped::new(compression.decoder(raw)?, max_size)),
            None if has_size => Box::new(raw),
            None => Box::new(Capped::new(raw, max_size)),
        };
        let plain = (is_at_start && decompressed.is_none()).then_some(PlainFile { file, name });
        Ok(Self { reader, decompressed, plain })
    }

    /// All bytes, or at least the first `enough` of them.
    pub fn into_bytes(self, enough: u64) -> Result<Bytes> {
        if let Some(PlainFile { file, name }) = self.plain
            && let Ok(mapping) = Mapping::of_input(file, &name)
        {
            return Ok(Bytes::Mapped(mapping));
        }
        let mut spool = Spool::default();
        let mut reader = io::BufReader::with_capacity(1 << 16, self.reader.take(enough));
        io::copy(&mut reader, &mut spool)?;
        Ok(spool.finish()?)
    }
}

/// A reader that fails, where `Take` would pretend that the stream had ended.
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

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.size += count as u64;
        if self.size > self.max_size {
            return Err(io::Error::other(format!(
                "more than {} bytes; raise --max-size to read on",
                self.max_size
            )));
        }
        Ok(count)
    }
}
