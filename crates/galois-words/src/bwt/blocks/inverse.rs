//! The inverse transforms in external memory, for a BWT of any length.
//!
//! The walk and the spelling of cycles are those of `bwt/inverse/`. Here the LF mapping comes from a
//! wavelet tree instead of a table of 4 bytes per row, and the caller provides the space. The inverses
//! in memory keep their own driver, because they free the table before they allocate the word.

use std::ops::Range;

use super::{Meter, Progress, bits};
use crate::Order;
use crate::bwt::inverse::cycles::{Cycles, exponent};
use crate::bwt::inverse::segments::{Mapping, tape_length};
use crate::bwt::{Error, Form};
use crate::memory::Array;
use crate::prefetch::prefetch_far;
use crate::rank::{RowQuery, Shape, Wavelet, buckets, byte_counts, last_to_first};

/// Progress is reported once per this many steps.
const REPORTED_STEPS: usize = 1 << 16;

/// An inverse transform in external memory. It says how much scratch space it needs, and
/// [`Self::restore`] runs it.
pub struct Inverse<'a> {
    order: Order,
    form: Form,
    column: &'a [u8],
    row: usize,
    exponent: usize,
    shape: Shape,
    /// A bit for each row that the walk has visited.
    visited: Home,
    /// The wavelet tree.
    ranks: Home,
}

/// The size of a structure that is read at random, and where it lies: in memory if it fits,
/// and else in the scratch space.
#[derive(Clone, Copy)]
struct Home {
    length: usize,
    is_in_scratch: bool,
}

impl Home {
    /// Deducts `length` from the remaining `memory`, if it fits.
    fn new(length: usize, memory: &mut usize) -> Self {
        let is_in_scratch = length > *memory;
        *memory -= if is_in_scratch { 0 } else { length };
        Self { length, is_in_scratch }
    }

    fn in_scratch(self) -> usize {
        if self.is_in_scratch { self.length } else { 0 }
    }

    /// Returns the space, zeroed. It is allocated into `memory`, or split off the front of `scratch`.
    fn take<'a, 's: 'a>(
        self,
        memory: &'a mut Option<Array<u8>>,
        scratch: &mut &'s mut [u8],
    ) -> Result<&'a mut [u8], Error> {
        if !self.is_in_scratch {
            return Ok(memory.insert(Array::zeroed(self.length)?));
        }
        let space;
        (space, *scratch) = std::mem::take(scratch).split_at_mut(self.length);
        space.fill(0);
        Ok(space)
    }
}

impl<'a> Inverse<'a> {
    /// Prepares to invert the BWT `column`. `row` is the row of the text, and must have been checked.
    ///
    /// The inverse allocates only up to 6 MiB of tables, unless [`Self::within`] allows more. All else
    /// lies in the scratch space.
    pub fn new(order: Order, form: Form, column: &'a [u8], row: usize) -> Self {
        let exponent = exponent(form, column);
        let shape = Shape::new(byte_counts(column).map(|count| count / exponent));
        let visited = Home::new((column.len() / exponent).div_ceil(8), &mut 0);
        let ranks = Home::new(Wavelet::size(&shape), &mut 0);
        Self { order, form, column, row, exponent, shape, visited, ranks }
    }

    /// Lets the inverse allocate up to `memory` bytes more for the structures that it reads at random.
    /// That is faster, and lowers [`Self::scratch_length`].
    #[must_use]
    pub fn within(self, mut memory: usize) -> Self {
        let ranks = Home::new(self.ranks.length, &mut memory);
        Self { ranks, visited: Home::new(self.visited.length, &mut memory), ..self }
    }

    /// The bytes of scratch space that [`Self::restore`] needs. Parts of that space are read at random.
    pub fn scratch_length(&self) -> usize {
        self.ranks.in_scratch()
            + self.visited.in_scratch()
            + tape_length(self.column.len() / self.exponent)
    }

    /// Writes the original text to `text`. `text` must be as long as the BWT, and `scratch` must have
    /// [`Self::scratch_length`] bytes.
    pub fn restore(
        &self,
        text: &mut [u8],
        mut scratch: &mut [u8],
        progress: Progress,
    ) -> Result<(), Error> {
        if text.is_empty() {
            return Ok(());
        }
        let (length, row) = (text.len() / self.exponent, self.row / self.exponent);
        let mut column = self.column;
        // Of a power, only the root is inverted.
        // `text` holds the root's BWT until the wavelet tree is built.
        if self.exponent > 1 {
            for (slot, &byte) in text.iter_mut().zip(column.iter().step_by(self.exponent)) {
                *slot = byte;
            }
            column = &text[..length];
        }
        let (mut ranks, mut visited) = (None, None);
        let mut mapping = RankMapping {
            order: self.order,
            wavelet: Wavelet::in_space(
                self.ranks.take(&mut ranks, &mut scratch)?,
                self.shape.clone(),
                column,
            ),
            buckets: buckets(&self.shape.counts),
            visited: self.visited.take(&mut visited, &mut scratch)?,
            meter: Meter::new(length, progress),
            unreported: 0,
        };
        let mut cycles = Cycles::walk(&mut mapping, self.form, length, row, scratch)?;
        cycles.walk_leftovers(&mut mapping, text)?;
        cycles.spell(text);
        Ok(())
    }
}

/// The LF mapping, computed by rank queries on a wavelet tree.
struct RankMapping<'a> {
    order: Order,
    wavelet: Wavelet<'a>,
    buckets: [Range<usize>; 256],
    visited: &'a mut [u8],
    meter: Meter<'a>,
    unreported: usize,
}

impl Mapping<u8> for RankMapping<'_> {
    #[inline(always)]
    fn is_visited(&self, row: usize) -> bool {
        bits::get(self.visited, row)
    }

    #[inline(always)]
    fn visit(&mut self, row: usize) {
        bits::set(self.visited, row, true);
    }

    fn step(&mut self, steps: &mut [RowQuery]) {
        self.wavelet.read_all(steps);
        let digits = self.wavelet.digits();
        for step in steps.iter_mut() {
            let bucket = &self.buckets[usize::from(step.symbol)];
            step.place = last_to_first(self.order, bucket, step.place..step.place + 1).start;
            prefetch_far(self.visited, step.place / 8);
            digits.prefetch(step.place);
        }
        self.unreported += steps.len();
        if self.unreported >= REPORTED_STEPS {
            self.meter.advance(std::mem::take(&mut self.unreported));
        }
    }
}
