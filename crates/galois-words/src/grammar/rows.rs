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
//!     emit the entries of its list, in the order of `visit`
//!
//! to emit an entry:
//!     while its symbol is a rule (u, v): append u to the list of v, and go on with v
//!     append the letter that remains to the BWT
//! ```
//!
//! `docs/internals/grammar.md` has the proof, and works through `banana`.

use super::allowance::{Allowance, Growing};
use super::forest::Forest;
use super::lists::{Entry, Lists};
use super::positions::{Ends, Positions};
use super::rules::Symbols;
use super::runs::RunColumn;
use super::sort::sorted;
use super::{Factor, Id, Stop};
use crate::prefetch::prefetch;

impl Forest {
    /// The last column of the sorted rotations of all roots.
    pub fn transform(self) -> Result<RunColumn, Stop> {
        self.derive((), &[])
    }

    /// The plain transform of a forest from [`Self::of_rotation`], with the positions at the ends of each
    /// run. The root's own rows get the position `root_end`, and all other positions count back from there.
    pub fn transform_with_ends(mut self, root_end: usize) -> Result<RunColumn<Ends>, Stop> {
        let lengths = self.symbols.lengths(&mut self.allowance)?;
        self.derive(Ends { top: root_end, bottom: root_end }, &lengths)
    }

    /// Derives the runs. The entries of the roots begin with the positions `of_roots`. `lengths` has the
    /// length of each symbol, and may be empty if no positions are carried.
    fn derive<P: Positions>(self, of_roots: P, lengths: &[usize]) -> Result<RunColumn<P>, Stop> {
        let Self { order, symbols, roots, hops, mut allowance } = self;
        let sorted = sorted(order, &symbols, &mut allowance)?;
        let mut lists = Lists::new(sorted.len(), &mut allowance)?;
        // A root is a circular word, so the word before it is the root itself.
        for &Factor { symbol, repeats, .. } in roots.iter() {
            let entry =
                Entry { symbol, count: repeats, is_marked: hops.is_some(), positions: of_roots };
            lists.append(symbol, entry, &mut allowance)?;
        }
        allowance.free(roots);

        let (hops, result) = (hops.unwrap_or_default(), RunColumn::default());
        let mut rows = Rows { symbols: &symbols, lengths, lists, hops, result, allowance };
        let (mut level, mut reversed) = (Growing::default(), Growing::default());
        for (rank, &symbol) in sorted.iter().enumerate() {
            rows.prefetch_next(&sorted[rank..]);
            rows.visit(symbol, symbols.is_odd(order, symbol), &mut level, &mut reversed)?;
        }
        Ok(rows.result)
    }
}

struct Rows<'a, P: Positions> {
    symbols: &'a Symbols,
    lengths: &'a [usize],
    lists: Lists<P>,
    /// For a plain BWT, the factors between the input's first letter and the marked row (see
    /// [`Self::descend`]). The mark *hops* over them, from the last to the first.
    hops: Growing<Factor>,
    result: RunColumn<P>,
    allowance: Allowance,
}

impl<P: Positions> Rows<'_, P> {
    /// Emits the group of the symbol `w`. The two vectors are empty scratch space.
    ///
    /// The rows of *level* `k` begin with exactly `k` copies of `w`, followed by something less. Level 1
    /// is the list as the earlier groups have left it. An entry `(u, w)` of one level gives the entry `u` of
    /// the next. If `w` is a root, its own rows are `w w w …` without end. An odd word reverses what
    /// follows it, so the rows are ordered like this:
    ///
    /// ```text
    /// w is even:    levels 1, 2, 3, …    the root
    /// w is odd:     levels 2, 4, 6, …    the root    levels …, 5, 3, 1, each of them reversed
    /// ```
    ///
    /// A reversed level is emitted last, but the next level cannot wait for it. So each entry takes its step
    /// into the next level at once, and only the rest of its way down is put off.
    #[inline(always)]
    fn visit(
        &mut self,
        w: Id,
        is_odd: bool,
        level: &mut Growing<Entry<P>>,
        reversed: &mut Growing<Entry<P>>,
    ) -> Result<(), Stop> {
        let (mut root, mut is_reversed) = (None, is_odd);
        self.lists.take(w, level, &mut self.allowance)?;
        while !level.is_empty() {
            let mut has_next_level = false;
            for (index, &(mut entry)) in level.iter().enumerate() {
                if let Some(ahead) = level.get(index + 8) {
                    prefetch(&self.symbols.nodes, ahead.symbol as usize);
                }
                if entry.symbol == w {
                    root = Some(entry);
                    continue;
                }
                if !self.symbols.is_letter(entry.symbol) && self.symbols[entry.symbol].right == w {
                    self.descend(&mut entry)?;
                    has_next_level = true;
                }
                if !is_reversed {
                    self.emit(entry)?;
                } else if !reversed.last_mut().is_some_and(|last| last.merge(entry)) {
                    self.allowance.push(reversed, entry)?;
                }
            }
            level.clear();
            if has_next_level {
                self.lists.take(w, level, &mut self.allowance)?;
            }
            is_reversed ^= is_odd;
        }
        let turned = |entry: Entry<P>| Entry { positions: entry.positions.reversed(), ..entry };
        root.into_iter()
            .chain(reversed.drain(..).rev().map(turned))
            .try_for_each(|entry| self.emit(entry))
    }

    /// Writes the rows of `entry`, and appends the rows that they induce to the lists of greater symbols.
    #[inline(always)]
    fn emit(&mut self, mut entry: Entry<P>) -> Result<(), Stop> {
        while !self.symbols.is_letter(entry.symbol) {
            self.descend(&mut entry)?;
        }
        if entry.is_marked {
            self.result.row = self.result.column_length();
        }
        self.result.append(entry.symbol as u8, entry.count, entry.positions, &mut self.allowance)
    }

    /// Replaces the rule `(u, v)` of `entry` by `v`, and appends `u` to the list of `v`.
    ///
    /// A plain BWT must find the row of the input, so one entry at a time carries a *mark*. The mark starts
    /// at the root's row, which also stands for the end of the root. It moves to a new entry whenever `v` is
    /// the next of the `hops`, and so goes left until it reaches the input's first letter.
    #[inline(always)]
    fn descend(&mut self, entry: &mut Entry<P>) -> Result<(), Stop> {
        let rule = self.symbols[entry.symbol];
        let is_marked = entry.is_marked && self.take_hop(rule.right);
        entry.is_marked &= !is_marked;
        entry.symbol = rule.right;
        let positions = entry.positions.moved_back(|| self.lengths[rule.right as usize]);
        let induced = Entry { symbol: rule.left, count: entry.count, is_marked, positions };
        self.lists.append(rule.right, induced, &mut self.allowance)
    }

    /// Takes the next hop, if it goes over `symbol`.
    #[cold]
    fn take_hop(&mut self, symbol: Id) -> bool {
        let is_next = self.hops.last().is_some_and(|hop| hop.symbol == symbol);
        if is_next {
            Factor::pop_one(&mut self.hops);
        }
        is_next
    }

    /// Prefetches for the visits of the `next` symbols.
    #[inline(always)]
    fn prefetch_next(&self, next: &[Id]) {
        if let (Some(&soon), Some(&later)) = (next.get(8), next.get(16)) {
            self.lists.prefetch(later);
            prefetch(&self.symbols.nodes, later as usize);
            prefetch(&self.symbols.nodes, self.lists.last_symbol(soon) as usize);
        }
    }
}
