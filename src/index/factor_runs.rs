//! The table of the runs of equal factors, from the least (the last in the text) to the greatest.
//!
//! There can be a run for every third byte, so the table is used where it lies.

use std::ops::Deref;

use super::Width;
use crate::rank::table::partition_point;
use crate::{Order, Run};

/// Its top first row, its offset in the text, and the length of one factor.
const FIELDS: usize = 3;

pub(super) struct FactorRuns<T> {
    /// It may go on after the runs.
    pub table: T,
    pub count: usize,
    pub width: Width,
    pub text_length: usize,
}

/// The bytes that a run takes in the table.
pub(super) fn entry_size(width: Width) -> usize {
    FIELDS * width.bytes()
}

/// Which of the rows of equal rotations belongs to a factor's `copy` after `steps` steps back from
/// its end. Copies are entered from the last, and at the top. This is its own inverse.
#[inline(always)]
pub(super) fn row_of_copy(order: Order, run: Run, steps: usize, copy: usize) -> usize {
    if order == Order::Alternating && steps % 2 == 1 { copy } else { run.repeats - 1 - copy }
}

impl<T: Deref<Target = [u8]>> FactorRuns<T> {
    #[inline(always)]
    fn field(&self, number: usize, field: usize) -> usize {
        self.width.number(&self.table, FIELDS * number + field)
    }

    #[inline(always)]
    pub fn top_row(&self, number: usize) -> usize {
        self.field(number, 0)
    }

    #[inline(always)]
    pub fn factor_length(&self, number: usize) -> usize {
        self.field(number, 2)
    }

    /// A run ends where the one before it in the table begins.
    #[inline(always)]
    pub fn get(&self, number: usize) -> Run {
        let end = number.checked_sub(1).map_or(self.text_length, |before| self.field(before, 1));
        let (offset, length) = (self.field(number, 1), self.factor_length(number));
        let repeats = end.saturating_sub(offset).checked_div(length).unwrap_or(0);
        Run { offset, length, repeats }
    }

    pub fn at_position(&self, position: usize) -> Run {
        self.get(partition_point(0..self.count, |number| self.field(number, 1) > position))
    }

    /// How many factors there are. `None` unless the runs tile the text, and their rows are in order.
    pub fn checked_factors(&self) -> Option<usize> {
        let (mut end, mut next_row, mut factors) = (self.text_length, 0, 0);
        for number in 0..self.count {
            let (run, top_row) = (self.get(number), self.top_row(number));
            if run.repeats == 0 || run.end() != end || top_row < next_row {
                return None;
            }
            next_row = top_row.checked_add(run.repeats)?;
            (end, factors) = (run.offset, factors + run.repeats);
        }
        (end == 0 && next_row <= self.text_length).then_some(factors)
    }
}

impl FactorRuns<&mut [u8]> {
    pub fn set(&mut self, number: usize, top_row: usize, run: Run) {
        self.width.write(self.table, FIELDS * number, &[top_row, run.offset, run.length]);
    }
}
