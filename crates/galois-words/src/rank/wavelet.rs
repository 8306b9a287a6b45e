//! The wavelet tree, which answers rank queries on a column: how often does a byte occur before a row?
//!
//! The tree spells each byte as a few octal digits, the frequent bytes as fewer (`huffman.rs`). A node
//! holds the next digit of every byte of the column that passes through it. The rank of a digit in a
//! node is the place in that digit's child, and at a leaf it is the rank of the byte.
//!
//! Each level costs a cache miss. With eight children to a node, DNA needs one level and natural text
//! about two. Queries also come in batches, which go down level by level and prefetch their next
//! lines. While one query is worked on, the lines of the others are on their way.

use fearless_simd::{Level, dispatch};

use super::digits::{self, BASE, Digits, Writer};
use super::huffman::{FIRST_NODE, NO_CHILD};
use super::table::Table;
use super::{Shape, byte_counts};
use crate::Error;
use crate::memory::Array;

/// The most queries in one call.
pub const BATCH: usize = 64;

pub struct Wavelet<'a> {
    /// How often each byte occurs in the column.
    pub counts: [usize; 256],
    /// The digits of all nodes, end to end, from the root down to node 0, in the two tables of `digits.rs`.
    pub lines: Table<'a>,
    pub blocks: Table<'a>,
    /// The edge for each node and digit, at index `BASE * node + digit`.
    edges: Vec<Edge>,
    /// For each depth, the edge that each byte takes there.
    paths: Vec<[Edge; 256]>,
    level: Level,
}

#[derive(Clone, Copy, Default)]
struct Edge {
    /// Added to the digit's rank, this gives the place in the child, or at a leaf the byte's rank.
    shift: usize,
    /// A mask for the place to prefetch: all ones if the child is a node, and 0 at a leaf. It saves a
    /// branch.
    onward: usize,
    child: u16,
    digit: u8,
}

/// A query for [`Wavelet::rank_all`], which replaces each row in `places` by the rank of `byte` there.
/// For a byte that does not occur, the results are arbitrary and the caller must clamp them to 0.
#[derive(Clone, Copy)]
pub struct RankQuery<const N: usize = 2> {
    pub byte: u8,
    pub places: [usize; N],
}

/// A query for [`Wavelet::read_all`]. It takes a row in `place`, and gives back the row's symbol in
/// `symbol` and that symbol's rank at the row in `place`.
#[derive(Clone, Copy)]
pub struct RowQuery<S = u8> {
    pub symbol: S,
    pub place: usize,
}

impl<'a> Wavelet<'a> {
    pub fn new(column: &[u8]) -> Result<Self, Error> {
        let shape = Shape::new(byte_counts(column));
        let [lines, blocks] = shape.table_sizes.map(Array::zeroed);
        let (mut lines, mut blocks) = (lines?, blocks?);
        write_digits(&shape, column, &mut lines, &mut blocks);
        Ok(Self::from_tables(shape, Table::Owned(lines), Table::Owned(blocks)))
    }

    /// The number of bytes in both tables of a tree with this shape.
    pub fn size(shape: &Shape) -> usize {
        shape.table_sizes.iter().sum()
    }

    /// Builds the tree of `column` in `space`, which must hold [`size`](Self::size) zeros. The
    /// column's byte counts must be those of `shape`.
    pub fn in_space(space: &'a mut [u8], shape: Shape, column: &[u8]) -> Self {
        let (lines, blocks) = space.split_at_mut(shape.table_sizes[0]);
        write_digits(&shape, column, lines, blocks);
        Self::from_tables(shape, Table::Borrowed(lines), Table::Borrowed(blocks))
    }

    /// A tree over tables that are written already, and have the [sizes](Shape::table_sizes) for this `shape`.
    pub fn from_tables(shape: Shape, lines: Table<'a>, blocks: Table<'a>) -> Self {
        let digits = Digits { lines: &lines, blocks: &blocks };
        let Shape { counts, nodes, starts, .. } = &shape;
        let edges = nodes.as_flattened().iter().enumerate().map(|(edge, &child)| {
            let is_node = (FIRST_NODE..NO_CHILD).contains(&child);
            let start = if is_node { starts[usize::from(child - FIRST_NODE)] } else { 0 };
            let shift = start.wrapping_sub(digits.rank(edge % BASE, starts[edge / BASE]));
            let onward = if is_node { usize::MAX } else { 0 };
            let child = if child == NO_CHILD { 0 } else { child };
            Edge { shift, onward, child, digit: (edge % BASE) as u8 }
        });
        let edges: Vec<_> = edges.collect();
        let mut paths = vec![[Edge::default(); 256]];
        for (byte, path) in shape.paths().into_iter().take(256).enumerate() {
            paths.resize(paths.len().max(path.len()), [Edge::default(); 256]);
            for (at_depth, edge) in paths.iter_mut().zip(path) {
                at_depth[byte] = edges[edge];
            }
        }
        Self { counts: *counts, lines, blocks, edges, paths, level: Level::new() }
    }

