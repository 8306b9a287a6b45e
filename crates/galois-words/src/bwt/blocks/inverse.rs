//! The inverse transforms in external memory, for a BWT of any length.
//!
//! The walk and the spelling of cycles are those of `bwt/inverse/`. Here the LF mapping comes from a
//! wavelet tree instead of a table of 4 bytes per row, and the caller provides the space. The inverses
//! in memory keep their own driver, because they free the table before they allocate the word.

use std::ops::Range;

use super::{Progress, bits};
use crate::bwt::inverse::OfColumn;
use crate::bwt::inverse::cycles::Cycles;
use crate::bwt::inverse::segments::{Mapping, tape_length};
use crate::memory::Array;
use crate::prefetch::prefetch_far;
use crate::rank::{RowQuery, Shape, Wavelet, buckets, byte_counts, last_to_first};
use crate::{Error, Order};

/// Progress is reported once per this many steps.
const REPORTED_STEPS: usize = 1 << 16;

/// An inverse transform in external memory. It says how much scratch space it needs, and
/// [`Self::restore`] runs it.
pub(in crate::bwt) struct Inverse<'a> {
    bwt: OfColumn<'a>,
    shape: Shape,
    /// The sizes of the two tables that are read at random: the wavelet tree, and a bit for each row that says
    /// whether the walk has visited it.
    table_sizes: [usize; 2],
    /// The bytes of the tables that are allocated. A table that does not fit lies in the scratch space.
    allocated: usize,
}

impl<'a> Inverse<'a> {
    /// Prepares to invert a `bwt`.
    ///
    /// The inverse allocates up to `memory` bytes for the tables that it reads at random, beside 6 MiB of small
    /// tables. More memory is faster, and lowers [`Self::scratch_length`].
    pub fn new(bwt: OfColumn<'a>, memory: usize) -> Self {
        let shape = Shape::new(byte_counts(bwt.column).map(|count| count / bwt.exponent));
        let table_sizes = [Wavelet::size(&shape), bwt.root_length().div_ceil(8)];
        let add_if_fitting = |sum, size| if size <= memory - sum { sum + size } else { sum };
        let allocated = table_sizes.into_iter().fold(0, add_if_fitting);
        Self { bwt, shape, table_sizes, allocated }
    }

    /// The bytes of scratch space that [`Self::restore`] needs, including the text. Parts of that space are read at random.
    pub fn scratch_length(&self) -> usize {
        let tables = self.table_sizes.iter().sum::<usize>() - self.allocated;
        self.bwt.column.len() + tables + tape_length(self.bwt.root_length())
    }

    /// Writes the original text to the start of `space`, which must have [`Self::scratch_length`] bytes.
    pub fn restore(&self, space: &mut [u8], progress: Progress) -> Result<(), Error> {
        let OfColumn { order, mut column, exponent, least, .. } = self.bwt;
        let (text, mut scratch) = space.split_at_mut(column.len());
        if text.is_empty() {
            return Ok(());
        }
        // Of a power, only the root is inverted.
        // `text` holds the root's BWT until the wavelet tree is built.
        if exponent > 1 {
            for (slot, &byte) in text.iter_mut().zip(column.iter().step_by(exponent)) {
                *slot = byte;
            }
            column = &text[..self.bwt.root_length()];
        }
        let mut allocation = Array::zeroed(self.allocated)?;
        let mut memory = &mut *allocation;
        // `new` has sized `memory` by the same rule: a table goes there if it still fits.
        let [ranks, visited] = self.table_sizes.map(|size| {
            let home = if size <= memory.len() { &mut memory } else { &mut scratch };
            let table = home.split_off_mut(..size).expect("`scratch_length` counts the table");
            table.fill(0);
            table
        });
        let (mut counts, up_to_least) = (self.shape.counts, ..=usize::from(least));
        counts[up_to_least].rotate_right(1);
        let mut buckets = buckets(&counts);
        buckets[up_to_least].rotate_left(1);
        let (wavelet, rows) = (Wavelet::in_space(ranks, self.shape.clone(), column), column.len());
        let mut mapping = RankMapping { order, wavelet, buckets, visited, rows, done: 0, progress };
        let mut cycles = Cycles::walk(&mut mapping, self.bwt, scratch)?;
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
    rows: usize,
    /// The number of steps so far. The walks take one step for each row.
    done: usize,
    progress: Progress<'a>,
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
        self.done += steps.len();
        // Report whenever the count has just passed a multiple of `REPORTED_STEPS`.
        if self.done % REPORTED_STEPS < steps.len() {
            (self.progress)(self.done as f64 / self.rows as f64);
        }
    }
}
