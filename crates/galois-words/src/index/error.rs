//! What can go wrong with an index.

use std::collections::TryReserveError;
use std::fmt;

use crate::bwt;
use crate::cost::ALTERNATING_BWT;

/// Why an index could not be built or opened, or a pattern not be searched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The text is longer than [`bwt::MAX_LENGTH`], and so can only be indexed in external memory, by
    /// [`Builder::in_blocks`](super::Builder::in_blocks).
    TooLong,
    /// The working arrays, or the list of occurrences, could not be allocated.
    OutOfMemory,
    /// The tables of the index contradict each other.
    Damaged,
    /// The pattern is empty.
    EmptyPattern,
    /// The pattern can cross the boundaries of factors in so many ways that the
    /// search would take minutes.
    TooManyCorrections,
    /// The plan or the least rotations were made for another text or other options, or the scratch space
    /// is too short.
    Mismatch,
    /// The options ask for a run-length index that is bijective or circular.
    RunLengthNeedsPlain,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::TooLong => return bwt::Error::TooLong.fmt(formatter),
            Self::OutOfMemory => return write!(formatter, "out of memory: building takes up to {ALTERNATING_BWT} bytes per input byte and the tables of the index, and locating takes 8 bytes per occurrence"),
            Self::Damaged => "damaged: the tables of the index contradict each other",
            Self::EmptyPattern => "the pattern is empty",
            Self::TooManyCorrections => "the pattern crosses so many factors that the search would take minutes; use a shorter one, or an index that is not bijective",
            Self::Mismatch => "the plan, the scratch space or the least rotations belong to another index",
            Self::RunLengthNeedsPlain => "a run-length index can be neither bijective nor circular",
        })
    }
}

impl std::error::Error for Error {}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

/// Converts the error of a forward transform, which is one of `TooLong`,
/// `WrongLength` and `OutOfMemory`.
impl From<bwt::Error> for Error {
    fn from(error: bwt::Error) -> Self {
        match error {
            bwt::Error::TooLong => Self::TooLong,
            bwt::Error::WrongLength => Self::Mismatch,
            _ => Self::OutOfMemory,
        }
    }
}