    /// The digits, so that a caller can prefetch. The root's come first, so a query for a row begins
    /// at the digit with that index.
    #[inline(always)]
    pub fn digits(&self) -> Digits<'_> {
        Digits { lines: &self.lines, blocks: &self.blocks }
    }

    /// Answers up to [`BATCH`] rank queries, in place.
    pub fn rank_all<const N: usize>(&self, queries: &mut [RankQuery<N>]) {
        // No vectors are used, but compiling for a vector level enables the population count
        // instruction.
        dispatch!(self.level, _ => self.rank_all_inline(queries));
    }

    /// Reads the symbol and its rank for up to [`BATCH`] rows, in place.
    pub fn read_all(&self, queries: &mut [RowQuery]) {
        dispatch!(self.level, _ => self.read_all_inline(queries));
    }

    /// The search is slightly slower if this loop stands inside `dispatch!`.
    #[inline(always)]
    fn rank_all_inline<const N: usize>(&self, queries: &mut [RankQuery<N>]) {
        let digits = self.digits();

        descend(
            queries,
            self.paths.iter(),
            #[inline(always)]
            |edges, query| {
                let edge = &edges[usize::from(query.byte)];
                for place in &mut query.places {
                    *place = digits.rank(edge.digit.into(), *place).wrapping_add(edge.shift);
                    digits.prefetch(*place & edge.onward);
                }
                edge.child >= FIRST_NODE
            },
        );
    }

    #[inline(always)]
    fn read_all_inline(&self, queries: &mut [RowQuery]) {
        let digits = self.digits();
        let root = (self.edges.len() / BASE - 1) as u8;
        // Until a query reaches its leaf, `symbol` holds the number of its node.
        for query in queries.iter_mut() {
            query.symbol = root;
        }
        descend(
            queries,
            std::iter::repeat(self.edges.as_slice()),
            #[inline(always)]
            |edges, query| {
                let digit = digits.get(query.place);
                let edge = edges[BASE * usize::from(query.symbol) + digit];
                *query = RowQuery {
                    symbol: edge.child as u8,
                    place: digits.rank(digit, query.place).wrapping_add(edge.shift),
                };
                digits.prefetch(query.place & edge.onward);
                edge.child >= FIRST_NODE
            },
        );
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
    // The BWT of natural text is mostly long runs, so eight equal bytes are written at once.
    for bytes in column.chunks(8) {
        if bytes == [bytes[0]; 8] {
            append(bytes[0], 8);
        } else {
            for &byte in bytes {
                append(byte, 1);
            }
        }
    }
    writers.into_iter().for_each(|writer| writer.finish(lines));
    dispatch!(Level::new(), _ => digits::write_counts(lines, blocks));
}

/// Takes queries down the tree, a level at a time. `step` returns whether a query goes on to the next
/// level. That result is unpredictable, so the list of such queries is built without a branch.
#[inline(always)]
fn descend<Q, L: Copy>(
    queries: &mut [Q],
    mut levels: impl Iterator<Item = L>,
    step: impl Fn(L, &mut Q) -> bool,
) {
    let Some(root) = levels.next() else { return };
    let (mut going_on, mut count) = ([0u8; BATCH], 0);
    for (index, query) in queries.iter_mut().enumerate() {
        going_on[count % BATCH] = index as u8;
        count += usize::from(step(root, query));
    }
    while count > 0
        && let Some(level) = levels.next()
    {
        for turn in 0..std::mem::take(&mut count) {
            let index = going_on[turn % BATCH];
            going_on[count % BATCH] = index;
            count += usize::from(step(level, &mut queries[usize::from(index)]));
        }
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
            let mut read = [RowQuery { symbol: 0, place: row }];
            let mut rank = [RankQuery { byte: other, places: [row, length] }];
            wavelet.read_all(&mut read);
            wavelet.rank_all(&mut rank);
            assert_eq!((read[0].symbol, read[0].place), (byte, seen[usize::from(byte)]));
            assert_eq!(rank[0].places, [&seen, &wavelet.counts].map(|of| of[usize::from(other)]));
            seen[usize::from(byte)] += 1;
        }
    }
}
