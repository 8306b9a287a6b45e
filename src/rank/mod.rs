//! The rank structure on a last column, which the index, the transform in blocks and its inverse share.

mod digits;
mod huffman;
pub mod table;
mod wavelet;

use std::ops::Range;

pub use digits::DigitTables;
pub use huffman::{Node, Shape};
pub use wavelet::{BATCH, RankQuery, RowQuery, Wavelet};

use crate::Order;

/// In four tables, so that a run of one byte does not wait for its own counter.
pub fn byte_counts(bytes: &[u8]) -> [usize; 256] {
    let mut tables = [[0; 256]; 4];
    let (fours, rest) = bytes.as_chunks::<4>();
    for four in fours {
        for (table, &byte) in tables.iter_mut().zip(four) {
            table[usize::from(byte)] += 1;
        }
    }
    for &byte in rest {
        tables[0][usize::from(byte)] += 1;
    }
    std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum())
}

/// The rows that begin with each byte.
pub fn buckets(counts: &[usize; 256]) -> [Range<usize>; 256] {
    let mut total = 0;
    std::array::from_fn(|byte| {
        total += counts[byte];
        total - counts[byte]..total
    })
}

/// The LF step. The rows that end in one byte, counted by their `ranks` among them, lead to these
/// rows of its `bucket`.
///
/// A byte in front shifts every offset by one, which reverses the alternating order: there, ranks
/// count from the bucket's other end. An empty range is a place between two rows.
#[inline(always)]
pub fn last_to_first(order: Order, bucket: &Range<usize>, ranks: Range<usize>) -> Range<usize> {
    match order {
        Order::Lexicographic => bucket.start + ranks.start..bucket.start + ranks.end,
        // A column that changes under us, in a mapped file, has ranks beyond its buckets.
        Order::Alternating => {
            bucket.end.wrapping_sub(ranks.end)..bucket.end.wrapping_sub(ranks.start)
        }
    }
}
