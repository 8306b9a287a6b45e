//! Compressing output.
//!
//! The encoders write to a buffer in memory, never to the target, because they end their stream when
//! dropped. What a failed command leaves in a pipe must not pass for a complete file.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use bzip2::write::BzEncoder;
use liblzma::stream::{Check, Stream};
use liblzma::write::XzEncoder;

use super::Compression;
use super::bgzf::Bgzf;

/// The highest preset that fits under a data limit (`ulimit -d`) of 64 MiB.
const XZ_PRESET: u32 = 3;

pub enum Compressor {
    Gzip(Bgzf),
    Bzip2(BzEncoder<Vec<u8>>),
    Xz(XzEncoder<Vec<u8>>),
    Zstd(zstd::Encoder<'static, Vec<u8>>),
}

impl Compressor {
    /// An encoder for `format`. Only gzip uses more than one of the `threads`.
    pub fn new(format: Compression, threads: NonZeroUsize) -> io::Result<Self> {
        Ok(match format {
            Compression::Gzip => Self::Gzip(Bgzf::new(threads)),
            Compression::Bzip2 => Self::Bzip2(BzEncoder::new(Vec::new(), Default::default())),
            Compression::Xz => {
                let stream = Stream::new_easy_encoder(XZ_PRESET, Check::Crc64)?;
                Self::Xz(XzEncoder::new_stream(Vec::new(), stream))
            }
            Compression::Zstd => {
                let mut encoder = zstd::Encoder::new(Vec::new(), zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Self::Zstd(encoder)
            }
        })
    }

    /// Compresses a prefix of `bytes` and returns its length, like [`Write::write`].
    pub fn compress(&mut self, bytes: &[u8], target: &mut dyn Write) -> io::Result<usize> {
        let (count, compressed) = match self {
            Self::Gzip(encoder) => (encoder.write(bytes)?, &mut encoder.compressed),
            Self::Bzip2(encoder) => (encoder.write(bytes)?, encoder.get_mut()),
            Self::Xz(encoder) => (encoder.write(bytes)?, encoder.get_mut()),
            Self::Zstd(encoder) => (encoder.write(bytes)?, encoder.get_mut()),
        };
        // The last byte is held back, or a failed command would leave whole gzip members.
        target.write_all(compressed.drain(..compressed.len().saturating_sub(1)).as_slice())?;
        Ok(count)
    }

    pub fn finish(self, target: &mut dyn Write) -> io::Result<()> {
        let compressed = match self {
            Self::Gzip(encoder) => encoder.finish(),
            Self::Bzip2(encoder) => encoder.finish(),
            Self::Xz(encoder) => encoder.finish(),
            Self::Zstd(encoder) => encoder.finish(),
        };
        target.write_all(&compressed?)
    }
}
