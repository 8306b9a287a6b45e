//! The rules of a grammar, and the lookup that gives each rule one name.
//!
//! A hash table is enough for that, but in a large grammar each lookup misses the cache. Most rules are made
//! directly after their younger child, because a new word can only be part of new words. Such a rule is found
//! beside that child, and only the other rules go into the hash table.

use super::allowance::{Allowance, Growing};
use super::{Id, Stop, hash};
use crate::Order;
use crate::memory::Array;

/// Stands for no rule. The symbol 0 is always a letter.
pub(super) const NO_RULE: Id = 0;

/// How a symbol spells its word. `stack.rs` explains the heads and the tails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Letter,
    /// The left child, and then the right child.
    Pair,
    /// Copies of the left child, and then the right child.
    Head,
    /// The left child, and then copies of the right child.
    Tail,
}

/// The definition of a symbol. A letter has no `left` and `right`.
///
/// Nodes are ordered by their children first, and by their length last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Node {
    pub left: Id,
    pub right: Id,
    /// The kind in the two lowest bits, and the length of the word in the other bits. The number of copies in a
    /// head or a tail follows from that length.
    kind_and_length: u64,
}

impl Node {
    #[inline(always)]
    pub fn new(kind: Kind, left: Id, right: Id, length: usize) -> Self {
        Self { left, right, kind_and_length: (length as u64) << 2 | kind as u64 }
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        match self.kind_and_length % 4 {
            0 => Kind::Letter,
            1 => Kind::Pair,
            2 => Kind::Head,
            _ => Kind::Tail,
        }
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        (self.kind_and_length >> 2) as usize
    }

    /// The child that a head or a tail repeats, and the other child, which is its *base*.
    pub fn repeated_and_base(self) -> (Id, Id) {
        if self.kind() == Kind::Head { (self.left, self.right) } else { (self.right, self.left) }
    }
}

/// The symbols of a grammar: first the letters, and then the rules in the order in which they were made.
#[derive(Clone, Debug)]
pub(super) struct Symbols {
    pub order: Order,
    pub letters: usize,
    pub nodes: Growing<Node>,
}

impl Symbols {
    /// The symbols of a grammar that has this number of `letters`, and no rules yet.
    pub fn new(order: Order, letters: usize, allowance: &mut Allowance) -> Result<Self, Stop> {
        let mut nodes = allowance.vector(letters + 64)?;
        nodes.resize(letters, Node::new(Kind::Letter, 0, 0, 1));
        Ok(Self { order, letters, nodes })
    }

    pub fn is_letter(&self, symbol: Id) -> bool {
        (symbol as usize) < self.letters
    }

    /// Whether the word of `symbol` reverses the order of what follows it.
    #[inline(always)]
    pub fn is_odd(&self, symbol: Id) -> bool {
        self.order == Order::Alternating && self[symbol].length() % 2 == 1
    }

    /// How often a head or a tail repeats its child.
    pub fn copies(&self, node: Node) -> usize {
        let (repeated, base) = node.repeated_and_base();
        (node.length() - self[base].length()) / self[repeated].length()
    }

    /// Appends a rule, and returns its symbol.
    #[inline(always)]
    pub fn add(&mut self, node: Node, allowance: &mut Allowance) -> Result<Id, Stop> {
        let symbol = Id::try_from(self.nodes.len()).ok().filter(|&symbol| symbol < Id::MAX);
        allowance.push(&mut self.nodes, node)?;
        symbol.ok_or(Stop::TooManyRules)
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
    /// A hash table with linear probing. A slot holds the hash of a rule, and its symbol.
    slots: Array<[u32; 2]>,
    occupied: usize,
}

impl Rules {
    /// A grammar that grows from these `symbols`. The hash table starts empty, so the caller must not name a rule that
    /// they already hold.
    pub fn new(symbols: Symbols, mut allowance: Allowance) -> Result<Self, Stop> {
        Ok(Self { symbols, slots: allowance.array(64)?, allowance, occupied: 0 })
    }

    /// The symbol of the rule `node`. The rule is made if it does not exist.
    #[inline(always)]
    pub fn name(&mut self, node: Node) -> Result<Id, Stop> {
        let after_children = node.left.max(node.right) + 1;
        match self.symbols.nodes.get(after_children as usize) {
            None => return self.symbols.add(node, &mut self.allowance),
            Some(&found) if found == node => return Ok(after_children),
            Some(_) => {}
        }
        let hash = hash([u64::from(node.left) << 32 | u64::from(node.right), node.kind_and_length]);
        let (index, rule) = probe(&self.slots, hash, |rule| self.symbols[rule] == node);
        if rule != NO_RULE {
            return Ok(rule);
        }
        let rule = self.symbols.add(node, &mut self.allowance)?;
        self.slots[index] = [hash, rule];
        self.occupied += 1;
        if self.occupied > self.slots.len() / 4 * 3 {
            self.grow()?;
        }
        Ok(rule)
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Stop> {
        let mut slots = self.allowance.array(2 * self.slots.len())?;
        for &[hash, rule] in self.slots.iter().filter(|&&[_, rule]| rule != NO_RULE) {
            let (index, _) = probe(&slots, hash, |_| false);
            slots[index] = [hash, rule];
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

/// The index of the slot for the rule that has this `hash` and `is_wanted`, and the rule in that slot. The rule is
/// [`NO_RULE`] if the slot is empty.
#[inline(always)]
fn probe(slots: &[[u32; 2]], hash: u32, is_wanted: impl Fn(Id) -> bool) -> (usize, Id) {
    let mut index = (u64::from(hash) << 32 >> (u64::BITS - slots.len().trailing_zeros())) as usize;
    loop {
        let [its_hash, rule] = slots[index];
        if rule == NO_RULE || its_hash == hash && is_wanted(rule) {
            return (index, rule);
        }
        index = (index + 1) & (slots.len() - 1);
    }
}
