//! The file that `bwt` writes and `unbwt` reads. `docs/bwt.md` gives the layout.

use anyhow::{Context, Result, bail, ensure};
use galois_words::bwt::{self, Transform};

use crate::args::Kind;

pub const MAGIC: &[u8; 8] = b"\x89GALOIS\n";
const VERSION: u16 = 1;
pub const HEADER_LENGTH: usize = 36;

/// One of the four transforms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub kind: Kind,
    pub is_bijective: bool,
}

impl Variant {
    pub fn name(self) -> &'static str {
        match (self.kind, self.is_bijective) {
            (Kind::Galois, false) => "Galois transform",
            (Kind::Galois, true) => "bijective Galois transform",
            (Kind::Lyndon, false) => "Lyndon transform",
            (Kind::Lyndon, true) => "bijective Lyndon transform",
        }
    }

    /// A bijective transform needs no row, and gets row 0.
    pub fn transform(self, text: &[u8]) -> Result<Transform, bwt::Error> {
        if self.is_bijective {
            Ok(Transform { column: bwt::bijective_transform(self.kind.order(), text)?, row: 0 })
        } else {
            bwt::transform(self.kind.order(), text)
        }
    }

    pub fn invert(self, column: &[u8], row: u64) -> Result<Vec<u8>, bwt::Error> {
        if self.is_bijective {
            bwt::bijective_invert(self.kind.order(), column)
        } else {
            bwt::invert(self.kind.order(), column, row.try_into().unwrap_or(usize::MAX))
        }
    }
}

/// What precedes the last column of `original`.
pub fn header(variant: Variant, original: &[u8], row: usize) -> Vec<u8> {
    let mut header = MAGIC.to_vec();
    header.extend(VERSION.to_le_bytes());
    header.extend([u8::from(variant.kind == Kind::Lyndon), u8::from(variant.is_bijective)]);
    header.extend((original.len() as u64).to_le_bytes());
    header.extend((row as u64).to_le_bytes());
    header.extend(crc32fast::hash(original).to_le_bytes());
    header.extend(crc32fast::hash(&header).to_le_bytes());
    header
}

/// The original of a container. Nothing is allocated until the header agrees with the file.
pub fn restore(file: &[u8]) -> Result<Vec<u8>> {
    let stranger = "not written by `galois bwt`; for a bare last column use --raw or --extended";
    let mut rest = after_version(file, MAGIC, VERSION, stranger)?;
    let transform = take(&mut rest)?;
    let length = u64::from_le_bytes(take(&mut rest)?);
    let row = u64::from_le_bytes(take(&mut rest)?);
    let checksum = u32::from_le_bytes(take(&mut rest)?);
    let header_checksum = u32::from_le_bytes(take(&mut rest)?);
    ensure!(
        header_checksum == crc32fast::hash(&file[..HEADER_LENGTH - 4]),
        "damaged: the header does not match its checksum"
    );
    let [order @ 0..=1, bijective @ 0..=1] = transform else {
        bail!("damaged: the header names no known transform");
    };
    let found = rest.len() as u64;
    ensure!(found >= length, "truncated: it holds {found} of {length} bytes");
    ensure!(found == length, "damaged: it holds {found} bytes where the header says {length}");

    let variant = Variant {
        kind: if order == 1 { Kind::Lyndon } else { Kind::Galois },
        is_bijective: bijective == 1,
    };
    let original = match variant.invert(rest, row) {
        Err(error @ (bwt::Error::NotATransform | bwt::Error::RowOutOfRange)) => {
            bail!("damaged: {error}")
        }
        result => result?,
    };
    ensure!(
        crc32fast::hash(&original) == checksum,
        "damaged: the restored bytes do not match their checksum"
    );
    Ok(original)
}

/// Checks the magic number and the version with which each of our formats begins.
pub fn after_version<'a>(
    file: &'a [u8],
    magic: &[u8],
    known: u16,
    stranger: &str,
) -> Result<&'a [u8]> {
    ensure!(
        !file.is_empty() && magic.starts_with(&file[..file.len().min(magic.len())]),
        "{stranger}"
    );
    let mut rest = file.get(magic.len()..).unwrap_or_default();
    let version = u16::from_le_bytes(take(&mut rest)?);
    ensure!(
        version <= known,
        "format version {version} is newer than this program, which reads version {known}; upgrade galois"
    );
    ensure!(version > 0, "damaged: there is no format version 0");
    Ok(rest)
}

pub fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N]> {
    let (field, after) =
        rest.split_first_chunk().context("truncated: it ends inside the header")?;
    *rest = after;
    Ok(*field)
}
