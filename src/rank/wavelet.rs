//! Rank queries on the column: how often does a byte occur before a row?
//!
//! A wavelet tree spells each byte as a few octal digits, the frequent ones as fewer. A node holds
//! the next digit of all bytes that pass through it, and the rank of a digit there is the place in
//! the child. DNA needs one level, and text about two.
//!
//! Each level is a cache miss. So queries come in batches, which go down level by level: while one
//! query is worked on, the lines of the others are on their way.

use std::collections::TryReserveError;

use fearless_simd::{Level, dispatch};

use super::digits::{self, BASE, DigitTables, Digits, Writer};
use super::huffman::{FIRST_NODE, NO_CHILD};
use super::table::Table;
use super::{Shape, byte_counts};
use crate::memory::Array;

/// The most queries in one call.
pub const BATCH: usize = 64;

pub struct Wavelet<'a> {
    pub counts: [usize; 256],
    /// The digits of all nodes, from the root's to the first's.
    pub tables: DigitTables<'a>,
    /// `BASE` for each node.
    edges: Vec<Edge>,
    /// The edges from the root to each byte, one path after another.
    paths: Vec<Edge>,
    path_starts: [u16; 256],
    level: Level,
}

#[derive(Clone, Copy)]
struct Edge {
    /// Turns the digit's rank into the place in the child, or at a leaf into the byte's rank.
    shift: usize,
    child: u16,
    digit: u8,
}

/// A byte and some rows, which become its ranks at them. Those of a byte that does not occur must
/// be cut down to 0.
#[derive(Clone, Copy)]
pub struct RankQuery<const N: usize = 2> {
    pub byte: u8,
    pub places: [usize; N],
}

/// A row, which becomes the rank of its own byte.
#[derive(Clone, Copy)]
pub struct ByteQuery {
    pub byte: u8,
    pub place: usize,
}

impl<'a> Wavelet<'a> {
    pub fn new(column: &[u8]) -> Result<Self, TryReserveError> {
        Self::with_shape(Shape::new(byte_counts(column)), column)
    }

    /// `shape` must be that of the column.
    pub fn with_shape(shape: Shape, column: &[u8]) -> Result<Self, TryReserveError> {
        let [lines, blocks] = DigitTables::sizes(shape.digits).map(Array::zeroed);
        let (mut lines, mut blocks) = (lines?, blocks?);
        write_digits(&shape, column, &mut lines, &mut blocks);
        Ok(Self::assemble(
            shape,
            DigitTables { lines: Table::Filled(lines), blocks: Table::Filled(blocks) },
        ))
    }

    /// The bytes that its tables take.
    pub fn size(shape: &Shape) -> usize {
        DigitTables::sizes(shape.digits).iter().sum()
    }

    /// The same, in `space` of that [size](Self::size), which holds zeros.
    pub fn within(space: &'a mut [u8], shape: Shape, column: &[u8]) -> Self {
        let (lines, blocks) = space.split_at_mut(DigitTables::sizes(shape.digits)[0]);
        write_digits(&shape, column, lines, blocks);
        Self::assemble(
            shape,
            DigitTables { lines: Table::Borrowed(lines), blocks: Table::Borrowed(blocks) },
        )
    }

    pub fn from_tables(shape: Shape, tables: DigitTables<'a>) -> Option<Self> {
        let has_sizes =
            [tables.lines.len(), tables.blocks.len()] == DigitTables::sizes(shape.digits);
        has_sizes.then(|| Self::assemble(shape, tables))
    }

    fn assemble(shape: Shape, tables: DigitTables<'a>) -> Self {
        let Shape { counts, nodes, starts, .. } = &shape;
        let edges = nodes.as_flattened().iter().enumerate().map(|(edge, &child)| {
            let is_node = (FIRST_NODE..NO_CHILD).contains(&child);
            let start = if is_node { starts[usize::from(child - FIRST_NODE)] } else { 0 };
            let shift = start.wrapping_sub(tables.digits().rank(edge % BASE, starts[edge / BASE]));
            Edge {
                shift,
                child: if child == NO_CHILD { 0 } else { child },
                digit: (edge % BASE) as u8,
            }
        });
        let edges: Vec<_> = edges.collect();
        // The first path serves the bytes that do not occur.
        let mut paths = vec![Edge { shift: 0, child: 0, digit: 0 }];
        let mut path_starts = [0; 256];
        for (start, path) in
            path_starts.iter_mut().zip(shape.paths()).filter(|(_, path)| !path.is_empty())
        {
            *start = paths.len() as u16;
            paths.extend(path.into_iter().map(|edge| edges[edge]));
        }
        Self { counts: *counts, tables, edges, paths, path_starts, level: Level::new() }
    }

