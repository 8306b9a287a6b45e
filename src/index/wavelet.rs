//! Rank queries on the column: how often does a byte occur before a row?
//!
//! A wavelet tree spells each byte as a few octal digits, the frequent ones as fewer. A node holds
//! the next digit of all bytes that pass through it, and the rank of a digit there is the place in
//! the child. DNA needs one level, and text about two.
//!
//! Each level is a cache miss. So queries come in batches, which go down level by level: while one
//! query is worked on, the lines of the others are on their way.

use fearless_simd::{Level, dispatch};

use super::Error;
use super::digits::{BASE, DigitTables, Digits};
use super::huffman::{self, FIRST_NODE, NO_CHILD, Node};
use super::table::{Table, item, number};
use crate::bwt::MAX_LENGTH;
use crate::bwt::last_to_first::byte_counts;
use crate::memory::zeroed;

/// The most queries in one call.
pub(super) const BATCH: usize = 64;

pub(super) struct Wavelet<'a> {
    pub counts: [u32; 256],
    /// The counts, then the nodes.
    pub shape: Table<'a>,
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

/// A byte and two rows, which become its ranks at them.
#[derive(Clone, Copy)]
pub(super) struct RankQuery {
    pub byte: u8,
    pub places: [usize; 2],
}

/// A row, which becomes the rank of its own byte.
#[derive(Clone, Copy)]
pub(super) struct ByteQuery {
    pub byte: u8,
    pub place: usize,
}

/// Where each node's digits start, and last their total. The root's come first.
fn node_starts(sizes: &[usize]) -> Vec<usize> {
    let start = |node: usize| sizes[node + 1..].iter().sum();
    (0..sizes.len()).map(start).chain([sizes.iter().sum()]).collect()
}

/// The edges from the root to `byte`, each as `BASE * node + digit`. A byte that does not occur
/// has none.
fn path_to(nodes: &[Node], byte: u16) -> Vec<usize> {
    let edge_to = |child: u16| nodes.as_flattened().iter().position(|&other| other == child);
    let mut path: Vec<_> =
        std::iter::successors(edge_to(byte), |edge| edge_to(FIRST_NODE + (edge / BASE) as u16))
            .collect();
    path.reverse();
    path
}

impl<'a> Wavelet<'a> {
    pub fn new(column: &[u8]) -> Result<Self, Error> {
        let counts = byte_counts(column);
        let nodes = huffman::tree(&counts);
        let mut cursors = node_starts(&huffman::sizes(&nodes, &counts).ok_or(Error::Damaged)?);
        let mut digits = zeroed(cursors[nodes.len()])?;
        let paths: [_; 256] = std::array::from_fn(|byte| path_to(&nodes, byte as u16));
        let mut append = |byte: u8, count: usize| {
            for edge in &paths[usize::from(byte)] {
                let start = cursors[edge / BASE];
                cursors[edge / BASE] += count;
                digits[start..start + count].fill((edge % BASE) as u8);
            }
        };
        // A transform of text is mostly long runs.
        let (eights, rest) = column.as_chunks::<8>();
        for eight in eights {
            if *eight == [eight[0]; 8] {
                append(eight[0], 8)
            } else {
                eight.iter().for_each(|&byte| append(byte, 1))
            }
        }
        rest.iter().for_each(|&byte| append(byte, 1));
        let counts = counts.into_iter().flat_map(u32::to_le_bytes);
        let shape: Vec<u8> =
            counts.chain(nodes.into_iter().flatten().flat_map(u16::to_le_bytes)).collect();
        Self::from_tables(shape.into(), DigitTables::new(&digits)?).ok_or(Error::Damaged)
    }

    pub fn from_tables(shape: Table<'a>, tables: DigitTables<'a>) -> Option<Self> {
        let counts: [u32; 256] = std::array::from_fn(|byte| number(&shape, byte));
        let nodes =
            shape.get(size_of_val(&counts)..)?.as_chunks::<{ size_of::<Node>() }>().0.iter();
        let nodes: Vec<Node> = nodes
            .take(257)
            .map(|node| std::array::from_fn(|digit| u16::from_le_bytes(*item(node, digit))))
            .collect();
        if counts.iter().map(|&count| u64::from(count)).sum::<u64>() > MAX_LENGTH as u64 {
            return None;
        }
        let starts = node_starts(&huffman::sizes(&nodes, &counts)?);
        if !tables.has_length(starts[nodes.len()]) {
            return None;
        }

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
        // The first path serves the bytes that do not occur. Their ranks are cut down to 0.
        let mut paths = vec![Edge { shift: 0, child: 0, digit: 0 }];
        let path_starts = std::array::from_fn(|byte| {
            let start = paths.len();
            paths.extend(path_to(&nodes, byte as u16).into_iter().map(|edge| edges[edge]));
            if paths.len() == start { 0 } else { start as u16 }
        });
        Some(Self { counts, shape, tables, edges, paths, path_starts, level: Level::new() })
    }

    /// For prefetching: a query begins at the digit whose place is its row.
    #[inline(always)]
    pub fn digits(&self) -> Digits<'_> {
        self.tables.digits()
    }

    pub fn rank_all(&self, queries: &mut [RankQuery]) {
        // The vector levels bring the instruction that counts bits.
        dispatch!(self.level, _ => self.rank_all_inline(queries));
    }

    pub fn read_all(&self, queries: &mut [ByteQuery]) {
        dispatch!(self.level, _ => self.read_all_inline(queries));
    }

    #[inline(always)]
    fn rank_all_inline(&self, queries: &mut [RankQuery]) {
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
                [seen[usize::from(other)], wavelet.counts[usize::from(other)] as usize]
            );
            seen[usize::from(byte)] += 1;
        }
    }
}
