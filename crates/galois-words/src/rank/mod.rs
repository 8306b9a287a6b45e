//! Rank queries on the last column of a BWT, and the LF mapping that is built on them.
//!
//! The *rank* of a byte at a row is how often the byte occurs before that row. The index, the BWT in
//! external memory and its inverse all spend their time on such queries, at random rows. So the
//! structure is laid out for few cache misses. `wavelet.rs` is the wavelet tree that answers queries,
//! `huffman.rs` chooses its shape, and `digits.rs` stores its nodes.

mod digits;
mod huffman;
pub mod table;
mod wavelet;

use std::ops::Range;

pub use huffman::{Node, Shape};
pub use wavelet::{BATCH, RankQuery, RowQuery, Wavelet};

use crate::Order;

/// How often each byte value occurs. It counts in four tables, so that in a run of one byte each
/// increment does not wait for the one before.
pub fn byte_counts(bytes: &[u8]) -> [usize; 256] {
    let mut tables = [[0; 256]; 4];
    let (fours, rest) = bytes.as_chunks::<4>();
    for four in fours {
        for (table, &byte) in tables.iter_mut().zip(four) {
            table[usize::from(byte)] += 1;
        }
    }
    rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
    std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum())
}

/// For each byte, its *bucket*: the rows that begin with it.
pub fn buckets(counts: &[usize; 256]) -> [Range<usize>; 256] {
    let mut total = 0;
    std::array::from_fn(|byte| {
        total += counts[byte];
        total - counts[byte]..total
    })
}

/// The LF mapping. Of the rows that end in one byte, it maps those with the given `ranks` to their
/// rows in the byte's `bucket`. An empty range stands for a place between two rows.
///
/// Moving a byte to the front shifts every offset by one, which reverses the alternating order. In
/// that order, ranks therefore count from the bucket's other end.
#[inline(always)]
pub fn last_to_first(order: Order, bucket: &Range<usize>, ranks: Range<usize>) -> Range<usize> {
    match order {
        Order::Lexicographic => bucket.start + ranks.start..bucket.start + ranks.end,
        // Wrapping, because a mapped file that changes while it is read can give ranks beyond a
        // bucket.
        Order::Alternating => {
            bucket.end.wrapping_sub(ranks.end)..bucket.end.wrapping_sub(ranks.start)
        }
    }
}
