//! The shape of the wavelet tree: a Huffman tree with eight children to a node.
//!
//! Each node on a byte's path costs a digit of space for each occurrence, and a cache miss for each
//! query. A Huffman tree gives the frequent bytes the shortest paths, and so minimizes the average of
//! both.

use std::cmp::Reverse;

use super::digits::{BASE, table_sizes};

/// The children of a node, by digit. A child is a byte, or `FIRST_NODE + i` for node `i`, or
/// `NO_CHILD`.
pub type Node = [u16; BASE];
pub const FIRST_NODE: u16 = 256;
pub const NO_CHILD: u16 = u16::MAX;

/// A tree for a column, and where the digits of each node lie in the one sequence that holds them all.
#[derive(Clone)]
pub struct Shape {
    /// How often each byte occurs in the column.
    pub counts: [usize; 256],
    /// Children come before their parents, so the root is last.
    pub nodes: Vec<Node>,
    /// Where each node's digits start. The root's come first.
    pub(super) starts: Vec<usize>,
    /// The bytes that the digits of all nodes take, in each of the two tables of `digits.rs`.
    pub table_sizes: [usize; 2],
}

impl Shape {
    pub fn new(counts: [usize; 256]) -> Self {
        Self::with_nodes(counts, tree(&counts)).expect("a Huffman tree holds each byte once")
    }

    /// The shape of a stored tree. `None` unless `nodes` is a tree whose leaves are the bytes that
    /// occur.
    pub fn with_nodes(counts: [usize; 256], nodes: Vec<Node>) -> Option<Self> {
        let (mut starts, mut digits) = (sizes(&nodes, &counts)?, 0);
        for start in starts.iter_mut().rev() {
            digits += std::mem::replace(start, digits);
        }
        Some(Self { counts, nodes, starts, table_sizes: table_sizes(digits) })
    }

    /// The edges from the root to each byte, as `BASE * node + digit`. A byte that does not occur
    /// has none.
    pub(super) fn paths(&self) -> Vec<Vec<usize>> {
        let mut paths = vec![Vec::new(); usize::from(FIRST_NODE) + self.nodes.len()];
        for (edge, &child) in self.nodes.as_flattened().iter().enumerate().rev() {
            if child != NO_CHILD {
                paths[usize::from(child)] =
                    [&paths[usize::from(FIRST_NODE) + edge / BASE][..], &[edge]].concat();
            }
        }
        paths
    }
}

/// The nodes of the Huffman tree, which merges the eight lightest subtrees until one is left.
fn tree(counts: &[usize; 256]) -> Vec<Node> {
    // Each subtree has its weight, and its root as the child of a node.
    let leaves = counts.iter().copied().zip(0..);
    let mut forest: Vec<_> = leaves.filter(|&(weight, _)| weight > 0).collect();
    // Pad with empty leaves until every merge has eight subtrees. The padding lands in the deepest
    // node.
    let merges = forest.len().saturating_sub(1).div_ceil(BASE - 1).max(1);
    forest.resize(1 + merges * (BASE - 1), (0, NO_CHILD));
    let mut nodes = Vec::new();
    while forest.len() > 1 {
        forest.sort_by_key(|&(weight, _)| Reverse(weight));
        let (weights, children): (Vec<_>, Vec<_>) = forest.drain(forest.len() - BASE..).unzip();
        forest.push((weights.iter().sum(), FIRST_NODE + nodes.len() as u16));
        nodes.push(std::array::from_fn(|digit| children[digit]));
    }
    nodes
}

/// How many bytes of the column lie below each node. `None` unless `nodes` is a tree whose leaves are
/// the bytes that occur.
fn sizes(nodes: &[Node], counts: &[usize; 256]) -> Option<Vec<usize>> {
    let mut unclaimed = Vec::from(counts.map(|count| (count > 0).then_some(count)));
    let mut sizes = Vec::new();
    for node in nodes {
        let children = node.iter().filter(|&&child| child != NO_CHILD);
        let claim = |&child: &u16| unclaimed.get_mut(usize::from(child))?.take();
        let size = children.map(claim).sum::<Option<usize>>()?;
        unclaimed.push(Some(size));
        sizes.push(size);
    }
    (matches!(nodes.len(), 1..=256) && unclaimed.iter().flatten().count() == 1).then_some(sizes)
}
