//! A transform as a sequence of runs, which is how the grammar yields it.

use super::allowance::{Allowance, Growing};
use super::lists::Entry;
use super::positions::Positions;
use super::{Id, Stop, TERMINATOR};

/// The last column of a transform as its maximal runs of equal bytes, and the row of the input. Each run can
/// carry [`Positions`] for its rows.
#[derive(Default)]
pub(crate) struct RunColumn<P = ()> {
    /// Each run has its letter in the low [`LETTER_BITS`], and the offset of its end in the column in the other bits.
    runs: Growing<u64>,
    /// The positions of each run.
    pub positions: Growing<P>,
    /// The first row that holds the input itself; 0 unless the transform is plain.
    pub row: usize,
}

/// The bits of a byte, and one that marks the terminator.
const LETTER_BITS: u32 = TERMINATOR.ilog2() + 1;

fn end(run: u64) -> usize {
    (run >> LETTER_BITS) as usize
}

impl<P: Positions> RunColumn<P> {
    /// The byte and the length of each run. Their number is the usual measure *r*.
    pub fn runs(&self) -> impl ExactSizeIterator<Item = (u8, usize)> {
        let mut start = 0;
        let mut length = move |run| end(run) - std::mem::replace(&mut start, end(run));
        self.runs.iter().map(move |&run| (run as u8, length(run)))
    }

    /// The length of the column, which is that of the input.
    pub fn column_length(&self) -> usize {
        self.runs.last().copied().map_or(0, end)
    }

    /// Fills `piece` with the bytes of the column from `offset` on. Any part of `piece` beyond the end of
    /// the column stays as it is.
    pub fn read_at(&self, offset: usize, piece: &mut [u8]) {
        /// Most runs are short, and a fill of a fixed length is quicker than a call.
        const SHORT: usize = 32;
        let length = piece.len().min(self.column_length().saturating_sub(offset));
        let (piece, mut start) = (&mut piece[..length], 0);
        for &run in &self.runs[self.runs.partition_point(|&run| end(run) <= offset)..] {
            let end = (end(run) - offset).min(length);
            match piece[start..].first_chunk_mut() {
                Some(bytes) if end - start <= SHORT => *bytes = [run as u8; SHORT],
                _ => piece[start..end].fill(run as u8),
            }
            if end == length {
                break;
            }
            start = end;
        }
    }

    /// Makes the column show the terminator as this `byte`.
    pub fn spell_terminator(&mut self, byte: u8) {
        let terminators = self.runs.iter_mut().filter(|run| **run as Id & TERMINATOR != 0);
        terminators.for_each(|run| *run |= u64::from(byte));
    }

    /// The bytes that the runs have allocated.
    pub fn memory(&self) -> usize {
        self.runs.capacity() * size_of::<u64>() + self.positions.capacity() * size_of::<P>()
    }

    /// Appends the rows of an `entry` whose symbol is a letter. A marked entry begins with the row of the input.
    #[inline(always)]
    pub(super) fn push(&mut self, entry: Entry<P>, allowance: &mut Allowance) -> Result<(), Stop> {
        let Entry { symbol: letter, count, positions, .. } = entry;
        if entry.is_marked {
            self.row = self.column_length();
        }
        let run = ((self.column_length() + count) as u64) << LETTER_BITS | u64::from(letter);
        match (self.runs.last_mut(), self.positions.last_mut()) {
            (Some(last), Some(above)) if *last as Id % (1 << LETTER_BITS) == letter => {
                (*last, *above) = (run, above.joined(positions));
            }
            _ => {
                allowance.push(&mut self.runs, run)?;
                allowance.push(&mut self.positions, positions)?;
            }
        }
        Ok(())
    }
}
