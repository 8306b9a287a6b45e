//! The table that holds the shape of the column's tree: the counts, then the nodes.

use crate::bwt::MAX_LENGTH;
use crate::rank::table::{item, number};
use crate::rank::{Node, Shape};

pub(super) fn to_bytes(shape: &Shape) -> Vec<u8> {
    let counts = shape.counts.iter().flat_map(|&count| (count as u32).to_le_bytes());
    counts.chain(shape.nodes.iter().flatten().flat_map(|child| child.to_le_bytes())).collect()
}

pub(super) fn read(table: &[u8]) -> Option<Shape> {
    let counts: [usize; 256] = std::array::from_fn(|byte| number(table, byte) as usize);
    if counts.iter().map(|&count| count as u64).sum::<u64>() > MAX_LENGTH as u64 {
        return None;
    }
    let nodes = table.get(4 * counts.len()..)?.as_chunks::<{ size_of::<Node>() }>().0.iter();
    let nodes = nodes
        .take(257)
        .map(|node| std::array::from_fn(|digit| u16::from_le_bytes(*item(node, digit))));
    Shape::with_nodes(counts, nodes.collect())
}
