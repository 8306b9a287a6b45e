//! The LF mapping as a table: from a row to the row of the rotation that starts a letter earlier.

use super::OfColumn;
use super::segments::Mapping;
use crate::bwt::letter::{Letter, counts};
use crate::bwt::sort::suffixes::prefix_sums;
use crate::intervals::Intervals;
use crate::memory::{Array, collected, reserved};
use crate::prefetch::prefetch_far;
use crate::rank::RowQuery;
use crate::{Error, Order};

const VISITED: u32 = 1 << 31;

/// The LF mapping in four bytes for each row: the next row, and `VISITED` in the highest bit.
pub(super) struct TableMapping<'a> {
    rows: &'a mut [u32],
    buckets: Intervals,
}

impl<'a> TableMapping<'a> {
    /// The mapping of the `bwt`, or for a power that of its root.
    pub fn new<L: Letter>(bwt: OfColumn<L>, rows: &'a mut [u32]) -> Result<Self, Error> {
        let of_root = || Array::of(rows.len(), bwt.column.iter().copied().step_by(bwt.exponent));
        let column = if bwt.exponent == 1 { bwt.column } else { &of_root()? };
        // A letter's *bucket* is the rows that begin with it. Its cursor is the first row that is still free.
        let mut cursors = collected(counts(column)?.iter().map(|&count| count as u32))?;
        let (up_to_least, mut ends) = (..=usize::from(bwt.least), reserved(cursors.len() + 1)?);
        cursors[up_to_least].rotate_right(1);
        let total = prefix_sums(&mut cursors);
        ends.extend(cursors[1..].iter().chain([&total]));
        cursors[up_to_least].rotate_left(1);
        let map = |(row, letter): (&mut u32, &L)| {
            let cursor = &mut cursors[letter.index()];
            *row = *cursor;
            *cursor += 1;
        };
        // Moving a letter to the front reverses the alternating order of the rows that end in it.
        match bwt.order {
            Order::Lexicographic => rows.iter_mut().zip(column).for_each(map),
            Order::Alternating => rows.iter_mut().zip(column).rev().for_each(map),
        }
        cursors[up_to_least].rotate_right(1);
        // A bucket is filled wrongly only if the BWT is in a mapped file that changed since it was counted.
        if cursors != ends {
            return Err(Error::NotATransform);
        }
        Ok(Self { rows, buckets: Intervals::new(ends, total, cursors.len())? })
    }
}

impl<L: Letter> Mapping<L> for TableMapping<'_> {
    #[inline(always)]
    fn is_visited(&self, row: usize) -> bool {
        self.rows[row] >= VISITED
    }

    #[inline(always)]
    fn visit(&mut self, row: usize) {
        self.rows[row] |= VISITED;
    }

    #[inline(always)]
    fn step(&mut self, steps: &mut [RowQuery<L>]) {
        for step in steps {
            let next = self.rows[step.place] & !VISITED;
            prefetch_far(self.rows, next as usize);
            // A row's last letter is the first letter of the next row. Finding it by that row's bucket
            // saves a cache miss in the BWT.
            let symbol = L::try_from(self.buckets.find(next)).unwrap_or_default();
            *step = RowQuery { symbol, place: next as usize };
        }
    }
}
