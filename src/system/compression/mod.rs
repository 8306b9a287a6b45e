//! Recognizing, reading and writing the compressed formats gzip, bzip2, xz and zstd.

mod bgzf;
mod compress;
mod decompress;

use std::path::Path;

use derive_more::Display;
use serde::Serialize;

pub use compress::Compressor;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, Serialize)]
#[display(rename_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    pub const MAGIC_LENGTH: usize = 10;

    pub fn of_name(path: &Path) -> Option<Self> {
        match &*path.extension()?.to_string_lossy().to_ascii_lowercase() {
            "gz" | "gzip" | "bgz" | "bgzf" => Some(Self::Gzip),
            "bz2" | "bzip2" => Some(Self::Bzip2),
            "xz" => Some(Self::Xz),
            "zst" | "zstd" => Some(Self::Zstd),
            _ => None,
        }
    }

    pub fn of_magic(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            // A text could begin with `BZh9`, so the mark of a first block or of the stream's end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
                if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
            {
                Some(Self::Bzip2)
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // The second pattern is a skippable frame, with which parallel compressors begin a file.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// Whether `bytes` agree with the first bytes of this format, as far as they go.
    pub fn may_begin_with(self, bytes: &[u8]) -> bool {
        let magic: &[u8] = match self {
            Self::Gzip => b"\x1f\x8b",
            Self::Bzip2 => b"BZh",
            Self::Xz => b"\xfd7zXZ\0",
            Self::Zstd => b"\x28\xb5\x2f\xfd",
        };
        bytes.starts_with(magic) || magic.starts_with(bytes)
    }
}

/// The extension of `path` in lower case, or an empty string. A compression suffix is skipped: `a.csv.gz` has
/// `csv`.
pub fn inner_extension(path: &Path) -> String {
    let path =
        if Compression::of_name(path).is_some() { path.with_extension("") } else { path.into() };
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
