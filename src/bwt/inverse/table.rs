//! The LF mapping as a table: from a row to the row of its rotation one step to the right.

use super::segments::Mapping;
use crate::Order;
use crate::bwt::Error;
use crate::prefetch::prefetch_far;
use crate::rank::{ByteQuery, buckets, byte_counts, last_to_first};
use crate::stretches::Stretches;

const VISITED: u32 = 1 << 31;

/// Four bytes for each row.
pub(super) struct TableMapping<'a> {
    rows: &'a mut [u32],
    buckets: Stretches,
}

impl<'a> TableMapping<'a> {
    pub fn new(order: Order, column: &[u8], rows: &'a mut [u32]) -> Result<Self, Error> {
        let counts = byte_counts(column);
        let (buckets, mut seen) = (buckets(&counts), [0; 256]);
        for (row, byte) in rows.iter_mut().zip(column.iter().map(|&byte| usize::from(byte))) {
            let rank = seen[byte];
            *row = last_to_first(order, &buckets[byte], rank..rank + 1).start as u32;
            seen[byte] = rank + 1;
        }
        // Only a column that changes under us, in a mapped file, fills a bucket wrongly.
        if seen != counts {
            return Err(Error::NotATransform);
        }
        let ends = buckets.iter().map(|bucket| bucket.end as u32).collect();
        Ok(Self { rows, buckets: Stretches::new(ends, column.len() as u32) })
    }
}

impl Mapping for TableMapping<'_> {
    #[inline(always)]
    fn is_visited(&self, row: usize) -> bool {
        self.rows[row] >= VISITED
    }

    #[inline(always)]
    fn visit(&mut self, row: usize) {
        self.rows[row] |= VISITED;
    }

    #[inline(always)]
    fn step(&mut self, steps: &mut [ByteQuery]) {
        for step in steps {
            let next = self.rows[step.place] & !VISITED;
            prefetch_far(self.rows, next as usize);
            // A row's last byte is the first of the next, and so costs no cache miss in the column.
            *step = ByteQuery { byte: self.buckets.find(next) as u8, place: next as usize };
        }
    }
}