    /// For prefetching: a query begins at the digit whose place is its row.
    #[inline(always)]
    pub fn digits(&self) -> Digits<'_> {
        self.tables.digits()
    }

    pub fn rank_all<const N: usize>(&self, queries: &mut [RankQuery<N>]) {
        // The vector levels bring the instruction that counts bits.
        dispatch!(self.level, _ => self.rank_all_inline(queries));
    }

    pub fn read_all(&self, queries: &mut [ByteQuery]) {
        dispatch!(self.level, _ => self.read_all_inline(queries));
    }

    #[inline(always)]
    fn rank_all_inline<const N: usize>(&self, queries: &mut [RankQuery<N>]) {
        let (digits, mut descent) = (self.digits(), Descent::new(queries.len()));
        for depth in 0.. {
            let Some(count) = descent.next_level() else { break };
            for turn in 0..count {
                let query = &mut queries[descent.query(turn)];
                let edge =
                    self.paths[usize::from(self.path_starts[usize::from(query.byte)]) + depth];
                let goes_on = edge.child >= FIRST_NODE;
                for place in &mut query.places {
                    *place = digits.rank(edge.digit.into(), *place).wrapping_add(edge.shift);
                    digits.prefetch(*place * usize::from(goes_on));
                }
                descent.keep(turn, goes_on);
            }
        }
    }

    #[inline(always)]
    fn read_all_inline(&self, queries: &mut [ByteQuery]) {
        let (digits, mut descent) = (self.digits(), Descent::new(queries.len()));
        let root = (self.edges.len() / BASE - 1) as u8;
        // Until it is known, the byte's field holds the node.
        queries.iter_mut().for_each(|query| query.byte = root);
        while let Some(count) = descent.next_level() {
            for turn in 0..count {
                let query = &mut queries[descent.query(turn)];
                let digit = digits.get(query.place);
                let edge = self.edges[BASE * usize::from(query.byte) + digit];
                let goes_on = edge.child >= FIRST_NODE;
                *query = ByteQuery {
                    byte: edge.child as u8,
                    place: digits.rank(digit, query.place).wrapping_add(edge.shift),
                };
                digits.prefetch(query.place * usize::from(goes_on));
                descent.keep(turn, goes_on);
            }
        }
    }
}

fn write_digits(shape: &Shape, column: &[u8], lines: &mut [u8], blocks: &mut [u8]) {
    let paths = shape.paths();
    let mut writers: Vec<_> = shape.starts.iter().map(|&start| Writer::at(start)).collect();
    let mut append = |byte: u8, copies: usize| {
        for edge in &paths[usize::from(byte)] {
            writers[edge / BASE].push(lines, (edge % BASE) as u8, copies);
        }
    };
    // A transform of text is mostly long runs.
    for bytes in column.chunks(8) {
        if bytes == [bytes[0]; 8] {
            append(bytes[0], 8);
        } else {
            for &byte in bytes {
                append(byte, 1);
            }
        }
    }
    for writer in writers {
        writer.finish(lines);
    }
    dispatch!(Level::new(), _ => digits::count(lines, blocks));
}

/// The queries of a batch that have not reached a leaf. Which do is random, so nothing branches on it.
struct Descent {
    queries: [u8; BATCH],
    kept: usize,
}

impl Descent {
    #[inline(always)]
    fn new(count: usize) -> Self {
        Self { queries: std::array::from_fn(|index| index as u8), kept: count }
    }

    #[inline(always)]
    fn next_level(&mut self) -> Option<usize> {
        Some(std::mem::take(&mut self.kept)).filter(|&count| count > 0)
    }

    #[inline(always)]
    fn query(&self, turn: usize) -> usize {
        self.queries[turn % BATCH].into()
    }

    #[inline(always)]
    fn keep(&mut self, turn: usize, goes_on: bool) {
        self.queries[self.kept % BATCH] = self.queries[turn % BATCH];
        self.kept += usize::from(goes_on);
    }
}

#[test]
fn ranks_are_those_of_counting() {
    // Skewed, so that the tree is deep; long enough for a second block.
    let alphabet: Vec<u8> =
        (1..=255u8).flat_map(|byte| std::iter::repeat_n(byte, 600 / usize::from(byte))).collect();
    for (alphabet, length) in [(&alphabet[..], 70_000), (b"a", 128), (b"abcdefghi", 300), (b"a", 0)]
    {
        let column: Vec<u8> = crate::words::random(alphabet, 1).take(length).collect();
        let (wavelet, mut seen) = (Wavelet::new(&column).unwrap(), [0; 256]);
        for (row, &byte) in column.iter().enumerate() {
            let other = column[row * 31 % length];
            let (mut read, mut rank) = (
                [ByteQuery { byte: 0, place: row }],
                [RankQuery { byte: other, places: [row, length] }],
            );
            wavelet.read_all(&mut read);
            wavelet.rank_all(&mut rank);
            assert_eq!((read[0].byte, read[0].place), (byte, seen[usize::from(byte)]));
            assert_eq!(
                rank[0].places,
                [seen[usize::from(other)], wavelet.counts[usize::from(other)]]
            );
            seen[usize::from(byte)] += 1;
        }
    }
}
