//! Takes the word of a symbol apart from right to left, into the largest pieces that `reader.rs` can use.

use super::allowance::{Allowance, Growing};
use super::rules::{Kind, Rules, Symbols};
use super::{Id, Stop};

/// A symbol that is part of a longer word.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub symbol: Id,
    /// The offset in the longer word at which the piece starts.
    pub start: usize,
}

/// A path down the tree of a word, with the left child of each rule that has been split on the way. The last
/// item starts farthest to the right. The repeated child of a head or a tail is one item for all its copies.
#[derive(Default)]
pub(super) struct Pieces(pub Growing<Piece>);

impl Pieces {
    /// Turns to a word that consists of one or more copies of `symbol`.
    #[inline(always)]
    pub fn begin(&mut self, symbol: Id, allowance: &mut Allowance) -> Result<(), Stop> {
        self.0.clear();
        allowance.push(&mut self.0, Piece { symbol, start: 0 })
    }

    /// The piece that holds the letter before the offset `end`. The offset must be positive, and must not grow from
    /// call to call.
    #[inline(always)]
    pub fn before(&mut self, end: usize, symbols: &Symbols) -> Piece {
        while self.0.pop_if(|piece| piece.start >= end).is_some() {}
        let mut piece = self.0[self.0.len() - 1];
        let length = symbols[piece.symbol].length();
        if end - piece.start > length {
            piece.start += (end - piece.start - 1) / length * length;
        }
        piece
    }

    /// Replaces the rule that [`Self::before`] has just returned by its children.
    #[inline(always)]
    pub fn split(&mut self, piece: Piece, rules: &mut Rules) -> Result<(), Stop> {
        let Rules { symbols, allowance, .. } = rules;
        let (node, start) = (symbols[piece.symbol], piece.start);
        crate::prefetch::prefetch(&symbols.nodes, node.left as usize);
        let left_length = match node.kind() {
            Kind::Tail => symbols[node.left].length(),
            _ => node.length() - symbols[node.right].length(),
        };
        self.0.pop_if(|last| last.start == start);
        allowance.push(&mut self.0, Piece { symbol: node.left, start })?;
        allowance.push(&mut self.0, Piece { symbol: node.right, start: start + left_length })
    }
}
