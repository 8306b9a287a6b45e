//! The LF mapping as a table: from a row to the row of the rotation that starts a letter earlier.

use super::OfColumn;
use super::segments::Mapping;
use crate::bwt::letter::{Letter, counts};
use crate::intervals::Intervals;
use crate::memory::{reserved, zeroed};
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
    /// The mapping of `column`, which is that of the `bwt`, or of its root.
    pub fn new<L: Letter>(
        bwt: OfColumn<L>,
        column: &[L],
        rows: &'a mut [u32],
    ) -> Result<Self, Error> {
        // A letter's *bucket* is the rows that begin with it. Its cursor is the first row that is still free.
        let (mut counts, up_to_least) = (counts(column)?, ..=usize::from(bwt.least));
        counts[up_to_least].rotate_right(1);
        let (mut cursors, mut ends, mut total) =
            (zeroed(counts.len())?, reserved(counts.len() + 1)?, 0);
        ends.extend(cursors.iter_mut().zip(&counts).map(|(cursor, &count)| {
            *cursor = total;
            total += count as u32;
            total
        }));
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
        Ok(Self { rows, buckets: Intervals::new(ends, column.len() as u32, counts.len())? })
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
            *step = RowQuery { symbol: L::of_index(self.buckets.find(next)), place: next as usize };
        }
    }
}
