//! The rules of the definition, one for each distinct word in brackets, as the public `Grammar` shows them.
//!
//! A head or a tail of `k` copies stands for `k` such rules, the *steps* of its chain (`chains.rs`). The definition
//! makes those steps one after another, except for the steps that an older member of the chain has made. So they get
//! consecutive numbers, and only the first of them is stored.

use super::allowance::Growing;
use super::chains::{Member, chains, members, rebased};
use super::rules::{Kind, Symbols};
use super::{Forest, Stop};

/// The rules and the roots of a grammar. The symbols are numbered: first the letters, and then the rules in the
/// order in which the definition makes them.
#[derive(Clone, Debug, Default)]
pub(super) struct Numbering {
    /// The number of letters.
    pub letters: usize,
    /// The number of rules.
    pub rules: usize,
    /// The left and the right child of each rule that is not part of a stretch.
    pairs: Growing<[usize; 2]>,
    stretches: Growing<Stretch>,
    /// The symbol and the repeats of each run of equal factors, from left to right.
    pub roots: Growing<(usize, usize)>,
}

/// Consecutive rules, each of which has the rule before it as a child. The other child stays the same.
#[derive(Clone, Debug)]
struct Stretch {
    /// The indices of the rules.
    rules: std::ops::Range<usize>,
    /// The index in `pairs` of the rule before the stretch.
    pair: usize,
    is_head: bool,
}

impl Numbering {
    /// Numbers the grammar [of a text](Forest::of_text).
    pub fn new(Forest { mut symbols, roots, mut allowance, .. }: Forest) -> Result<Self, Stop> {
        let letters = symbols.letters;
        let mut numbering = Self { letters, ..Self::default() };
        // Until a symbol has its number, this array has the older member that has made it, or else 0.
        let mut numbers = allowance.array::<usize>(symbols.nodes.len())?;
        let members = members(&symbols.nodes, &mut allowance)?;
        find_makers(&mut symbols, &members, &mut numbers);
        allowance.free(members);
        numbering.pairs = allowance.vector(symbols.nodes.len() - letters)?;

        for (symbol, &node) in symbols.nodes.iter().enumerate() {
            numbers[symbol] = match numbers[symbol] {
                _ if symbol < letters => symbol,
                0 => {
                    let children = [node.left, node.right].map(|child| numbers[child as usize]);
                    let steps = if node.kind() == Kind::Pair { 1 } else { symbols.copies(node) };
                    if steps > 1 {
                        let rules = numbering.rules + 1..numbering.rules + steps;
                        let (pair, is_head) = (numbering.pairs.len(), node.kind() == Kind::Head);
                        allowance
                            .push(&mut numbering.stretches, Stretch { rules, pair, is_head })?;
                    }
                    numbering.pairs.push(children);
                    numbering.rules += steps;
                    letters + numbering.rules - 1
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

    /// The left and the right child of the rule with this `index`, which must exist.
    pub fn rule(&self, index: usize) -> [usize; 2] {
        let begun = self.stretches.partition_point(|stretch| stretch.rules.start <= index);
        let Some(stretch) = self.stretches[..begun].last() else { return self.pairs[index] };
        let [left, right] = self.pairs[stretch.pair];
        match index.checked_sub(stretch.rules.end) {
            Some(beyond) => self.pairs[stretch.pair + 1 + beyond],
            None if stretch.is_head => [left, self.letters + index - 1],
            None => [self.letters + index - 1, right],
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
