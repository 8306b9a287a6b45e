//! Recording the text positions that an index keeps, as the transform reports its rows.

use super::factor_runs::{FactorRuns, row_of_copy};
use super::samples::{Multiples, Sampler};
use crate::bwt::RotationVisitor;
use crate::bwt::blocks::Mark;
use crate::{Order, Run};

/// Fills the table of factor runs and the sample tables. It must be shown the rotations in sorted order.
pub(super) struct TableWriter<'a> {
    order: Order,
    factor_runs: FactorRuns<&'a mut [u8]>,
    /// Must be [finished](Sampler::finish) after the last rotation.
    pub sampler: Sampler<'a>,
    /// The top row of the next rotation.
    row: usize,
    /// The entry of `factor_runs` that the next unrotated factor fills.
    next_entry: usize,
}

/// Whether [`TableWriter`] needs the row of the rotation at `offset` in the factors of `run`. It does if
/// the rotation is the factor itself, or starts at a sampled position in some copy of the factor.
#[inline(always)]
pub(super) fn is_kept(sampled: Multiples, run: Run, offset: usize) -> bool {
    let position = |copy| run.offset + copy * run.length + offset;
    offset == 0 || (0..run.repeats).any(|copy| sampled.quotient(position(copy)).is_some())
}

impl<'a> TableWriter<'a> {
    pub fn new(order: Order, factor_runs: FactorRuns<&'a mut [u8]>, sampler: Sampler<'a>) -> Self {
        Self { order, factor_runs, sampler, row: 0, next_entry: 0 }
    }

    /// Fills the tables from the `marks` of a transform in external memory: the rows of the rotations
    /// for which [`is_kept`] holds. The `runs` of equal factors must come from left to right.
    pub fn fill_from(mut self, runs: impl Iterator<Item = Run>, marks: impl Iterator<Item = Mark>) {
        // A mark does not say which run it lies in. So enter the runs first, without their rows, and
        // look up each mark's run by its position.
        for (number, run) in (0..self.factor_runs.count).rev().zip(runs) {
            self.factor_runs.set(number, 0, run);
        }
        for Mark { row, position } in marks {
            // Unrotated factors come in the order of the table, and so need no search.
            let next = self.factor_runs.get(self.next_entry);
            let run =
                if position == next.offset { next } else { self.factor_runs.at_position(position) };
            self.row = row;
            self.visit(run, position - run.offset);
        }
        self.sampler.finish();
    }
}

impl RotationVisitor for TableWriter<'_> {
    #[inline(always)]
    fn visit(&mut self, run: Run, offset: usize) {
        if offset == 0 {
            self.factor_runs.set(self.next_entry, self.row, run);
            self.next_entry += 1;
        }
        if run.repeats == 1 {
            self.sampler.offer(self.row, run.offset + offset);
        } else {
            for index in 0..run.repeats {
                let copy = row_of_copy(self.order, run, run.length - offset, index);
                self.sampler.offer(self.row + index, run.offset + copy * run.length + offset);
            }
        }
        self.row += run.repeats;
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_rotation_is_kept_for_a_sampled_position_beyond_32_bits() {
    let sampled = Multiples::of(10.try_into().unwrap());
    let run = Run { offset: 1 << 32, length: (1 << 32) + 1, repeats: 2 };
    assert_eq!(Vec::from_iter((0..10).filter(|&offset| is_kept(sampled, run, offset))), [0, 4, 7]);
}
