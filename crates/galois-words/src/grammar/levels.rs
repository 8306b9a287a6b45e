//! The order of the rows within the group of a symbol `w`, for `rows.rs`.
//!
//! The rows of *level* `k` begin with exactly `k` copies of `w`, followed by something less. Level 1 is the list of
//! `w`, as the earlier groups have left it. An entry `(u, w)` of one level gives the entry `u` of the next. If `w` is a
//! root, its own rows are `w w w …` without end. An odd word reverses what follows it, so the rows are ordered like this:
//!
//! ```text
//! w is even:    levels 1, 2, 3, …    the root
//! w is odd:     levels 2, 4, 6, …    the root    levels …, 5, 3, 1, each of them reversed
//! ```
//!
//! A reversed level is emitted last, but the next level cannot wait for it. So each entry takes its step
//! into the next level at once, and only the rest of its way down is put off.
//!
//! A tail run (`chains.rs`) stays for one level for each of its copies of `w`. While all entries are tail runs, every
//! row is preceded by `w`, so many levels can be emitted together.

use super::allowance::Growing;
use super::lists::Entry;
use super::positions::Positions;
use super::rows::Rows;
use super::rules::Kind;
use super::{Id, Stop};
use crate::prefetch::prefetch;

/// Space for the entries of a group. The vectors are empty between two groups.
#[derive(Default)]
pub(super) struct Levels<P> {
    current: Growing<Entry<P>>,
    next: Growing<Entry<P>>,
    /// The entries of all reversed levels, before they are turned.
    put_off: Growing<Entry<P>>,
}

impl<P: Positions> Levels<P> {
    /// Emits the group of the symbol `w`.
    #[inline(always)]
    pub fn visit(&mut self, rows: &mut Rows<P>, w: Id) -> Result<(), Stop> {
        let (symbols, is_odd) = (rows.symbols, rows.symbols.is_odd(w));
        let (mut root, mut is_reversed) = (None, is_odd);
        rows.lists.take(w, &mut self.current)?;
        while !self.current.is_empty() {
            for index in 0..self.current.len() {
                if let Some(ahead) = self.current.get(index + 8) {
                    prefetch(&symbols.nodes, ahead.symbol as usize);
                }
                if let Some(ahead) = self.current.get(index + 3) {
                    rows.prefetch_split(ahead.symbol);
                }
                let mut entry = self.current[index];
                if entry.symbol == w {
                    root = Some(entry);
                    continue;
                }
                if symbols[entry.symbol].right == w && !symbols.is_letter(entry.symbol) {
                    let induced = step_to_next_level(rows, &mut entry);
                    induced.add_to(&mut self.next, &mut rows.lists.allowance)?;
                }
                self.put(rows, entry, is_reversed)?;
            }
            self.current.clear();
            is_reversed ^= is_odd;
            if !self.next.is_empty() {
                std::mem::swap(&mut self.current, &mut self.next);
                self.skip(rows, w, [is_reversed, is_reversed ^ is_odd])?;
            }
        }
        let turned = |entry: Entry<P>| Entry { positions: entry.positions.reversed(), ..entry };
        let put_off = self.put_off.drain(..).rev().map(turned);
        root.into_iter().chain(put_off).try_for_each(|entry| rows.emit(entry))
    }

    #[inline(always)]
    fn put(&mut self, rows: &mut Rows<P>, entry: Entry<P>, is_reversed: bool) -> Result<(), Stop> {
        if is_reversed {
            entry.add_to(&mut self.put_off, &mut rows.lists.allowance)
        } else {
            rows.emit(entry)
        }
    }

    /// If all entries are tail runs, emits as many pairs of levels as come before the first of those runs ends.
    /// `are_reversed` says whether the current level and the one after it are reversed.
    fn skip(&mut self, rows: &mut Rows<P>, w: Id, are_reversed: [bool; 2]) -> Result<(), Stop> {
        // The mark must not stop in a skipped level.
        let hops = rows.hops_over(w);
        let mark_limit = |entry: &Entry<P>| if entry.is_marked { hops } else { usize::MAX };
        let can_skip = |entry| mark_limit(entry).min(entry.copies_left.saturating_sub(1));
        let levels = self.current.iter().map(can_skip).min().unwrap_or(0) / 2 * 2;
        if levels == 0 {
            return Ok(());
        }
        // Each level starts one copy of `w` earlier in the text.
        let step = -(rows.symbols[w].length() as isize);
        let ends = self.current[0].positions.joined(self.current[self.current.len() - 1].positions);
        let mut count = 0;
        for entry in self.current.iter_mut() {
            count += entry.count * levels / 2;
            entry.copies_left -= levels;
            entry.positions = entry.positions.moved(levels as isize * step);
            if entry.is_marked {
                rows.take_hops(levels);
            }
        }
        // Every second level joins one entry. If `w` is even, the two entries lie in one run of the BWT, so that only
        // the top of the first and the bottom of the second matter.
        let positions = ends.joined(ends.moved((levels - 2) as isize * step));
        self.put(rows, Entry::new(w, count, positions), are_reversed[0])?;
        self.put(rows, Entry::new(w, count, positions.moved(step)), are_reversed[1])
    }
}

/// Replaces an `entry` that ends in `w` by `w`, and returns the rest of it, which belongs to the next level.
#[inline(always)]
fn step_to_next_level<P: Positions>(rows: &mut Rows<P>, entry: &mut Entry<P>) -> Entry<P> {
    let (symbol, node) = (entry.symbol, rows.symbols[entry.symbol]);
    let copies = match std::mem::take(&mut entry.copies_left) {
        0 if node.kind() == Kind::Tail => rows.symbols.copies(node),
        copies => copies,
    };
    let induced = rows.split(entry);
    if copies > 1 { Entry { symbol, copies_left: copies - 1, ..induced } } else { induced }
}
