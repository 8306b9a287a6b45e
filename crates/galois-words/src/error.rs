//! The one error type of the library.

use std::{fmt, io};

/// Why a function of this library has failed.
///
/// ```
/// use galois_words::{Config, Error, Order, bwt::Form};
///
/// let transform = |memory| {
///     Config { memory, ..Config::default() }.transform(Order::Alternating, Form::Plain, b"banana")
/// };
/// let Err(Error::OutOfMemory { memory, .. }) = transform(10) else { panic!() };
/// assert!(transform(memory).is_ok());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The job does not fit [`Config::memory`](crate::Config::memory), or an allocation has failed.
    OutOfMemory {
        /// A value of [`Config::memory`](crate::Config::memory) with which the job succeeds.
        /// More memory can be much faster.
        memory: usize,
        /// The bytes of [scratch space](crate::Scratch) that the job needs beside that memory.
        temporary: usize,
        /// Whether `memory` is a generous estimate. The size of a grammar or of a run-length index is not
        /// known before it is built.
        is_estimate: bool,
    },
    /// The input has more symbols than the job takes.
    TooLong {
        /// The most symbols that the job takes.
        limit: usize,
    },
    /// An argument is invalid, or contradicts another. The text says how.
    Invalid(&'static str),
    /// An image of a morphism holds this letter, which has no rule.
    NoRule(char),
    /// The row that an inverse was given is not a row of the BWT.
    RowOutOfRange,
    /// No word has the last column that an inverse was given.
    NotATransform,
    /// A search or a grammar is too large to compute, in any amount of memory. The text says why.
    TooLarge(&'static str),
    /// The file is in another format.
    ForeignFile {
        /// The command of the program `galois` that writes the expected format.
        command: &'static str,
    },
    /// A later release wrote the file.
    NewerFile {
        /// The format version of the file.
        version: u16,
        /// The latest version that this release reads.
        known: u16,
    },
    /// The file is truncated or damaged. The text says how.
    Damaged(Box<str>),
    /// [`Scratch::reserve`](crate::Scratch::reserve) has failed with this kind of error and this message.
    Scratch(io::ErrorKind, Box<str>),
}

impl Error {
    /// The error for a job, or an allocation, that needs `memory` bytes and no scratch space.
    pub(crate) fn needing(memory: usize) -> Self {
        Self::OutOfMemory { memory, temporary: 0, is_estimate: false }
    }

    /// Like [`Self::needing`], for an estimate.
    pub(crate) fn needing_about(memory: usize) -> Self {
        Self::OutOfMemory { memory, temporary: 0, is_estimate: true }
    }

    pub(crate) fn is_out_of_memory(&self) -> bool {
        matches!(self, Self::OutOfMemory { .. })
    }

    /// Replaces a lack of memory by the `refusal` of the whole job. A failed allocation knows only its own size.
    pub(crate) fn or_refusal(self, refusal: impl FnOnce() -> Self) -> Self {
        if self.is_out_of_memory() { refusal() } else { self }
    }

    #[cold]
    pub(crate) fn damaged(cause: impl fmt::Display) -> Self {
        Self::Damaged(format!("damaged: {cause}").into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfMemory { memory, temporary, is_estimate } => {
                let estimated = if *is_estimate { "an estimated " } else { "" };
                write!(formatter, "out of memory: the work needs {estimated}{memory} bytes")?;
                if *temporary > 0 {
                    write!(formatter, ", and {temporary} bytes of scratch space")?;
                }
                Ok(())
            }
            Self::TooLong { limit } => {
                write!(formatter, "longer than {limit} symbols, the most that this job takes")
            }
            Self::NoRule(letter) => write!(formatter, "the morphism has no rule for {letter:?}"),
            Self::RowOutOfRange => formatter.write_str("the row is beyond the end of the BWT"),
            Self::NotATransform => write!(formatter, "no word has this last column in this order"),
            Self::ForeignFile { command } => write!(formatter, "not written by `galois {command}`"),
            Self::NewerFile { version, known } => write!(
                formatter,
                "format version {version} is newer than this program, which reads version {known}; upgrade galois"
            ),
            Self::Invalid(text) | Self::TooLarge(text) => formatter.write_str(text),
            Self::Damaged(text) | Self::Scratch(_, text) => formatter.write_str(text),
        }
    }
}

impl std::error::Error for Error {}
