//! The table of *factor runs*: runs of equal, consecutive factors of the text. They have nothing to do
//! with the runs of equal bytes in the BWT.
//!
//! The entries go from the least factor, which is the last in the text, to the greatest. A run's *top
//! row* is the first of the rows that hold its unrotated factors.
//!
//! A text can have a run for every third byte, so the table is read in place and never decoded.

use std::ops::Deref;

use super::Width;
use crate::rank::table::partition_point;
use crate::{Order, Run};

/// The numbers in an entry: the run's top row, its offset in the text, and the length of one factor.
const FIELDS: usize = 3;

pub(super) struct FactorRuns<T> {
    /// The entries. In a circular index, the table of circles.rs follows them.
    pub table: T,
    pub count: usize,
    pub width: Width,
    pub text_length: usize,
}

/// The bytes that a run takes in the table.
pub(super) fn entry_size(width: Width) -> usize {
    FIELDS * width.bytes()
}

/// Equal rotations fill consecutive rows, one for each copy of their factor. Returns which of these rows
/// belongs to `copy`, for the rotation that starts `steps` bytes before the factor's end.
///
/// At zero steps the last copy has the top row, and in the alternating order each step reverses the
/// rows. The mapping is its own inverse, so it also gives the copy that belongs to a row.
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

    /// The run in entry `number`. Its end is not stored, because the run in the
    /// previous entry starts there.
    #[inline(always)]
    pub fn get(&self, number: usize) -> Run {
        let end = number.checked_sub(1).map_or(self.text_length, |before| self.field(before, 1));
        let (offset, length) = (self.field(number, 1), self.field(number, 2));
        let repeats = end.saturating_sub(offset).checked_div(length).unwrap_or(0);
        Run { offset, length, repeats }
    }

    pub fn at_position(&self, position: usize) -> Run {
        self.get(partition_point(0..self.count, |number| self.field(number, 1) > position))
    }

    /// The number of factors, or `None` unless the runs tile the text and their rows are in order.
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
