//! Opening an input: detect compression, then memory-map a plain file or read anything else as a
//! stream.

use std::fs::{File, Metadata};
use std::io::{self, BufRead, Cursor, ErrorKind, IsTerminal, Read, Seek, Write};
use std::path::Path;

use anyhow::Result;

use super::{Bytes, Spool};
use crate::system::compression::Compression;
use crate::system::mapping::{Mapping, ensure_unchanged};
use crate::system::reader::{Capped, Reader};
use crate::terminal::progress;

/// A plain file of this size may take long enough for a progress bar.
const LARGE: u64 = 8 << 20;

/// When to decompress an input that begins with the magic number of a compressed format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decompress {
    Never,
    /// Only if the file's extension names the same format.
    ByNameAndMagic,
    ByMagic,
}

/// An opened input. Stream it through `reader`, or get it as one slice from [`Self::into_bytes`].
pub struct Content {
    pub reader: Reader,
    pub decompressed: Option<Compression>,
    /// The file behind `reader` and its name, if it can be mapped instead: regular, uncompressed and read from its
    /// start.
    plain: Option<(File, String)>,
}

impl Content {
    pub fn literal(bytes: Vec<u8>) -> Self {
        Self { reader: Reader::new(Cursor::new(bytes)), decompressed: None, plain: None }
    }

    pub fn stdin(decompress: Decompress, max_size: u64) -> Result<Self> {
        #[cfg(unix)]
        let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?;
        #[cfg(windows)]
        let handle =
            std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned()?;
        Self::new(handle.into(), Path::new("stdin"), decompress, max_size)
    }

    pub fn file(path: &Path, decompress: Decompress, max_size: u64) -> Result<Self> {
        Self::new(File::open(path)?, path, decompress, max_size)
    }

    fn new(mut file: File, path: &Path, decompress: Decompress, max_size: u64) -> Result<Self> {
        // Files under /proc report a size of 0 and are really streams. Windows' devices report nothing.
        let opened = file.metadata().ok().filter(|opened| opened.is_file() && opened.len() > 0);
        let size = opened.as_ref().map(Metadata::len);
        let is_at_start = size.is_some() && file.stream_position()? == 0;

        let metered = MeteredFile { file: file.try_clone()?, opened };
        let mut reader = match size {
            Some(_) => Reader::new(metered),
            None => Reader::new(Capped::new(metered, max_size)),
        };
        if size.map_or(!file.is_terminal(), |size| size >= LARGE) {
            progress::count_bytes(size);
            progress::expect_a_wait();
        }
        let decompressed = decompress.detect(&mut reader, Compression::of_name(path))?;
        if let Some(format) = decompressed {
            progress::expect_a_wait();
            reader = Reader::new(Capped::new(format.decoder(reader)?, max_size));
        }
        let plain =
            (is_at_start && decompressed.is_none()).then(|| (file, path.display().to_string()));
        Ok(Self { reader, decompressed, plain })
    }

    /// The input as one slice of at most `enough` bytes. A plain file is mapped, and a stream is
    /// spooled.
    pub fn into_bytes(self, enough: u64) -> Result<Bytes> {
        let mapped = self.plain.map(|(file, name)| Mapping::of_input(file, &name, enough));
        let bytes = match mapped {
            Some(Ok(mapping)) => Bytes::Mapped(mapping),
            // Spooling would not help: the copy could not be mapped either.
            Some(Err(error)) if error.kind() == ErrorKind::OutOfMemory => return Err(error.into()),
            _ => {
                let (mut reader, mut spool) = (self.reader.take(enough), Spool::default());
                while let count @ 1.. = spool.write(reader.fill_buf()?)? {
                    reader.consume(count);
                }
                spool.finish()?
            }
        };
        progress::stop_counting_bytes();
        Ok(bytes)
    }
}

impl Decompress {
    /// The format to decompress `reader` from, if any. `named` is the format that its extension names.
    fn detect(
        self,
        reader: &mut Reader,
        named: Option<Compression>,
    ) -> io::Result<Option<Compression>> {
        if self == Self::Never {
            return Ok(None);
        }
        let head = reader.peek(Compression::MAGIC_LENGTH)?;
        // A named file counts even if it ends within its magic bytes, so that the decoder reports the damage.
        let by_name = named.filter(|format| format.may_begin_with(head));
        let found = by_name.or(Compression::of_magic(head));
        Ok(found.filter(|&found| self == Self::ByMagic || Some(found) == named))
    }
}

/// A file whose reads advance the progress line, and fail at its end if it has changed since it was `opened`.
struct MeteredFile {
    file: File,
    opened: Option<Metadata>,
}

impl Read for MeteredFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        progress::advance(count as u64);
        if let (0, Some(opened)) = (count, &self.opened) {
            ensure_unchanged(&self.file, opened)?;
        }
        Ok(count)
    }
}
