//! From occurrences in the cyclic factors to occurrences in the text.
//!
//! A backward step takes each row to the one that starts a byte earlier *in its own factor*. That is
//! right for all rows but the *first rows*, those of the factors themselves. From there the step wraps
//! round to the factor's own end, while the text goes on with the end of the factor before it.
//!
//! Factors never increase, so the factor before is the one in the next first row. Hence, before a step:
//!
//! ```text
//! move each first row of the set to the next first row; the last one drops out
//! ```
//!
//! A set of rows is kept as its *boundaries*: the rows at which membership flips. Each boundary `b`
//! stands for "all rows from `b` on", and the move changes that set in one row only, its least first
//! row `f`. So it adds the boundaries `f` and `f + 1`. Two equal boundaries cancel, which they do
//! unless a first row lies between their causes. A run of equal factors costs no more than one.
//!
//! The alternating order adds one thing. Each step turns the rows of equal rotations upside down, so
//! the copies of a factor of odd length arrive at their first rows reversed, and are turned back first.
//!
//! `docs/index.md` has the argument in full, and an example.

use std::ops::Range;

use crate::memory::reserved;
use crate::rank::table::{Table, number};
use crate::stretches::Stretches;
use crate::{Order, Run};

/// The runs of equal factors, from the least (the last in the text) to the greatest.
pub(super) struct FirstRows<'a> {
    order: Order,
    /// For each run: its top first row, its offset in the text, and the length of one factor.
    pub table: Table<'a>,
    /// They alternate: other rows, a run's first rows, other rows, and so on.
    stretches: Stretches,
    pub factors: usize,
}

const ENTRY: usize = 12;

/// The bytes that stand for `run` in the table.
pub(super) fn entry(top_row: usize, run: Run) -> [[u8; 4]; 3] {
    [top_row, run.offset, run.length].map(|field| (field as u32).to_le_bytes())
}

/// Which of the rows of equal rotations belongs to a factor's `copy` after `steps` steps back from
/// its end. Copies are entered from the last, and at the top. This is its own inverse.
#[inline(always)]
pub(super) fn row_of_copy(order: Order, run: Run, steps: usize, copy: usize) -> usize {
    if order == Order::Alternating && steps % 2 == 1 { copy } else { run.repeats - 1 - copy }
}

impl<'a> FirstRows<'a> {
    /// `None` unless the runs tile a text of this `length`, and their rows are in order.
    pub fn new(order: Order, table: Table<'a>, length: u32) -> Option<Self> {
        let mut ends = reserved(2 * (table.len() / ENTRY) + 1).ok()?;
        let (mut run_end, mut factors) = (length, 0);
        for entry in table.chunks(ENTRY) {
            let [top_row, offset, factor_length] = [0, 1, 2].map(|field| number(entry, field));
            let span = run_end
                .checked_sub(offset)
                .filter(|&span| span > 0 && span.is_multiple_of(factor_length))?;
            ends.extend([
                top_row,
                top_row.checked_add(span / factor_length).filter(|&end| end <= length)?,
            ]);
            (run_end, factors) = (offset, factors + (span / factor_length) as usize);
        }
        let is_valid = run_end == 0 && table.len().is_multiple_of(ENTRY) && ends.is_sorted();
        is_valid.then(|| Self { order, table, stretches: Stretches::new(ends, length), factors })
    }

    /// Whether any of `rows` is a first row. If none is, a step needs no correction.
    #[inline(always)]
    pub fn meet(&self, rows: Range<u32>) -> bool {
        let stretch = self.stretches.find(rows.start);
        stretch % 2 == 1 || self.stretches.get(stretch).end < rows.end
    }

    /// Moves the first rows of a set. `boundaries` are ascending, and stay so.
    pub fn correct(&self, boundaries: &mut Vec<u32>) {
        for index in 0..boundaries.len() {
            let (boundary, stretch) = (boundaries[index], self.stretches.find(boundaries[index]));
            let Range { start, end } = self.stretches.get(stretch);
            if stretch % 2 == 1
                && self.order == Order::Alternating
                && self.run(stretch).length % 2 == 1
            {
                // The rows from the boundary to the run's end become as many from its start.
                boundaries[index] = start + (end - boundary);
                boundaries.extend([start, end]);
            }
        }
        for index in 0..boundaries.len() {
            let stretch = self.stretches.find(boundaries[index]);
            let first_row =
                if stretch % 2 == 1 { boundaries[index] } else { self.stretches.get(stretch).end };
            boundaries.extend(
                first_row.checked_add(1).map(|next| [first_row, next]).into_iter().flatten(),
            );
        }
        normalize(boundaries);
    }

    /// The position in the text, if `row` is a first row.
    #[inline(always)]
    pub fn position(&self, row: u32) -> Option<usize> {
        let stretch = self.stretches.find(row);
        (stretch % 2 == 1).then(|| {
            let (run, top_row) = (self.run(stretch), self.stretches.get(stretch).start);
            run.offset
                + run.length * row_of_copy(self.order, run, run.length, (row - top_row) as usize)
        })
    }

    fn run(&self, stretch: usize) -> Run {
        let field = |field| number(&self.table, 3 * (stretch / 2) + field) as usize;
        Run { offset: field(1), length: field(2), repeats: self.stretches.get(stretch).len() }
    }
}

/// Sorts boundaries, and lets equal ones cancel in pairs.
pub(super) fn normalize(boundaries: &mut Vec<u32>) {
    // The stable sort merges the stretches that are in order already.
    boundaries.sort();
    let mut kept = 0;
    for index in 0..boundaries.len() {
        if kept > 0 && boundaries[kept - 1] == boundaries[index] {
            kept -= 1;
        } else {
            boundaries[kept] = boundaries[index];
            kept += 1;
        }
    }
    boundaries.truncate(kept);
}
