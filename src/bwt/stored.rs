//! What the container and the index file share: their first bytes, and what can be wrong with them.

use std::fmt;

use super::{Error, Form};
use crate::Order;

/// Why stored bytes could not be opened.
///
/// ```
/// use galois_words::{FileError, bwt::container};
///
/// assert!(matches!(container::restore(b"banana"), Err(FileError::Foreign { .. })));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    /// They are in another format.
    Foreign {
        /// The command of `galois` that writes the expected one.
        command: &'static str,
    },
    /// A later release wrote them.
    Newer {
        /// Their format version.
        version: u16,
        /// The latest that this release reads.
        known: u16,
    },
    /// They are truncated or damaged, as the sentence says.
    Damaged(String),
    /// They are too many for the inverse, or for the memory.
    TooLarge(Error),
}

impl FileError {
    pub(crate) fn damaged(cause: impl fmt::Display) -> Self {
        Self::Damaged(format!("damaged: {cause}"))
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Foreign { command } => write!(formatter, "not written by `galois {command}`"),
            Self::Newer { version, known } => write!(
                formatter,
                "format version {version} is newer than this program, which reads version {known}; upgrade galois"
            ),
            Self::Damaged(sentence) => formatter.write_str(sentence),
            Self::TooLarge(error) => error.fmt(formatter),
        }
    }
}

impl std::error::Error for FileError {}

impl From<Error> for FileError {
    fn from(error: Error) -> Self {
        match error {
            Error::NotATransform | Error::RowOutOfRange => Self::damaged(error),
            _ => Self::TooLarge(error),
        }
    }
}

/// Each format begins with a magic number, a version, an order and a form.
pub(crate) struct Format {
    pub magic: &'static [u8; 8],
    pub latest_version: u16,
    pub command: &'static str,
}

impl Format {
    pub fn begin(&self, version: u16, order: Order, form: Form) -> Vec<u8> {
        let transform =
            [u8::from(order == Order::Lexicographic), u8::from(form == Form::Bijective)];
        [&self.magic[..], &version.to_le_bytes(), &transform].concat()
    }

    /// Checks the magic number and the version, and moves `rest` past them.
    pub fn take_version(&self, rest: &mut &[u8]) -> Result<u16, FileError> {
        let magic = &rest[..rest.len().min(self.magic.len())];
        if magic.is_empty() || !self.magic.starts_with(magic) {
            return Err(FileError::Foreign { command: self.command });
        }
        take::<8>(rest)?;
        match u16::from_le_bytes(take(rest)?) {
            0 => Err(FileError::damaged("there is no format version 0")),
            version if version <= self.latest_version => Ok(version),
            version => Err(FileError::Newer { version, known: self.latest_version }),
        }
    }
}

/// What the two bytes after the version stand for.
pub(crate) fn order_and_form(bytes: [u8; 2]) -> Result<(Order, Form), FileError> {
    let order = [Order::Alternating, Order::Lexicographic].get(usize::from(bytes[0]));
    let form = [Form::Plain, Form::Bijective].get(usize::from(bytes[1]));
    match (order, form) {
        (Some(&order), Some(&form)) => Ok((order, form)),
        _ => Err(FileError::damaged("the header names no known transform")),
    }
}

pub(crate) fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N], FileError> {
    let Some((field, after)) = rest.split_first_chunk() else {
        return Err(FileError::Damaged("truncated: it ends inside the header".into()));
    };
    *rest = after;
    Ok(*field)
}

/// Checks the size that a header calls for. `if_short` is what too few bytes mean in this format.
pub(crate) fn check_size(bytes: &[u8], expected: u128, if_short: &str) -> Result<(), FileError> {
    let found = bytes.len() as u128;
    if found < expected {
        return Err(FileError::Damaged(format!(
            "{if_short}: it holds {found} of {expected} bytes"
        )));
    }
    if found > expected {
        return Err(FileError::damaged(format!(
            "it holds {found} bytes where the header says {expected}"
        )));
    }
    Ok(())
}
