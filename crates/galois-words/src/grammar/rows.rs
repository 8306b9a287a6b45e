//! Derives the bijective BWT of the roots from the grammar, as runs of equal bytes.
//!
//! Each row of the BWT belongs to a position of the text. The rows are grouped by the first factor at
//! their position, and the groups come in the order of the symbols. Within the group of `v`, the rows
//! are ordered by what follows `v`, which is a row of an earlier group or of this one. So the groups can
//! be filled in ascending order, as in induced sorting.
//!
//! In the bracketing of the text, the first factor `v` of a row is the right half of a rule `(u, v)`. The
//! row's *entry* is `u`, whose last letter is the row's byte in the BWT. Each symbol has a list of the
//! entries of its group. Equal neighbours in a list are merged, and that is why the work follows the
//! grammar and not the text.
//!
//! ```text
//! for each symbol w, from the least to the greatest:
//!     emit the entries of its list, in the order of `levels.rs`
//!
//! to emit an entry:
//!     while its symbol is a rule (u, v): append u to the list of v, and go on with v
//!     append the letter that remains to the BWT
//! ```
//!
//! The hidden steps of a head run (`chains.rs`) have no lists. All their entries are the word that the run repeats, so
//! each gap between two sorted symbols is emitted as a single entry.
//!
//! `forest.rs` has the outer loop. `docs/internals/grammar.md` has the proof, and works through `banana`.

use super::allowance::Growing;
use super::lists::{Entry, Lists};
use super::positions::Positions;
use super::rules::Symbols;
use super::runs::RunColumn;
use super::sort::{Gap, Step};
use super::{Factor, Id, Stop};
use crate::prefetch::prefetch;

pub(super) struct Rows<'a, P: Positions> {
    pub symbols: &'a Symbols,
    pub lists: Lists<P>,
    /// For a plain BWT, the factors between the input's first letter and the marked row (see
    /// [`Self::split`]). The mark *hops* over them, from the last to the first.
    pub hops: Growing<Factor>,
    pub result: RunColumn<P>,
}

impl<P: Positions> Rows<'_, P> {
    /// Writes the rows of `entry`, and appends the rows that they induce to the lists of greater symbols.
    #[inline(always)]
    pub fn emit(&mut self, mut entry: Entry<P>) -> Result<(), Stop> {
        while !self.symbols.is_letter(entry.symbol) {
            let induced = self.split(&mut entry);
            self.lists.append(entry.symbol, induced)?;
        }
        self.result.push(entry, &mut self.lists.allowance)
    }

    /// Emits the groups of all hidden steps in a `gap`. The list of a head run has a single entry, with the rows of
    /// its longest step. The rows of a shorter step start some copies later.
    pub fn emit_gap(&mut self, gap: Gap) -> Result<(), Stop> {
        let repeated = self.symbols[gap.least.run].left;
        let [top, bottom] = [gap.least, gap.greatest].map(|Step { run, dropped }| {
            let distance = dropped * self.symbols[repeated].length();
            let positions = self.lists.last(run).positions.moved(distance as isize);
            if self.symbols.is_odd(run) { positions.reversed() } else { positions }
        });
        self.emit(Entry::new(repeated, gap.rows, top.joined(bottom)))
    }

    /// Replaces the rule `(u, v)` of `entry` by `v`, and returns the entry `u` for the group of `v`.
    ///
    /// A plain BWT must find the row of the input, so one entry at a time carries a *mark*. The mark starts
    /// at the root's row, which also stands for the end of the root. It moves to a new entry whenever `v` is
    /// the next of the `hops`, and so goes left until it reaches the input's first letter.
    #[inline(always)]
    pub fn split(&mut self, entry: &mut Entry<P>) -> Entry<P> {
        let rule = self.symbols[entry.symbol];
        let is_marked = entry.is_marked && self.hops_over(rule.right) > 0;
        if is_marked {
            self.take_hops(1);
            entry.is_marked = false;
        }
        entry.symbol = rule.right;
        let positions = entry.positions.moved(-(self.symbols[rule.right].length() as isize));
        Entry { is_marked, ..Entry::new(rule.left, entry.count, positions) }
    }

    /// How many of the next hops go over `symbol`.
    pub fn hops_over(&self, symbol: Id) -> usize {
        self.hops.last().filter(|hop| hop.symbol == symbol).map_or(0, |hop| hop.repeats)
    }

    /// Removes the next `count` hops, which must go over the same symbol.
    #[cold]
    pub fn take_hops(&mut self, count: usize) {
        self.hops.pop_if(|hop| {
            hop.repeats -= count;
            hop.repeats == 0
        });
    }

    /// Prefetches for emitting an entry with this `symbol`, whose own rule should be in the cache already.
    #[inline(always)]
    pub fn prefetch_split(&self, symbol: Id) {
        let right = self.symbols[symbol].right;
        self.lists.prefetch(right);
        prefetch(&self.symbols.nodes, right as usize);
    }

    /// Prefetches for the visits of the `next` symbols, which go from the last to the first.
    #[inline(always)]
    pub fn prefetch_next(&self, next: &[Id]) {
        if let Some(next) = next.last_chunk::<16>() {
            let (later, soon, sooner) = (next[0], next[6], next[12]);
            self.prefetch_split(self.lists.last(sooner).symbol);
            self.lists.prefetch(later);
            prefetch(&self.symbols.nodes, later as usize);
            prefetch(&self.symbols.nodes, self.lists.last(soon).symbol as usize);
        }
    }
}
