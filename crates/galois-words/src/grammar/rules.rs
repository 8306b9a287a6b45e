//! The rules of a grammar, and the lookup that gives each pair of symbols one name.
//!
//! A hash table of pairs is enough for that, but in a large grammar each lookup misses the cache. Most
//! long words are part of only one rule, which is made soon after them. So the younger symbol of a pair
//! remembers the first rule that it joins, and only its further rules go into the hash table.

use super::allowance::{Allowance, Growing};
use super::{Id, Stop, hash};
use crate::Order;
use crate::memory::Array;

/// Stands for no rule. The symbol 0 is always a letter.
pub(super) const NO_RULE: Id = 0;

/// A rule of up to this many letters always goes into the hash table, since its children join many rules.
const SHORT: u32 = 6;

/// What is known of a symbol. A letter has no `left` and `right`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub left: Id,
    pub right: Id,
    /// The length of the symbol's word, modulo 2^32.
    pub length: u32,
    /// The first rule that joins this symbol to an older one, or to itself.
    first_rule: Id,
}

/// The symbols of a grammar: first the letters, and then the rules in the order in which they were made.
#[derive(Clone, Debug)]
pub(super) struct Symbols {
    pub letters: usize,
    pub nodes: Growing<Node>,
}

impl Symbols {
    pub fn is_letter(&self, symbol: Id) -> bool {
        (symbol as usize) < self.letters
    }

    /// Whether the word of `symbol` reverses the order of what follows it.
    #[inline(always)]
    pub fn is_odd(&self, order: Order, symbol: Id) -> bool {
        order == Order::Alternating && self[symbol].length % 2 == 1
    }

    pub fn rules(&self) -> &[Node] {
        &self.nodes[self.letters..]
    }

    /// The whole length of each symbol's word. A [`Node`] has only its lowest 32 bits.
    pub fn lengths(&self, allowance: &mut Allowance) -> Result<Array<usize>, Stop> {
        let mut lengths = allowance.array(self.nodes.len())?;
        lengths[..self.letters].fill(1);
        for (symbol, rule) in (self.letters..).zip(self.rules()) {
            lengths[symbol] = lengths[rule.left as usize] + lengths[rule.right as usize];
        }
        Ok(lengths)
    }
}

impl std::ops::Index<Id> for Symbols {
    type Output = Node;

    #[inline(always)]
    fn index(&self, symbol: Id) -> &Node {
        &self.nodes[symbol as usize]
    }
}

/// The symbols of a grammar that is still growing.
pub(super) struct Rules {
    pub symbols: Symbols,
    pub allowance: Allowance,
    /// A further rule beyond this number is [`Stop::SortingIsFaster`].
    most: usize,
    /// A hash table with linear probing. A slot holds a left child, a right child and their rule.
    slots: Array<[Id; 3]>,
    occupied: usize,
}

impl Rules {
    pub fn new(letters: usize, most: usize, mut allowance: Allowance) -> Result<Self, Stop> {
        let mut symbols = Symbols { letters, nodes: Growing::default() };
        let letter = Node { left: 0, right: 0, length: 1, first_rule: NO_RULE };
        allowance.reserve(&mut symbols.nodes, letters + 64)?;
        symbols.nodes.resize(letters, letter);
        Ok(Self { symbols, slots: allowance.array(64)?, allowance, most, occupied: 0 })
    }

    /// The symbol of the rule `(left, right)`, whose word has `length` letters, modulo 2^32. The rule is
    /// made if it does not exist.
    #[inline(always)]
    pub fn name(&mut self, left: Id, right: Id, length: u32) -> Result<Id, Stop> {
        if length > SHORT {
            let younger = left.max(right);
            let first_rule = self.symbols[younger].first_rule;
            if first_rule == NO_RULE {
                let rule = self.add(left, right, length)?;
                self.symbols.nodes[younger as usize].first_rule = rule;
                return Ok(rule);
            }
            if (self.symbols[first_rule].left, self.symbols[first_rule].right) == (left, right) {
                return Ok(first_rule);
            }
        }
        let (index, rule) = probe(&self.slots, left, right);
        if rule != NO_RULE {
            return Ok(rule);
        }
        let rule = self.add(left, right, length)?;
        self.slots[index] = [left, right, rule];
        self.occupied += 1;
        if self.occupied > self.slots.len() / 8 * 5 {
            self.grow()?;
        }
        Ok(rule)
    }

    #[inline(always)]
    fn add(&mut self, left: Id, right: Id, length: u32) -> Result<Id, Stop> {
        let symbols = &mut self.symbols;
        if symbols.rules().len() >= self.most {
            return Err(Stop::SortingIsFaster);
        }
        let rule = Id::try_from(symbols.nodes.len()).ok().filter(|&rule| rule < Id::MAX);
        let rule = rule.ok_or(Stop::TooManyRules)?;
        self.allowance
            .push(&mut symbols.nodes, Node { left, right, length, first_rule: NO_RULE })?;
        Ok(rule)
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Stop> {
        let mut slots = self.allowance.array(2 * self.slots.len())?;
        for &[left, right, rule] in self.slots.iter().filter(|&&[.., rule]| rule != NO_RULE) {
            let (index, _) = probe(&slots, left, right);
            slots[index] = [left, right, rule];
        }
        self.allowance.free_array(std::mem::replace(&mut self.slots, slots));
        Ok(())
    }

    /// Frees the hash table, and returns the symbols and what is left of the allowance.
    pub fn finish(mut self) -> (Symbols, Allowance) {
        self.allowance.free_array(self.slots);
        (self.symbols, self.allowance)
    }
}

/// The index of the slot for a pair, and the rule in it. If that is [`NO_RULE`], the slot is empty.
#[inline(always)]
fn probe(slots: &[[Id; 3]], left: Id, right: Id) -> (usize, Id) {
    let hash = u64::from(hash([u64::from(left) << 32 | u64::from(right)]));
    let mut index = (hash << 32 >> (u64::BITS - slots.len().trailing_zeros())) as usize;
    loop {
        let [its_left, its_right, rule] = slots[index];
        if (its_left, its_right) == (left, right) || rule == NO_RULE {
            return (index, rule);
        }
        index = (index + 1) & (slots.len() - 1);
    }
}
