//! The rules of the definition, one for each distinct word in brackets, as the public `Grammar` shows them.
//!
//! A head or a tail of `k` copies stands for `k` such rules, the *steps* of its chain (`chains.rs`). The definition
//! makes those steps one after another, except for the steps that an older member of the chain has made. So they get
//! consecutive numbers, and only the first of them is stored.

use super::allowance::{Allowance, Growing};
use super::chains::{Member, chains, members, rebased};
use super::rules::{Kind, Symbols};
use super::{Factor, Stop};

/// The rules and the roots of a grammar. The symbols are numbered: first the letters, and then the rules in the
/// order in which the definition makes them.
#[derive(Clone, Debug, Default)]
pub(super) struct Numbering {
    pub letters: usize,
    /// The number of letters and rules.
    symbols: usize,
    /// The left and the right child of each rule that is not part of a stretch.
    pairs: Growing<[usize; 2]>,
    stretches: Growing<Stretch>,
    /// The symbol and the repeats of each run of equal factors, from left to right.
    pub roots: Growing<(usize, usize)>,
}

/// Consecutive rules, each of which has the rule before it as a child. The other child stays the same.
#[derive(Clone, Debug)]
struct Stretch {
    symbols: std::ops::Range<usize>,
    /// The index in `pairs` of the rule before the stretch.
    pair: usize,
    is_head: bool,
}

impl Numbering {
    /// Numbers a grammar whose `roots` go from right to left.
    pub fn new(
        mut symbols: Symbols,
        roots: &[Factor],
        mut allowance: Allowance,
    ) -> Result<Self, Stop> {
        let letters = symbols.letters;
        let mut numbering = Self { letters, symbols: letters, ..Self::default() };
        // Until a symbol has its number, this array has the older member that has made it, or else 0.
        let mut numbers = allowance.array::<usize>(symbols.nodes.len())?;
        let members = members(&symbols, &mut allowance)?;
        find_makers(&mut symbols, &members, &mut numbers);
        allowance.free(members);
        numbering.pairs = allowance.vector(symbols.rules().len())?;

        for (symbol, &node) in symbols.nodes.iter().enumerate() {
            numbers[symbol] = match numbers[symbol] {
                _ if symbol < letters => symbol,
                0 => {
                    let children = [node.left, node.right].map(|child| numbers[child as usize]);
                    let steps = if node.kind() == Kind::Pair { 1 } else { symbols.copies(node) };
                    if steps > 1 {
                        let symbols = numbering.symbols + 1..numbering.symbols + steps;
                        let (pair, is_head) = (numbering.pairs.len(), node.kind() == Kind::Head);
                        allowance
                            .push(&mut numbering.stretches, Stretch { symbols, pair, is_head })?;
                    }
                    numbering.pairs.push(children);
                    numbering.symbols += steps;
                    numbering.symbols - 1
                }
                maker => {
                    let period = symbols[node.repeated_and_base().0].length();
                    numbers[maker] - (symbols.nodes[maker].length() - node.length()) / period
                }
            };
        }
        for root in roots.iter().rev() {
            allowance.push(&mut numbering.roots, (numbers[root.symbol as usize], root.repeats))?;
        }
        Ok(numbering)
    }

    pub fn count_rules(&self) -> usize {
        self.symbols - self.letters
    }

    /// The left and the right child of the rule with this `index`, which must exist.
    pub fn rule(&self, index: usize) -> [usize; 2] {
        let symbol = self.letters + index;
        let begun = self.stretches.partition_point(|stretch| stretch.symbols.start <= symbol);
        let Some(stretch) = self.stretches[..begun].last() else { return self.pairs[index] };
        let [left, right] = self.pairs[stretch.pair];
        match symbol.checked_sub(stretch.symbols.end) {
            Some(beyond) => self.pairs[stretch.pair + 1 + beyond],
            None if stretch.is_head => [left, symbol - 1],
            None => [symbol - 1, right],
        }
    }
}

/// A member of a chain is first made by the oldest member that is at least as long: if `u⁹p` was read before `u⁴p`,
/// then the definition has made `u⁴p` on the way. Notes that older member in `makers`.
/// Each remaining member is rebased on the one before it, so that all its steps are new.
fn find_makers(symbols: &mut Symbols, members: &[Member], makers: &mut [usize]) {
    for chain in chains(members) {
        let mut oldest = chain[chain.len() - 1];
        for &(member, symbol) in chain.iter().rev().skip(1) {
            let (longer, maker) = oldest;
            if maker < symbol {
                makers[symbol as usize] = maker as usize;
            } else {
                symbols.nodes[maker as usize] = rebased(longer, symbol, longer.length());
                oldest = (member, symbol);
            }
        }
    }
}
