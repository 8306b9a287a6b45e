//! While an index is built: the position in the text that belongs to each row.

use super::factor_runs::{FactorRuns, row_of_copy};
use super::samples::{Multiples, Sampler};
use crate::bwt::RotationVisitor;
use crate::bwt::blocks::Mark;
use crate::{Order, Run};

/// Fills the tables of the runs and the samples, from the top row on.
pub(super) struct TableWriter<'a> {
    order: Order,
    factor_runs: FactorRuns<&'a mut [u8]>,
    sampler: Sampler<'a>,
    row: usize,
    next_entry: usize,
}

/// Whether [`TableWriter`] keeps anything of a rotation: of a factor itself, or of one that some copy has
/// at a sampled position.
#[inline(always)]
pub(super) fn is_kept(sampled: Multiples, run: Run, offset: usize) -> bool {
    let position = |copy| run.offset + copy * run.length + offset;
    offset == 0 || (0..run.repeats).any(|copy| sampled.quotient(position(copy)).is_some())
}

impl<'a> TableWriter<'a> {
    pub fn new(order: Order, factor_runs: FactorRuns<&'a mut [u8]>, sampler: Sampler<'a>) -> Self {
        Self { order, factor_runs, sampler, row: 0, next_entry: 0 }
    }

    /// Visits only the rotations that are kept. The `runs`, from left to right, tell whose they are.
    pub fn visit_marks(
        &mut self,
        factor_runs: impl Iterator<Item = Run>,
        marks: impl Iterator<Item = Mark>,
    ) {
        for (number, run) in (0..self.factor_runs.count).rev().zip(factor_runs) {
            self.factor_runs.set(number, 0, run);
        }
        for Mark { row, position } in marks {
            // The factors themselves come in the order of the table.
            let next = self.factor_runs.get(self.next_entry);
            let run =
                if position == next.offset { next } else { self.factor_runs.at_position(position) };
            self.row = row;
            self.visit(run, position - run.offset);
        }
    }

    pub fn finish(self) {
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
