//! The four transforms of a text of any length, in memory of a chosen size.
//!
//! This carries the method of Ferragina, Gagie and Manzini (LATIN 2010) over to rotations, to the
//! alternating order and to the bijective transforms. The column and one bit for each position lie in
//! slices that the caller gives, such as mapped files. They are only ever scanned.
//!
//! ```text
//! for each block of whole factors, or each piece of a long factor from right to left:   (plan.rs)
//!     a piece: compare its rotations with the one at its end, the pivot                (pivot.rs, sides.rs)
//!     sort the block's rotations                                                       (rows.rs, piece.rs)
//!     walk back through all finished positions, and rank each among the block's rows   (walk.rs)
//!     merge the block's column into the finished one                                   (gaps.rs)
//!     move the marks on the rows that are asked for                                    (marks.rs)
//! ```
//!
//! `docs/bwt.md` has the argument.
//!
//! ```
//! use galois_words::Order;
//! use galois_words::bwt::{Form, blocks::Plan};
//!
//! let plan = Plan::new(Order::Alternating, Form::Plain, b"banana", 2.try_into().unwrap());
//! let (mut column, mut bits) = (vec![0; 6], vec![0; plan.bits_length()]);
//! let row = plan.transform(&mut column, &mut bits, &|_| {})?;
//! assert_eq!((&column[..], row, plan.blocks()), (&b"bnnaaa"[..], 3, 3));
//! # Ok::<(), galois_words::bwt::Error>(())
//! ```

mod bits;
mod gaps;
mod inverse;
mod marks;
mod piece;
mod pivot;
mod plan;
mod rows;
mod sides;
mod text;
mod walk;

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

pub use inverse::Inverse;
pub(crate) use marks::{Mark, Slot};

use super::{Error, Form};
use crate::Order;
use crate::memory::Array;
use gaps::Gaps;
use marks::{Marks, Wanted};
use plan::{Block, Limits};
use rows::Rows;
use sides::Sides;
use text::Text;

/// Sorting a position takes about as long as so many steps of a walk.
const SORTING_STEPS: usize = 5;

/// Is told now and then which share of all the work is done, from 0 to 1.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// A transform that is cut into blocks, and has yet to be run.
pub struct Plan<'a> {
    text: Text<'a>,
    blocks: Vec<Block>,
    threads: NonZeroUsize,
}

impl<'a> Plan<'a> {
    /// With blocks of at most `block_length` bytes.
    pub fn new(order: Order, form: Form, text: &'a [u8], block_length: NonZeroUsize) -> Self {
        Self::with_limits(order, form, text, Limits::of_length(block_length.get()))
    }

    /// With blocks as long as `memory` bytes allow, which should be a 32nd of the text or more. Up to
    /// 6 MiB of tables and buffers come on top.
    pub fn within(order: Order, form: Form, text: &'a [u8], memory: usize) -> Self {
        Self::with_limits(order, form, text, Limits::of_memory(order, text, memory))
    }

    fn with_limits(order: Order, form: Form, input: &'a [u8], limits: Limits) -> Self {
        let text = Text::new(order, form, input);
        Self { text, blocks: plan::blocks(text, limits), threads: NonZeroUsize::MIN }
    }

    /// Walks on up to `threads` threads. The result stays the same.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads, ..self }
    }

    /// How many blocks there are. The time grows with their number.
    pub fn blocks(&self) -> usize {
        self.blocks.len()
    }

    /// Whether it was made for this transform of these very bytes.
    pub(crate) fn is_for(&self, order: Order, form: Form, input: &[u8]) -> bool {
        (self.text.order, self.text.form) == (order, form) && self.text.is_of(input)
    }

    /// The bytes that [`Self::transform`] needs for its bits.
    pub fn bits_length(&self) -> usize {
        self.text.len().div_ceil(8)
    }

    /// Fills `column`, which is as long as the text, as [`Form::transform`] would, and returns the row.
    pub fn transform(
        &self,
        column: &mut [u8],
        bits: &mut [u8],
        progress: Progress,
    ) -> Result<usize, Error> {
        let mut slot = [Slot::default()];
        let slots = if self.text.form == Form::Plain { &mut slot[..] } else { &mut [] };
        let is_input = |_, offset| offset == 0;
        let mut marks = self.transform_marking(column, bits, slots, is_input, progress)?;
        Ok(marks.next().map_or(0, |mark| mark.row))
    }

    /// Also finds the top rows of the rotations that are wanted, ascending. Each needs one of the `slots`.
    pub(crate) fn transform_marking(
        &self,
        column: &mut [u8],
        bits: &mut [u8],
        slots: &mut [Slot],
        is_wanted: impl Wanted,
        progress: Progress,
    ) -> Result<impl Iterator<Item = Mark>, Error> {
        let exponent = self.text.exponent;
        if column.len() != self.text.len() * exponent || bits.len() != self.bits_length() {
            return Err(Error::WrongLength);
        }
        let steps = |block: &Block| SORTING_STEPS * block.range.len() + block.finished_length();
        let meter = Meter::new(self.blocks.iter().map(steps).sum(), progress);
        let (mut sides, mut marks) = (Sides::new(bits), Marks::new(slots, is_wanted));
        for block in &self.blocks {
            // The finished column grows from the end of the slice towards its start.
            let start = column.len() - block.finished_length() - block.range.len();
            self.add(block, &mut column[start..], &mut sides, &mut marks, &meter)?;
        }
        if exponent > 1 {
            let root_start = column.len() - self.text.len();
            for index in 0..self.text.len() {
                let byte = column[root_start + index];
                column[index * exponent..][..exponent].fill(byte);
            }
        }
        Ok(marks.finish(exponent))
    }

    /// One round. `column` is room for the block, and then the finished column.
    fn add(
        &self,
        block: &Block,
        column: &mut [u8],
        sides: &mut Sides,
        marks: &mut Marks<impl Wanted>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let length = block.range.len();
        let rows = Rows::sort(self.text, block, &mut column[..length], sides)?;
        meter.advance(SORTING_STEPS * length);
        let mut gaps = Gaps::new(length, block.finished_length())?;
        if block.finished_length() > 0 {
            walk::count_gaps(&rows, &column[..length], sides, &mut gaps, self.threads, meter)?;
        }
        gaps.finish();
        marks.merge(&rows, &gaps)?;
        drop(rows);

        if block.finished_length() > 0 {
            let mut own_column = Array::zeroed(length)?;
            own_column.copy_from_slice(&column[..length]);
            gaps.merge(&own_column, column);
        }
        Ok(())
    }
}

/// Counts steps, for any number of threads.
struct Meter<'a> {
    done: AtomicUsize,
    total: usize,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    fn new(total: usize, progress: Progress<'a>) -> Self {
        Self { done: AtomicUsize::new(0), total, progress }
    }

    fn advance(&self, steps: usize) {
        let done = self.done.fetch_add(steps, Relaxed) + steps;
        (self.progress)(done as f64 / self.total as f64);
    }
}

/// Zeros for tests of positions beyond 32 bits. Only the pages that a test writes to take memory.
#[cfg(all(test, target_os = "linux", target_pointer_width = "64"))]
pub(crate) fn sparse_zeros(length: usize) -> memmap2::MmapMut {
    memmap2::MmapOptions::new().len(length).no_reserve_swap().map_anon().unwrap()
}
