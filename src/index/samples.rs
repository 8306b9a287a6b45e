//! The rows of every so-manyth position of the text, and those positions.
//!
//! A bit for each row would take as much room as the positions. So the sampled rows are kept as
//! their lowest bytes, with the number of samples before each group of 256 rows.

use std::collections::TryReserveError;
use std::num::NonZeroU32;

use crate::memory::reserved;
use crate::prefetch::prefetch;
use crate::rank::table::{Table, number, window};

const GROUP: usize = 256;
/// Zeros after the low bytes and the positions, so that the last can be read as the others are.
const PADDING: usize = 16;

pub(super) struct Samples<'a> {
    pub groups: Table<'a>,
    pub low_bytes: Table<'a>,
    /// Each is divided by the rate, and has as many bits as the greatest needs.
    pub positions: Table<'a>,
    pub sizes: Sizes,
}

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    rate: NonZeroU32,
    groups: usize,
    count: usize,
    bits: usize,
}

impl Sizes {
    pub fn new(length: usize, rate: NonZeroU32) -> Self {
        let count = length.div_ceil(rate.get() as usize);
        let bits = (usize::BITS - count.saturating_sub(1).leading_zeros()) as usize;
        Self { rate, groups: length.div_ceil(GROUP) + 1, count, bits }
    }

    fn of_tables(self) -> [usize; 3] {
        [4 * self.groups, self.count + PADDING, (self.count * self.bits).div_ceil(8) + PADDING]
    }
}

impl Samples<'_> {
    pub fn have_their_sizes(&self) -> bool {
        [self.groups.len(), self.low_bytes.len(), self.positions.len()] == self.sizes.of_tables()
    }

    #[inline(always)]
    pub fn prefetch(&self, row: u32) {
        prefetch(&self.low_bytes, number(&self.groups, row as usize / GROUP) as usize);
    }

    /// The position of `row`, if it is sampled.
    #[inline(always)]
    pub fn position(&self, row: u32) -> Option<usize> {
        const ONES: u128 = u128::MAX / 255;
        let group = row as usize / GROUP;
        let first = number(&self.groups, group) as usize;
        let end = (number(&self.groups, group + 1) as usize).min(first + GROUP);
        let mut index = first;
        loop {
            // Sixteen at once, since a loop over a group would mostly be mispredicted.
            let differences = u128::from_le_bytes(*window(&self.low_bytes, index))
                ^ (ONES * u128::from(row as u8));
            let skipped = (differences.wrapping_sub(ONES) & !differences & ONES << 7)
                .trailing_zeros() as usize
                / 8;
            index += skipped;
            if index >= end {
                return None;
            } else if skipped < 16 {
                break;
            }
        }
        let Sizes { rate, bits, .. } = self.sizes;
        let packed =
            u64::from_le_bytes(*window(&self.positions, index * bits / 8)) >> (index * bits % 8);
        Some(((packed & ((1 << bits) - 1)) * u64::from(rate.get())) as usize)
    }
}

/// Is told the position of each row, from the top.
pub(super) struct Sampler {
    sizes: Sizes,
    /// A number is a multiple of the rate if its product with this, modulo 2^64, is less than this
    /// (Lemire, Kaser and Kurz). It is 0 for a rate of 1.
    reciprocal: u64,
    groups: Vec<u8>,
    low_bytes: Vec<u8>,
    positions: Vec<u8>,
}

impl Sampler {
    pub fn new(sizes: Sizes) -> Result<Self, TryReserveError> {
        let [groups, low_bytes, positions] = sizes.of_tables();
        Ok(Self {
            sizes,
            reciprocal: (u64::MAX / u64::from(sizes.rate.get())).wrapping_add(1),
            groups: reserved(groups)?,
            low_bytes: reserved(low_bytes)?,
            positions: crate::memory::zeroed(positions)?,
        })
    }

    #[inline(always)]
    pub fn offer(&mut self, row: usize, position: usize) {
        if (position as u64).wrapping_mul(self.reciprocal) <= self.reciprocal.wrapping_sub(1) {
            self.keep(row, position as u32 / self.sizes.rate);
        }
    }

    fn keep(&mut self, row: usize, value: u32) {
        self.begin_groups(row / GROUP + 1);
        let bit = self.low_bytes.len() * self.sizes.bits;
        if let Some(slot) = self.positions.get_mut(bit / 8..).and_then(<[u8]>::first_chunk_mut) {
            *slot = (u64::from_le_bytes(*slot) | u64::from(value) << (bit % 8)).to_le_bytes();
        }
        self.low_bytes.push(row as u8);
    }

    fn begin_groups(&mut self, count: usize) {
        while self.groups.len() < 4 * count {
            self.groups.extend((self.low_bytes.len() as u32).to_le_bytes());
        }
    }

    pub fn finish(mut self) -> Samples<'static> {
        self.begin_groups(self.sizes.groups);
        self.low_bytes.extend([0; PADDING]);
        Samples {
            groups: Table::Grown(self.groups),
            low_bytes: Table::Grown(self.low_bytes),
            positions: Table::Grown(self.positions),
            sizes: self.sizes,
        }
    }
}
