//! Recognizing, reading and writing the compressed formats gzip, bzip2, xz and zstd.

mod bgzf;
mod compress;
mod decompress;

use std::fmt;
use std::path::Path;

use serde::Serialize;

pub use compress::Compressor;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    pub const MAGIC_LENGTH: usize = 6;

    pub fn of_name(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        [Self::Gzip, Self::Bzip2, Self::Xz, Self::Zstd].into_iter().find(|format| {
            format.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    }

    pub fn of_magic(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h'] | [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // The second pattern is a skippable frame, with which parallel compressors begin a file.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// Whether a file that holds only `bytes` ends before its magic number does.
    pub fn is_truncated_magic(self, bytes: &[u8]) -> bool {
        let magic: &[u8] = match self {
            Self::Gzip => b"\x1f\x8b",
            Self::Bzip2 => b"BZh",
            Self::Xz => b"\xfd7zXZ\0",
            Self::Zstd => b"\x28\xb5\x2f\xfd",
        };
        bytes.len() < magic.len() && magic.starts_with(bytes)
    }

    /// The file extensions of this format, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Gzip => &["gz", "gzip", "bgz", "bgzf"],
            Self::Bzip2 => &["bz2", "bzip2"],
            Self::Xz => &["xz"],
            Self::Zstd => &["zst", "zstd"],
        }
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(formatter)
    }
}
