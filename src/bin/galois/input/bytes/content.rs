//! Opening an input: detect compression, then memory-map a plain file or read anything else as a
//! stream.

use std::fs::File;
use std::io::{self, BufRead, Cursor, ErrorKind, IsTerminal, Read, Seek, Write};
use std::path::Path;

use anyhow::Result;

use super::{Bytes, Spool};
use crate::system::compression::Compression;
use crate::system::mapping::{Mapping, ensure_length};
use crate::system::reader::{Capped, Reader};
use crate::terminal::progress;

/// A plain file of this size may take long enough for a progress bar.
const LARGE: u64 = 8 << 20;
/// Enough for compressed data to show that it is not text.
const TEXT_SAMPLE: usize = 4096;

/// When to decompress an input that begins with the magic number of a compressed format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decompress {
    Never,
    /// Only if the file's extension names the same format, since a raw word may begin with any bytes.
    ByName,
    /// If the extension names the same format, or the first bytes are not valid UTF-8.
    UnlessText,
    Always,
}

/// An opened input. Stream it through `reader`, or get it as one slice from [`Self::into_bytes`].
pub struct Content {
    pub reader: Reader,
    pub decompressed: Option<Compression>,
    /// The file behind `reader`, if it can be mapped instead: regular, uncompressed and read from its
    /// start.
    plain: Option<PlainFile>,
}

struct PlainFile {
    file: File,
    name: String,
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
        let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
        let size = metadata.map(|metadata| metadata.len()).filter(|&size| size > 0);
        let is_at_start = size.is_some() && file.stream_position()? == 0;
        progress::count_bytes(size);

        let metered = MeteredFile { file: file.try_clone()?, size };
        let mut reader = match size {
            Some(_) => Reader::new(metered),
            None => Reader::new(Capped::new(metered, max_size)),
        };
        if size.map_or(!file.is_terminal(), |size| size >= LARGE) {
            progress::expect_a_wait();
        }
        let decompressed = decompress.detect(&mut reader, Compression::of_name(path))?;
        if let Some(format) = decompressed {
            progress::expect_a_wait();
            reader = Reader::new(Capped::new(format.decoder(reader)?, max_size));
        }
        let plain = (is_at_start && decompressed.is_none())
            .then(|| PlainFile { file, name: path.display().to_string() });
        Ok(Self { reader, decompressed, plain })
    }

    /// The input as one slice of at most `enough` bytes. A plain file is mapped, and a stream is
    /// spooled.
    pub fn into_bytes(self, enough: u64) -> Result<Bytes> {
        let mapped = self.plain.map(|plain| Mapping::of_input(plain.file, &plain.name, enough));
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
        if self == Self::Never || (self == Self::ByName && named.is_none()) {
            return Ok(None);
        }
        let head = reader.peek(Compression::MAGIC_LENGTH)?;
        if let Some(format) = named
            && format.is_truncated_magic(head)
        {
            return Err(io::Error::other(format!(
                "truncated {format} data: the file is empty, or nearly so"
            )));
        }
        let Some(found) = Compression::of_magic(head) else { return Ok(None) };
        let is_binary =
            |sample| str::from_utf8(sample).is_err_and(|error| error.error_len().is_some());
        let is_compressed = Some(found) == named
            || self == Self::Always
            || self == Self::UnlessText && is_binary(reader.peek(TEXT_SAMPLE)?);
        Ok(is_compressed.then_some(found))
    }
}

/// A file whose reads advance the progress line, and fail at its end if it has shrunk below `size`.
struct MeteredFile {
    file: File,
    size: Option<u64>,
}

impl Read for MeteredFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        progress::advance(count as u64);
        if let (0, Some(size)) = (count, self.size) {
            ensure_length(&self.file, size)?;
        }
        Ok(count)
    }
}
