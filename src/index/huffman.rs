//! The shape of the wavelet tree: a Huffman tree with eight children to a node.

use std::cmp::Reverse;

use super::digits::BASE;

/// A child is a byte, or `FIRST_NODE + i` for node `i`, or `NO_CHILD`.
pub(super) type Node = [u16; BASE];
pub(super) const FIRST_NODE: u16 = 256;
pub(super) const NO_CHILD: u16 = u16::MAX;

/// Children come before their parents, so the root is last.
pub(super) fn tree(counts: &[u32; 256]) -> Vec<Node> {
    struct Subtree {
        weight: u32,
        child: u16,
    }
    let bytes = counts.iter().zip(0..).map(|(&weight, child)| Subtree { weight, child });
    let mut forest: Vec<_> = bytes.filter(|leaf| leaf.weight > 0).collect();
    // Places that stay empty belong in the deepest node.
    while forest.len() < BASE || forest.len() % (BASE - 1) != 1 {
        forest.push(Subtree { weight: 0, child: NO_CHILD });
    }
    let mut nodes = Vec::new();
    while forest.len() > 1 {
        forest.sort_by_key(|subtree| Reverse(subtree.weight));
        let lightest = forest.split_off(forest.len() - BASE);
        let weight = lightest.iter().map(|subtree| subtree.weight).sum();
        forest.push(Subtree { weight, child: FIRST_NODE + nodes.len() as u16 });
        nodes.push(std::array::from_fn(|digit| lightest[digit].child));
    }
    nodes
}

/// How many bytes of the column lie below each node, if `nodes` is a tree of the bytes that occur.
pub(super) fn sizes(nodes: &[Node], counts: &[u32; 256]) -> Option<Vec<usize>> {
    let mut unclaimed = Vec::from(counts.map(|count| (count > 0).then_some(count as usize)));
    let mut sizes = Vec::new();
    for node in nodes {
        let children = node.iter().filter(|&&child| child != NO_CHILD);
        let size = children
            .map(|&child| unclaimed.get_mut(usize::from(child))?.take())
            .sum::<Option<usize>>()?;
        unclaimed.push(Some(size));
        sizes.push(size);
    }
    (matches!(nodes.len(), 1..=256) && unclaimed.iter().flatten().count() == 1).then_some(sizes)
}
