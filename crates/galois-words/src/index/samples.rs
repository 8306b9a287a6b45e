//! The sampled suffix array: the rows whose text positions are multiples of the sample
//! rate, and those positions.
//!
//! A bit vector of the sampled rows would take as much room as the positions. So only the lowest byte of
//! each sampled row is kept, with the number of samples before each *group* of 256 rows.

use std::num::NonZeroU32;
use std::ops::Deref;

use super::Width;
use super::bit_packed::BitPacked;
use crate::prefetch::prefetch;
use crate::rank::table::window;

pub(super) const GROUP: usize = 256;
/// The zeros after the low bytes, which keep a wide read of the last one in bounds.
const PADDING: usize = 16;

/// The three tables of the samples. They are plain slices, so that a hot loop need not ask who owns them.
pub(super) struct Samples<'a> {
    /// The number of samples before each group, and then the total.
    groups: &'a [u8],
    /// The lowest byte of each sampled row, in the order of the rows.
    low_bytes: &'a [u8],
    /// The position of each sampled row divided by the rate, bit-packed in as many bits
    /// as the greatest needs.
    positions: &'a [u8],
    sizes: SampleSizes,
}

#[derive(Clone, Copy)]
pub(super) struct SampleSizes {
    rate: NonZeroU32,
    width: Width,
    groups: usize,
    pub positions: BitPacked,
}

impl SampleSizes {
    pub fn new(length: usize, rate: NonZeroU32, width: Width) -> Self {
        let (count, groups) = (length.div_ceil(rate.get() as usize), length.div_ceil(GROUP) + 1);
        Self { rate, width, groups, positions: BitPacked::new(count, count) }
    }

    /// The bytes that the groups, the low bytes and the positions take.
    pub fn of_tables(self) -> [usize; 3] {
        [self.width.bytes() * self.groups, self.positions.count + PADDING, self.positions.size()]
    }
}

impl<'a> Samples<'a> {
    pub fn new(sizes: SampleSizes, tables: &'a [impl Deref<Target = [u8]>; 3]) -> Self {
        let [groups, low_bytes, positions] = tables;
        Self { groups, low_bytes, positions, sizes }
    }

    /// The number of samples before `group`.
    #[inline(always)]
    fn before(&self, group: usize) -> usize {
        self.sizes.width.number(self.groups, group)
    }

    #[inline(always)]
    pub fn prefetch(&self, row: usize) {
        prefetch(self.low_bytes, self.before(row / GROUP));
    }

    /// The number of the sample at `row`, if the row is sampled. Also prefetches that sample's position.
    #[inline(always)]
    pub fn find(&self, row: usize) -> Option<usize> {
        const ONES: u128 = u128::MAX / 255;
        let first = self.before(row / GROUP).min(self.sizes.positions.count);
        let end = self.before(row / GROUP + 1).min(first + GROUP);
        let mut index = first;
        loop {
            // Compare sixteen low bytes at once, since a loop over single bytes
            // would often be mispredicted.
            let differences =
                u128::from_le_bytes(window(self.low_bytes, index)) ^ (ONES * u128::from(row as u8));
            let skipped = (differences.wrapping_sub(ONES) & !differences & ONES << 7)
                .trailing_zeros() as usize
                / 8;
            index += skipped;
            if index >= end {
                return None;
            } else if skipped < 16 {
                prefetch(self.positions, index * self.sizes.positions.bits / 8);
                return Some(index);
            }
        }
    }

    #[inline(always)]
    pub fn position(&self, sample: usize) -> usize {
        let quotient = self.sizes.positions.get(self.positions, sample);
        (quotient * u64::from(self.sizes.rate.get())) as usize
    }
}

/// Tests for multiples of a rate without a division, by the method of Granlund and Montgomery.
///
/// Multiplying by the inverse of the rate's odd part, modulo 2^64, maps the multiples of that part to
/// their quotients. The map is a bijection, so all other numbers get greater values. A bit rotation then
/// does the same for the rate's power of two.
#[derive(Clone, Copy)]
pub(super) struct Multiples {
    inverse: u64,
    twos: u32,
    greatest_quotient: u64,
}

