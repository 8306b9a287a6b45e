//! What can be wrong with a stored file.

use std::fmt;

use crate::bwt::Error;

/// Why a transform container or an index file could not be opened.
///
/// ```
/// use galois_words::{FileError, bwt::container};
///
/// assert!(matches!(container::restore(b"banana"), Err(FileError::Foreign { .. })));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    /// The file is in another format.
    Foreign {
        /// The command of `galois` that writes the expected format.
        command: &'static str,
    },
    /// A later release wrote the file.
    Newer {
        /// The format version of the file.
        version: u16,
        /// The latest version that this release reads.
        known: u16,
    },
    /// The file is truncated or damaged. The string says how.
    Damaged(String),
    /// The transform is too long to be inverted in memory, or the memory ran out.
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
