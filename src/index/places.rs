//! While an index is built: the position in the text that belongs to each row.

use std::collections::TryReserveError;

use super::corrections::{self, row_of_copy};
use super::samples::Sampler;
use crate::bwt::sort::rotations::Visitor;
use crate::memory::push;
use crate::{Order, Run};

pub(super) struct Places {
    pub order: Order,
    pub row: usize,
    pub sampler: Sampler,
    /// The entries of the table of first rows.
    pub runs: Result<Vec<[[u8; 4]; 3]>, TryReserveError>,
}

impl Visitor for Places {
    #[inline(always)]
    fn visit(&mut self, run: Run, offset: usize) {
        if offset == 0
            && let Ok(runs) = &mut self.runs
            && let Err(error) = push(runs, corrections::entry(self.row, run))
        {
            self.runs = Err(error);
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
