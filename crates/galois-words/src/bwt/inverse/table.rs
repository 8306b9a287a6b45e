//! The LF mapping as a table: from a row to the row of the rotation that starts a letter earlier.

use std::ops::Range;

use super::segments::Mapping;
use crate::Order;
use crate::bwt::Error;
use crate::bwt::letter::Letter;
use crate::intervals::Intervals;
use crate::memory::reserved;
use crate::prefetch::prefetch_far;
use crate::rank::{RowQuery, last_to_first};

const VISITED: u32 = 1 << 31;

/// The LF mapping in four bytes for each row: the next row, and `VISITED` in the highest bit.
pub(super) struct TableMapping<'a> {
    rows: &'a mut [u32],
    buckets: Intervals,
}

/// The rows that begin with one letter, and how many occurrences of the letter have been seen.
struct Cursor {
    bucket: Range<u32>,
    seen: u32,
}

impl<'a> TableMapping<'a> {
    pub fn new<L: Letter>(order: Order, column: &[L], rows: &'a mut [u32]) -> Result<Self, Error> {
        let counts = L::counts(column)?;
        let counts = counts.as_ref();
        let (mut cursors, mut total) = (reserved(counts.len())?, 0);
        cursors.extend(counts.iter().map(|&count| {
            total += count as u32;
            Cursor { bucket: total - count as u32..total, seen: 0 }
        }));
        for (row, letter) in rows.iter_mut().zip(column) {
            let Cursor { bucket, seen } = &mut cursors[letter.index()];
            let (bucket, rank) = (bucket.start as usize..bucket.end as usize, *seen as usize);
            *row = last_to_first(order, &bucket, rank..rank + 1).start as u32;
            *seen += 1;
        }
        // A bucket is filled wrongly only if the BWT is in a mapped file that
        // changed since it was counted.
        if cursors.iter().zip(counts).any(|(cursor, &count)| cursor.seen as usize != count) {
            return Err(Error::NotATransform);
        }
        let mut ends = reserved(cursors.len() + 1)?;
        ends.extend(cursors.iter().map(|cursor| cursor.bucket.end));
        Ok(Self { rows, buckets: Intervals::for_many(ends, column.len() as u32)? })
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