impl Multiples {
    pub fn of(rate: NonZeroU32) -> Self {
        let (rate, twos) = (u64::from(rate.get()), rate.trailing_zeros());
        let odd = rate >> twos;
        // An odd number is its own inverse in the lowest 3 bits, and each Newton step
        // doubles the right bits.
        let refine =
            |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
        Self { inverse: (0..5).fold(odd, refine), twos, greatest_quotient: u64::MAX / rate }
    }

    /// `number` divided by the rate, or `None` if that leaves a remainder.
    #[inline(always)]
    pub fn quotient(self, number: usize) -> Option<u64> {
        let quotient = (number as u64).wrapping_mul(self.inverse).rotate_right(self.twos);
        (quotient <= self.greatest_quotient).then_some(quotient)
    }
}

/// Fills the sample tables. It is offered rows in ascending order, and keeps those at sampled positions.
pub(super) struct Sampler<'a> {
    sizes: SampleSizes,
    multiples: Multiples,
    groups: &'a mut [u8],
    low_bytes: &'a mut [u8],
    positions: &'a mut [u8],
    /// How many entries of `groups` are written.
    pub groups_begun: usize,
    kept: usize,
}

impl<'a> Sampler<'a> {
    /// The tables must have their `sizes`, and hold zeros.
    pub fn new(sizes: SampleSizes, [groups, low_bytes, positions]: [&'a mut [u8]; 3]) -> Self {
        let multiples = Multiples::of(sizes.rate);
        Self { sizes, multiples, groups, low_bytes, positions, groups_begun: 0, kept: 0 }
    }

    #[inline(always)]
    pub fn offer(&mut self, row: usize, position: usize) {
        if let Some(quotient) = self.multiples.quotient(position) {
            self.keep(row, quotient);
        }
    }

    fn keep(&mut self, row: usize, quotient: u64) {
        self.begin_groups(row / GROUP + 1);
        self.sizes.positions.write(self.positions, self.kept, quotient);
        if let Some(low_byte) = self.low_bytes.get_mut(self.kept) {
            *low_byte = row as u8;
        }
        self.kept += 1;
    }

    fn begin_groups(&mut self, count: usize) {
        while self.groups_begun < count {
            self.sizes.width.write(self.groups, self.groups_begun, &[self.kept]);
            self.groups_begun += 1;
        }
    }

    pub fn finish(mut self) {
        self.begin_groups(self.sizes.groups);
    }
}

#[test]
fn multiples_are_told_among_numbers_of_any_size() {
    let near = [0, 1 << 31, u32::MAX as usize, usize::MAX / 5, usize::MAX - 99];
    let rates = (1..70).chain([1 << 31, 3 << 30, u32::MAX]);
    for (rate, start, offset) in itertools::iproduct!(rates, near, 0..100) {
        let (multiples, number) =
            (Multiples::of(rate.try_into().unwrap()), start.wrapping_add(offset));
        let expected = number.is_multiple_of(rate as usize).then_some(number as u64 / rate as u64);
        assert_eq!(multiples.quotient(number), expected);
    }
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn rows_positions_and_the_number_of_samples_may_exceed_32_bits() {
    const FAR: usize = 1 << 32;
    let sizes = SampleSizes::new(2 * FAR + 512, 2.try_into().unwrap(), Width(5));
    assert_eq!((sizes.positions.count, sizes.positions.bits), (FAR + 256, 33));
    let mut tables = sizes.of_tables().map(crate::testing::sparse_zeros);
    let mut sampler = Sampler::new(sizes, tables.each_mut().map(|table| &mut table[..]));
    // The sampler starts as if it had been offered all earlier rows.
    (sampler.groups_begun, sampler.kept) = (2 * FAR / GROUP, FAR);
    let offered = [(2 * FAR + 1, 2 * FAR + 6), (2 * FAR + 2, FAR + 1), (2 * FAR + 300, FAR + 2)];
    offered.into_iter().for_each(|(row, position)| sampler.offer(row, position));
    sampler.finish();

    let samples = Samples::new(sizes, &tables);
    let found = offered.map(|(row, _)| samples.find(row).map(|at| (at, samples.position(at))));
    assert_eq!(found, [Some((FAR, 2 * FAR + 6)), None, Some((FAR + 1, FAR + 2))]);
}
