//! The stored form of the wavelet tree's shape: the count of each byte, and then the
//! children of each node.

use super::Width;
use crate::rank::table::item;
use crate::rank::{Node, Shape};

pub(super) fn to_bytes(shape: &Shape, width: Width) -> Vec<u8> {
    let mut table = width.table(&shape.counts);
    table.extend(shape.nodes.iter().flatten().flat_map(|child| child.to_le_bytes()));
    table
}

/// Returns `None` if the nodes form no tree, or if the counts add up to more than `most_rows`.
pub(super) fn read(table: &[u8], width: Width, most_rows: usize) -> Option<Shape> {
    let counts: [usize; 256] = std::array::from_fn(|byte| width.number(table, byte));
    counts.iter().try_fold(most_rows, |left, &count| left.checked_sub(count))?;
    let nodes = table.get(width.bytes() * counts.len()..)?;
    let nodes = nodes.as_chunks::<{ size_of::<Node>() }>().0.iter().take(257);
    let nodes =
        nodes.map(|node| std::array::from_fn(|digit| u16::from_le_bytes(*item(node, digit))));
    Shape::with_nodes(counts, nodes.collect())
}
