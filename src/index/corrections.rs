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

use super::runs::{Runs, row_of_copy};
use crate::rank::table::Table;
use crate::{Order, Run};

/// The rows are cut into at most so many chunks, whose notes then fit the first-level cache.
const MOST_CHUNKS: usize = 1 << 11;

pub(super) struct FirstRows<'a> {
    order: Order,
    pub runs: Runs<Table<'a>>,
    /// For each chunk of `1 << shift` rows, the first run whose top row lies after the chunk's.
    later_runs: Vec<usize>,
    /// For each chunk, the least first row from its start on. That nearly always settles a question.
    next_rows: Vec<usize>,
    shift: u32,
    pub factors: usize,
}

/// Where a row stands among the first rows.
enum Standing {
    /// It is one of those of this run.
    Among { run: Run, top_row: usize },
    /// The next is this one, or `usize::MAX`.
    Before(usize),
}

impl<'a> FirstRows<'a> {
    /// `None` if the runs are damaged.
    pub fn new(order: Order, runs: Runs<Table<'a>>) -> Option<Self> {
        let factors = runs.checked_factors()?;
        let shift = (runs.text_length / MOST_CHUNKS).max(1).ilog2() + 1;
        let chunks = (runs.text_length >> shift) + 1;
        let later_runs = (0..=chunks).map(|chunk| runs.after_row(0..runs.count, chunk << shift));
        let later_runs = later_runs.collect();
        let mut this = Self { order, runs, later_runs, next_rows: Vec::new(), shift, factors };
        this.next_rows = (0..chunks).map(|chunk| this.next_from(chunk << shift)).collect();
        Some(this)
    }

    /// Whether any of `rows` is a first row. If none is, a step needs no correction.
    #[inline(always)]
    pub fn meet(&self, rows: Range<usize>) -> bool {
        self.next_rows[rows.start >> self.shift] < rows.end && self.next_from(rows.start) < rows.end
    }

    /// Moves the first rows of a set. `boundaries` are ascending, and stay so.
    pub fn correct(&self, boundaries: &mut Vec<usize>) {
        for index in 0..boundaries.len() {
            if self.order == Order::Alternating
                && let Standing::Among { run, top_row } = self.standing(boundaries[index])
                && run.length % 2 == 1
            {
                // The rows from the boundary to the run's end become as many from its start.
                let end = top_row + run.repeats;
                boundaries[index] = top_row + (end - boundaries[index]);
                boundaries.extend([top_row, end]);
            }
        }
        for index in 0..boundaries.len() {
            let first_row = self.next_from(boundaries[index]);
            boundaries.extend(
                first_row.checked_add(1).map(|next| [first_row, next]).into_iter().flatten(),
            );
        }
        normalize(boundaries);
    }

    /// The position in the text, if `row` is a first row.
    #[inline(always)]
    pub fn position(&self, row: usize) -> Option<usize> {
        if row < self.next_rows[row >> self.shift] {
            return None;
        }
        let Standing::Among { run, top_row } = self.standing(row) else { return None };
        Some(run.offset + run.length * row_of_copy(self.order, run, run.length, row - top_row))
    }

    /// The least first row from `row` on, or `usize::MAX`.
    fn next_from(&self, row: usize) -> usize {
        match self.standing(row) {
            Standing::Among { .. } => row,
            Standing::Before(next) => next,
        }
    }

    fn standing(&self, row: usize) -> Standing {
        let chunk = row >> self.shift;
        let later = self.runs.after_row(self.later_runs[chunk]..self.later_runs[chunk + 1], row);
        if let Some(number) = later.checked_sub(1)
            && let (run, top_row) = (self.runs.get(number), self.runs.top_row(number))
            && row.wrapping_sub(top_row) < run.repeats
        {
            return Standing::Among { run, top_row };
        }
        Standing::Before(if later < self.runs.count {
            self.runs.top_row(later)
        } else {
            usize::MAX
        })
    }
}

/// Sorts boundaries, and lets equal ones cancel in pairs.
pub(super) fn normalize(boundaries: &mut Vec<usize>) {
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
