//! The transform container, which `galois bwt` writes: a header, and then the last column of the BWT.
//! `docs/internals/formats.md` gives the layout.
//!
//! ```
//! use galois_words::{Order, bwt, bwt::Form, container::Header};
//!
//! let transform = bwt::transform(Order::Alternating, Form::Plain, b"banana")?;
//! let header = Header::new(Order::Alternating, Form::Plain, b"banana", transform.row);
//! let file = [header.to_bytes(), transform.column].concat();
//!
//! let (header, column) = Header::read(&file)?;
//! let text = bwt::invert(header.order, header.form, column, header.row)?;
//! header.verify(&text)?;
//! assert_eq!(text, b"banana");
//! # Ok::<(), galois_words::Error>(())
//! ```

use crate::bwt::Restored;
use crate::form::Form;
use crate::stored::{Format, check_size, order_and_form, take};
use crate::{Error, Order};

const FORMAT: Format = Format { magic: b"\x89GALOIS\n", latest_version: 1, command: "bwt" };

/// The header of a container: which transform follows, and the length and checksum of the original text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// The order in which rotations were sorted.
    pub order: Order,
    /// Whether the transform is plain or bijective.
    pub form: Form,
    /// The row that holds the original text; 0 in a bijective transform.
    pub row: usize,
    length: u64,
    checksum: u32,
}

impl Header {
    /// The size of a stored header, in bytes.
    const LENGTH: usize = 36;
    /// The first bytes of every container.
    pub const MAGIC: &[u8] = FORMAT.magic;

    /// The header for a transform of `original`.
    pub fn new(order: Order, form: Form, original: &[u8], row: usize) -> Self {
        let (length, checksum) = (original.len() as u64, crc32fast::hash(original));
        Self { order, form, row, length, checksum }
    }

    /// The bytes that a container begins with.
    pub fn to_bytes(self) -> Vec<u8> {
        let mut bytes = FORMAT.begin(FORMAT.latest_version, self.order, self.form);
        bytes.extend(self.length.to_le_bytes());
        bytes.extend((self.row as u64).to_le_bytes());
        bytes.extend(self.checksum.to_le_bytes());
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Splits a container into its header and its last column, after checking that the two agree.
    pub fn read(file: &[u8]) -> Result<(Self, &[u8]), Error> {
        let mut rest = file;
        FORMAT.take_version(&mut rest)?;
        let transform = take(&mut rest)?;
        let length = u64::from_le_bytes(take(&mut rest)?);
        let row = u64::from_le_bytes(take(&mut rest)?).try_into().unwrap_or(usize::MAX);
        let checksum = u32::from_le_bytes(take(&mut rest)?);
        if u32::from_le_bytes(take(&mut rest)?) != crc32fast::hash(&file[..Self::LENGTH - 4]) {
            return Err(Error::damaged("the header does not match its checksum"));
        }
        let (order, form) = order_and_form(transform)?;
        check_size(rest, length.into(), "truncated")?;
        let row = if form == Form::Bijective { 0 } else { row };
        Ok((Self { order, form, row, length, checksum }, rest))
    }

    /// Checks the text that an inverse has `restored` against the checksum of the original.
    pub fn verify(self, restored: &[u8]) -> Result<(), Error> {
        self.verify_checksum(crc32fast::hash(restored))
    }

    /// Like [`Self::verify`], for the result of [`Config::invert`](crate::Config::invert).
    pub fn verify_pieces(self, restored: &mut Restored) -> Result<(), Error> {
        let mut hasher = crc32fast::Hasher::new();
        restored.for_each_piece(|piece| {
            hasher.update(piece);
            Ok::<_, Error>(())
        })?;
        self.verify_checksum(hasher.finalize())
    }

    fn verify_checksum(self, checksum: u32) -> Result<(), Error> {
        if checksum != self.checksum {
            return Err(Error::damaged("the restored bytes do not match their checksum"));
        }
        Ok(())
    }
}
