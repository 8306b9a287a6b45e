//! The frame that all stored files share: the transform container in `container.rs`, and the index
//! file in `index/file.rs`.
//!
//! Each file begins with a magic number of 8 bytes, a version of 2 bytes, and a byte each for the
//! order and the form of its transform.

use std::cmp::Ordering::{Equal, Greater, Less};

use crate::form::Form;
use crate::{Error, Order};

/// What tells one kind of stored file from the others.
pub(crate) struct Format {
    pub magic: &'static [u8; 8],
    pub latest_version: u16,
    /// The command of `galois` that writes such a file, for error messages.
    pub command: &'static str,
}

impl Format {
    /// The first bytes of a file: the magic number, the version, the order and the form.
    pub fn begin(&self, version: u16, order: Order, form: Form) -> Vec<u8> {
        let transform = [order == Order::Lexicographic, form == Form::Bijective].map(u8::from);
        [&self.magic[..], &version.to_le_bytes(), &transform].concat()
    }

    /// Checks the magic number and the version, and moves `rest` past them.
    pub fn take_version(&self, rest: &mut &[u8]) -> Result<u16, Error> {
        let magic = &rest[..rest.len().min(self.magic.len())];
        if magic.is_empty() || !self.magic.starts_with(magic) {
            return Err(Error::ForeignFile { command: self.command });
        }
        take::<8>(rest)?;
        match u16::from_le_bytes(take(rest)?) {
            0 => Err(Error::damaged("there is no format version 0")),
            version if version <= self.latest_version => Ok(version),
            version => Err(Error::NewerFile { version, known: self.latest_version }),
        }
    }
}

/// Decodes the two bytes after the version.
pub(crate) fn order_and_form(bytes: [u8; 2]) -> Result<(Order, Form), Error> {
    let order = [Order::Alternating, Order::Lexicographic].get(usize::from(bytes[0]));
    let form = [Form::Plain, Form::Bijective].get(usize::from(bytes[1]));
    let known = order.copied().zip(form.copied());
    known.ok_or_else(|| Error::damaged("the header names no known transform"))
}

/// Splits a header field of `N` bytes off the front of `rest`.
pub(crate) fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N], Error> {
    let truncated = || Error::Damaged("truncated: it ends inside the header".into());
    let (field, after) = rest.split_first_chunk().ok_or_else(truncated)?;
    *rest = after;
    Ok(*field)
}

/// Checks that `bytes` have the size that the header states. If they are too few, the message begins
/// with `if_short`.
pub(crate) fn check_size(bytes: &[u8], expected: u128, if_short: &str) -> Result<(), Error> {
    let found = bytes.len() as u128;
    let message = match found.cmp(&expected) {
        Equal => return Ok(()),
        Less => format!("{if_short}: it holds {found} of {expected} bytes"),
        Greater => format!("damaged: it holds {found} bytes where the header says {expected}"),
    };
    Err(Error::Damaged(message.into()))
}
