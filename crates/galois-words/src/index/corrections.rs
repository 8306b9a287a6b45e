//! Correcting backward search, so that it finds the occurrences in the text and
//! not in the cyclic factors.
//!
//! A backward step takes each row to the rotation that starts a byte earlier *in its own factor*. That
//! is right for all rows but the *first rows*, which hold the unrotated factors. From a first row the
//! step wraps round to the factor's own end, while the text goes on with the end
//! of the preceding factor.
//!
//! Factors never increase, so the preceding factor is in the next first row. Hence, before a step:
//!
//! ```text
//! move each first row of the set to the next first row; the last one drops out
//! ```
//!
//! A set of rows is kept as its *boundaries*: the rows at which membership flips. The set is thus the
//! symmetric difference of the sets "all rows from `b` on", one for each boundary `b`. The move changes
//! such a set only in its least first row `f`, and so adds the boundaries `f` and `f + 1`. Equal
//! boundaries cancel, so two boundaries with no first row between them add nothing. A run of equal
//! factors costs no more than a single factor.
//!
//! The alternating order needs one more correction. Each step reverses the rows of equal rotations, so
//! the copies of a factor of odd length arrive at their first rows in reverse. They are put back in
//! order before the move.
//!
//! `docs/internals/index.md` has the argument in full, and an example.

use std::ops::Range;

use super::factor_runs::{FactorRuns, row_of_copy};
use crate::Order;
use crate::rank::table::{Table, partition_point};

/// The most chunks into which the rows are divided.
/// A span for each chunk then fits the first-level cache.
const MOST_CHUNKS: usize = 1 << 10;

/// The first rows of all factors, and a fast way to find the next one from any row.
pub(super) struct FirstRows<'a> {
    order: Order,
    pub factor_runs: FactorRuns<Table<'a>>,
    /// For each chunk of `1 << shift` rows, the first span that ends after the chunk's start. Looking it
    /// up nearly always saves a binary search.
    chunks: Vec<Span>,
    shift: u32,
    /// The number of factors, with all their copies.
    pub factors: usize,
}

/// The first rows of one run of equal factors, which are consecutive. After the last span comes an empty
/// one that no row reaches.
#[derive(Clone, Copy)]
struct Span {
    run: usize,
    start: usize,
    end: usize,
}

impl Span {
    fn of(runs: &FactorRuns<Table>, run: usize) -> Self {
        if run >= runs.count {
            return Self { run, start: usize::MAX, end: usize::MAX };
        }
        let start = runs.top_row(run);
        Self { run, start, end: start.wrapping_add(runs.get(run).repeats) }
    }

    /// The first span that ends after `row`. Its run must be in `among`, or directly after that range.
    #[inline(never)]
    fn search(runs: &FactorRuns<Table>, among: Range<usize>, row: usize) -> Self {
        let later = partition_point(among.clone(), |run| runs.top_row(run) <= row);
        let before = (later > among.start).then(|| Self::of(runs, later - 1));
        before.filter(|before| row < before.end).unwrap_or_else(|| Self::of(runs, later))
    }
}

impl<'a> FirstRows<'a> {
    /// Builds the table of chunks as `intervals.rs` does, but for 64-bit rows and for runs that are
    /// read in place. Returns `None` if the table of factor runs is damaged.
    pub fn new(order: Order, runs: FactorRuns<Table<'a>>) -> Option<Self> {
        let factors = runs.checked_factors()?;
        let shift = (runs.text_length / MOST_CHUNKS).max(1).ilog2() + 1;
        let mut span = Span::of(&runs, 0);
        let chunks = (0..=(runs.text_length >> shift) + 1).map(|chunk| {
            if span.end <= chunk << shift {
                span = Span::search(&runs, span.run + 1..runs.count, chunk << shift);
            }
            span
        });
        Some(Self { order, chunks: chunks.collect(), factor_runs: runs, shift, factors })
    }

    /// The first span that ends after `row`.
    #[inline(always)]
    fn next_span(&self, row: usize) -> Span {
        let (chunk, span) = (row >> self.shift, self.chunks[row >> self.shift]);
        if row < span.end {
            return span;
        }
        Span::search(&self.factor_runs, span.run + 1..self.chunks[chunk + 1].run, row)
    }

    /// Whether any of `rows` is a first row. If none is, a step needs no correction.
    #[inline(always)]
    pub fn any_in(&self, rows: Range<usize>) -> bool {
        self.next_span(rows.start).start < rows.end
    }

    /// Moves each first row of a set to the next first row. The `boundaries` are ascending, and stay so.
    pub fn correct(&self, boundaries: &mut Vec<usize>) {
        let is_odd = |run| self.factor_runs.get(run).length % 2 == 1;
        for index in 0..boundaries.len() {
            let Span { run, start, end } = self.next_span(boundaries[index]);
            if start <= boundaries[index] && self.order == Order::Alternating && is_odd(run) {
                // Reverse the span: the rows from the boundary to its end become as many at its start.
                boundaries[index] = start + (end - boundaries[index]);
                boundaries.extend([start, end]);
            }
        }
        for index in 0..boundaries.len() {
            let first_row = self.next_span(boundaries[index]).start.max(boundaries[index]);
            // A boundary after the last first row gets `usize::MAX` here, and adds nothing.
            if first_row < usize::MAX {
                boundaries.extend([first_row, first_row + 1]);
            }
        }
        normalize(boundaries);
    }

    /// The text position at which the factor in `row` starts, if `row` is a first row.
    #[inline(always)]
    pub fn position(&self, row: usize) -> Option<usize> {
        let span = self.next_span(row);
        (span.start <= row).then(|| self.position_in(span, row))
    }

    #[inline(never)]
    fn position_in(&self, span: Span, row: usize) -> usize {
        let run = self.factor_runs.get(span.run);
        run.offset + run.length * row_of_copy(self.order, run, run.length, row - span.start)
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
