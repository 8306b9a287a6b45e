//! The LF mapping: from a row to the row of its rotation one step to the right.

use std::ops::Range;

use super::Error;
use crate::Order;
use crate::stretches::Stretches;

/// Marks a row that a walk has passed. The other bits are the walk's own.
pub(super) const VISITED: u32 = 1 << 31;

pub(super) struct LastToFirst<'a> {
    pub rows: &'a mut [u32],
    buckets: Stretches,
}

impl<'a> LastToFirst<'a> {
    /// A byte in front shifts every offset by one, which reverses the alternating order: there,
    /// equal bytes reach the first column in reverse.
    pub fn new(order: Order, column: &[u8], rows: &'a mut [u32]) -> Result<Self, Error> {
        let buckets = buckets(byte_counts(column));
        let (mut cursors, step) = match order {
            Order::Lexicographic => (buckets.each_ref().map(|bucket| bucket.start), 1),
            Order::Alternating => {
                (buckets.each_ref().map(|bucket| bucket.end.wrapping_sub(1)), u32::MAX)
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
        Ok(Self {
            rows,
            buckets: Stretches::new(buckets.map(|bucket| bucket.end).into(), column.len() as u32),
        })
    }

    /// It is the last byte of the row that maps to `row`, and costs no cache miss in the column.
    #[inline(always)]
    pub fn first_byte(&self, row: u32) -> u8 {
        self.buckets.find(row) as u8
    }
}

/// In four tables, so that a run of one byte does not wait for its own counter.
pub(crate) fn byte_counts(bytes: &[u8]) -> [u32; 256] {
    let mut tables = [[0; 256]; 4];
    let (fours, rest) = bytes.as_chunks::<4>();
    for four in fours {
        tables.iter_mut().zip(four).for_each(|(table, &byte)| table[usize::from(byte)] += 1);
    }
    rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
    std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum())
}

/// The rows that begin with each byte.
pub(crate) fn buckets(counts: [u32; 256]) -> [Range<u32>; 256] {
    let mut total = 0;
    counts.map(|count| {
        total += count;
        total - count..total
    })
}
