//! The plain and the bijective BWT in either order, and their inverses, in external memory: for a text
//! of any length, in memory of a chosen size. [`Blocks`] computes a transform block by block, and
//! [`Inverse`] restores the text.
//!
//! The method is that of Ferragina, Gagie and Manzini (LATIN 2010), carried over to rotations, to the
//! alternating order and to the bijective transforms. The BWT and one bit for each position lie in
//! slices that the caller provides, such as mapped files. A transform only scans these slices.
//!
//! A *block* is either some whole factors or a *piece* of one long factor. The positions of earlier
//! blocks are *finished*: their rotations are already merged into the BWT.
//!
//! ```text
//! for each block, taking the pieces of a factor from right to left:                   (division.rs)
//!     for a piece: compare its rotations with the rotation at its end, the pivot      (piece.rs, sides.rs)
//!     sort the block's rotations                                                      (rows.rs, piece.rs)
//!     walk back through all finished positions, and rank each among the block's rows  (walk.rs, lanes.rs, step.rs)
//!     merge the block's BWT into the finished BWT                                     (gaps.rs)
//!     update the rows of the rotations that the caller asked for                      (marks.rs)
//! ```
//!
//! `docs/internals/external-memory.md` explains why this is correct.

mod bits;
mod division;
mod gaps;
mod inverse;
mod lanes;
mod marks;
mod piece;
mod rows;
mod sides;
mod step;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod walk;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

pub(super) use inverse::Inverse;
pub(crate) use marks::{Mark, Slot};

use super::Form;
use crate::{Error, Order, Plan};
use division::{Block, Limits};
use marks::{Marks, Wanted};
use rows::Rows;
use sides::Sides;
use text::Text;

/// The time to sort one position, in steps of the walk. It only weights the progress reports.
const SORTING_STEPS: usize = 5;

/// A callback that is called now and then with the share of the work that is done, from 0 to 1.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// A transform in external memory, divided into blocks and ready to be run by [`Self::transform`].
pub struct Blocks<'a> {
    text: Text<'a>,
    blocks: Vec<Block>,
    threads: usize,
}

impl<'a> Blocks<'a> {
    /// Divides `text` into the longest blocks that the memory of `plan` allows, and notes their number there.
    /// Up to 6 MiB of tables and buffers are allocated in addition.
    pub fn planned(order: Order, form: Form, text: &'a [u8], plan: &mut Plan) -> Self {
        let limits = Limits::of_memory(order, text, plan.memory);
        let blocks = Self::new(order, form, text, limits, plan.threads.get());
        plan.blocks = Some(blocks.blocks.len());
        blocks
    }

    fn new(order: Order, form: Form, input: &'a [u8], limits: Limits, threads: usize) -> Self {
        let text = Text::new(order, form, input);
        Self { text, blocks: division::blocks(text, limits), threads }
    }

    /// Writes the BWT to the start of `space`, and returns the row of the text, which is 0 for a bijective transform.
    ///
    /// `space` needs a byte and a bit for each byte of the text.
    pub fn transform(&self, space: &mut [u8], progress: Progress) -> Result<usize, Error> {
        let (column, bits) = space.split_at_mut(self.text.len() * self.text.exponent);
        let mut slot = [Slot::default()];
        let slots = if self.text.form == Form::Plain { &mut slot[..] } else { &mut [] };
        let is_input = |_, offset| offset == 0;
        let mut marks = self.transform_marking(column, bits, slots, is_input, progress)?;
        Ok(marks.next().map_or(0, |mark| mark.row))
    }

    /// Writes the BWT to `column`, and returns a mark with the top row of each rotation that
    /// `is_wanted`, in the order of the rows. Each mark needs one of the `slots`.
    ///
    /// `column` must be as long as the text, and the working space `bits` needs a bit for each byte of it.
    pub(crate) fn transform_marking(
        &self,
        column: &mut [u8],
        bits: &mut [u8],
        slots: &mut [Slot],
        is_wanted: impl Wanted,
        progress: Progress,
    ) -> Result<impl Iterator<Item = Mark>, Error> {
        let exponent = self.text.exponent;
        let steps = |block: &Block| SORTING_STEPS * block.range.len() + block.finished_length();
        let (done, total) = (AtomicUsize::new(0), self.blocks.iter().map(steps).sum::<usize>());
        let advance = |more| progress((done.fetch_add(more, Relaxed) + more) as f64 / total as f64);
        let (mut sides, mut marks) = (Sides::new(bits), Marks::new(slots, is_wanted));
        for block in &self.blocks {
            // The finished column grows from the end of the slice towards its start.
            let (length, finished) = (block.range.len(), block.finished_length());
            let start = column.len() - finished - length;
            let own = &mut column[start..][..length];
            let rows = Rows::sort(self.text, block, own, &mut sides)?;
            advance(SORTING_STEPS * length);
            let gaps = walk::count_gaps(&rows, own, &mut sides, self.threads, advance)?;
            marks.merge(&rows, &gaps);
            drop(rows);
            if finished > 0 {
                gaps.merge(&mut column[start..])?;
            }
        }
        // Only the primitive root was sorted. The BWT of its power repeats each byte `exponent` times.
        if exponent > 1 {
            let root_start = column.len() - self.text.len();
            for index in 0..self.text.len() {
                let byte = column[root_start + index];
                column[index * exponent..][..exponent].fill(byte);
            }
        }
        Ok(marks.finish(exponent))
    }
}
