//! The last column of a transform, in the form that its method has left it in.

use std::fmt;
use std::io::{self, Write};
use std::num::NonZeroUsize;

use crate::grammar::runs::RunColumn;
use crate::memory::{Space, untouched};
use crate::{Error, threads};

/// The last column of a BWT of bytes, from [`Config::transform`](crate::Config::transform) or
/// [`Config::extended`](crate::Config::extended).
///
/// The column can be longer than the memory limit, because it may be held as its runs or in the scratch
/// space. [`Self::write_to`] stays within the limit, and [`Self::into_vec`] need not.
pub struct Column(pub(super) Storage);

pub(super) enum Storage {
    Bytes(Space),
    /// The runs, and the threads that may write them out.
    Runs(RunColumn, NonZeroUsize),
}

/// Runs are written out in pieces of this many bytes.
const PIECE: usize = 256 << 10;

impl Column {
    pub(super) fn of_bytes(bytes: Vec<u8>) -> Self {
        Self(Storage::Bytes(Space::Heap(bytes)))
    }

    /// Writes the column, which is as long as the input. The inverse of a plain BWT also needs the row, which a
    /// [`Header`](crate::container::Header) can store before the column.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        self.for_each_piece(|piece| writer.write_all(piece))
    }

    /// Gives the column to `take`, in consecutive pieces, and stops at the first error.
    pub fn for_each_piece<E>(&self, mut take: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let runs = match &self.0 {
            Storage::Bytes(bytes) => return take(bytes),
            Storage::Runs(runs, _) => runs,
        };
        let length = runs.column_length();
        let mut buffer = vec![0; PIECE.min(length)];
        for offset in (0..length).step_by(PIECE) {
            let piece = &mut buffer[..PIECE.min(length - offset)];
            runs.read_at(offset, piece);
            take(piece)?;
        }
        Ok(())
    }

    /// The whole column in memory. If it was held as runs or in the scratch space, this allocates its length.
    pub fn into_vec(self) -> Result<Vec<u8>, Error> {
        /// The page faults of this many bytes are worth a thread.
        const SHARE: usize = 4 << 20;
        let (runs, threads) = match self.0 {
            Storage::Bytes(bytes) => return bytes.into_vec(),
            Storage::Runs(runs, threads) => (runs, threads),
        };
        let mut column = untouched(runs.column_length())?;
        let threads = threads.get().min(column.len() / SHARE);
        threads::for_each(threads, column.chunks_mut(SHARE).enumerate(), |(index, share)| {
            runs.read_at(index * SHARE, share);
        });
        Ok(column)
    }

    pub(crate) fn count_runs(&self) -> usize {
        match &self.0 {
            Storage::Bytes(bytes) => super::count_runs(bytes),
            Storage::Runs(runs, _) => runs.runs().len(),
        }
    }
}

impl fmt::Debug for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Column").finish_non_exhaustive()
    }
}
