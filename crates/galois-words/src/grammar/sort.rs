//! Sorts the symbols of a grammar by their words, in linear time and without reading the text.
//!
//! The *family* of a symbol `u` is `u` itself and the families of all rules `(u, v)`. The members of a
//! family are neighbours in the order. A word is *odd* if the order is alternating and its length is
//! odd. An odd word reverses the order of whatever follows it, so with `v1 < v2 < v3` a family looks
//! like this:
//!
//! ```text
//! u is even:    u    family of (u, v1)    family of (u, v2)    family of (u, v3)
//! u is odd:     family of (u, v3)    family of (u, v2)    family of (u, v1)    u
//! ```
//!
//! So count the size of each family, and give each letter an interval of that size. Then visit the
//! symbols `v` from the greatest to the least, and give each rule `(u, v)` the free part of the interval
//! of `u` that is farthest from `u`. A rule is less than its right child, so each rule has its place
//! before its own visit. `docs/internals/grammar.md` has the proof.

use super::allowance::Allowance;
use super::rules::{NO_RULE, Symbols};
use super::{Id, Stop};
use crate::Order;
use crate::memory::Array;
use crate::prefetch::prefetch;

/// The sort's record for one symbol, indexed by the three constants below. The record is not a struct,
/// because an [`Array`] in huge pages holds only plain numbers.
type Note = [u32; 3];
/// Until the symbol is placed, the size of its family. From then on, the *far edge*: the end of the free part
/// of its interval that lies away from the symbol itself.
const ROOM: usize = 0;
/// The oldest rule whose right child is this symbol.
const FIRST_RULE: usize = 1;
/// The next rule that has the same right child as this rule.
const NEXT_RULE: usize = 2;

/// The symbols, from the least to the greatest.
pub(super) fn sorted(
    order: Order,
    symbols: &Symbols,
    allowance: &mut Allowance,
) -> Result<Array<Id>, Stop> {
    let count = symbols.nodes.len();
    let (mut notes, mut sorted) = (allowance.array(count)?, allowance.array(count)?);
    let mut sort = Sort { order, symbols, notes: &mut notes, sorted: &mut sorted };
    sort.count_families();
    (0..symbols.letters as Id).fold(0, |start, letter| sort.place(letter, start));
    for rank in (0..count).rev() {
        sort.prefetch_below(rank);
        sort.place_rules_of(sort.sorted[rank]);
    }
    allowance.free_array(notes);
    Ok(sorted)
}

struct Sort<'a> {
    order: Order,
    symbols: &'a Symbols,
    notes: &'a mut [Note],
    sorted: &'a mut [Id],
}

impl Sort<'_> {
    fn note(&mut self, symbol: Id) -> &mut Note {
        &mut self.notes[symbol as usize]
    }

    /// Counts the members of each family, and links the rules that share a right child. A rule is younger
    /// than its children, so its own family is complete when it is counted.
    fn count_families(&mut self) {
        for symbol in (0..self.notes.len() as Id).rev() {
            self.note(symbol)[ROOM] += 1;
            if !self.symbols.is_letter(symbol) {
                let rule = self.symbols[symbol];
                self.note(rule.left)[ROOM] += self.note(symbol)[ROOM];
                let next = std::mem::replace(&mut self.note(rule.right)[FIRST_RULE], symbol);
                self.note(symbol)[NEXT_RULE] = next;
            }
        }
    }

    /// Gives the family of `symbol` the interval from `start` on, and returns the interval's end.
    #[inline(always)]
    fn place(&mut self, symbol: Id, start: u32) -> u32 {
        let end = start + self.note(symbol)[ROOM];
        let is_odd = self.symbols.is_odd(self.order, symbol);
        let (rank, far_edge) = if is_odd { (end - 1, start) } else { (start, end) };
        self.sorted[rank as usize] = symbol;
        self.note(symbol)[ROOM] = far_edge;
        end
    }

    /// Places all rules `(u, right)`. The older rules come first, because `u` may be one of them.
    #[inline(always)]
    fn place_rules_of(&mut self, right: Id) {
        let mut rule = self.note(right)[FIRST_RULE];
        while rule != NO_RULE {
            let (left, size) = (self.symbols[rule].left, self.note(rule)[ROOM]);
            let far_edge = self.note(left)[ROOM];
            let is_odd = self.symbols.is_odd(self.order, left);
            let start = if is_odd { far_edge } else { far_edge - size };
            let end = self.place(rule, start);
            self.note(left)[ROOM] = if is_odd { end } else { start };
            rule = self.note(rule)[NEXT_RULE];
        }
    }

    /// Prefetches for the next visits, most of whose symbols are placed already.
    #[inline(always)]
    fn prefetch_below(&self, rank: usize) {
        let symbol = |ahead| self.sorted[rank.saturating_sub(ahead)] as usize;
        prefetch(self.notes, symbol(16));
        let rule = self.notes[symbol(8)][FIRST_RULE] as usize;
        prefetch(self.notes, rule);
        prefetch(&self.symbols.nodes, rule);
    }
}
