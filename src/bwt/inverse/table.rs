//! The LF mapping: from a row to the row of its rotation one step to the right.
//!
//! A byte in front shifts every offset by one, which reverses the alternating order: there, equal
//! bytes reach the first column in reverse.

use super::segments::Mapping;
use crate::Order;
use crate::bwt::Error;
use crate::prefetch::prefetch_far;
use crate::rank::{ByteQuery, buckets, byte_counts};
use crate::stretches::Stretches;

const VISITED: u32 = 1 << 31;

/// The mapping as a table, in four bytes for each row.
pub(super) struct LastToFirst<'a> {
    rows: &'a mut [u32],
    buckets: Stretches,
}

impl<'a> LastToFirst<'a> {
    pub fn new(order: Order, column: &[u8], rows: &'a mut [u32]) -> Result<Self, Error> {
        let buckets = buckets(&byte_counts(column));
        let (mut cursors, step) = match order {
            Order::Lexicographic => (buckets.each_ref().map(|bucket| bucket.start as u32), 1),
            Order::Alternating => {
                (buckets.each_ref().map(|bucket| (bucket.end as u32).wrapping_sub(1)), u32::MAX)
            }
        };
        let first_cursors = cursors;
        for (row, &byte) in rows.iter_mut().zip(column) {
            let cursor = &mut cursors[usize::from(byte)];
            *row = std::mem::replace(cursor, cursor.wrapping_add(step));
        }
        // Only a column that changes under us, in a mapped file, fills a bucket wrongly.
        let taken =
            |byte: usize| cursors[byte].wrapping_sub(first_cursors[byte]).wrapping_mul(step);
        if (0..256).any(|byte| taken(byte) as usize != buckets[byte].len()) {
            return Err(Error::NotATransform);
        }
        let ends = buckets.iter().map(|bucket| bucket.end as u32).collect();
        Ok(Self { rows, buckets: Stretches::new(ends, column.len() as u32) })
    }
}

impl Mapping for LastToFirst<'_> {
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
