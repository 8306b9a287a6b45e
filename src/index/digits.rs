//! A sequence of octal digits with rank queries, each of which reads one cache line.
//!
//! A line holds 128 digits as three planes of bits, after the count of each digit before it. Those
//! counts have 16 bits, and start again with each block of 512 lines, whose totals stay in the cache.

use std::collections::TryReserveError;

use super::table::{Table, item};
use crate::prefetch::prefetch;

pub(super) const BASE: usize = 8;
const LINE: usize = 128;
const BLOCK: usize = 1 << 16;

/// The `i` lowest bits. A lookup is shorter than a shift of 128 bits.
static BITS_BELOW: [u128; LINE] = {
    let (mut masks, mut count) = ([0; LINE], 0);
    while count < LINE {
        masks[count] = (1 << count) - 1;
        count += 1;
    }
    masks
};

#[derive(Clone, Copy)]
pub(super) struct Digits<'a> {
    pub lines: &'a [u8],
    pub blocks: &'a [u8],
}

pub(super) struct DigitTables<'a> {
    pub lines: Table<'a>,
    pub blocks: Table<'a>,
}

impl DigitTables<'_> {
    pub fn new(digits: &[u8]) -> Result<Self, TryReserveError> {
        let mut lines = Table::with_capacity(64 * (digits.len() / LINE + 1))?;
        let mut blocks = Table::with_capacity(64 * (digits.len() / BLOCK + 1))?;
        let (whole, rest) = digits.as_chunks::<LINE>();
        let last = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
        let (mut totals, mut at_block) = ([0u64; BASE], [0; BASE]);
        for (index, line) in whole.iter().chain([&last]).enumerate() {
            if index.is_multiple_of(BLOCK / LINE) {
                at_block = totals;
                blocks.append(totals.map(u64::to_le_bytes).as_flattened());
            }
            let planes = [0, 1, 2].map(|bit| plane(line, bit));
            for (digit, total) in totals.iter_mut().enumerate() {
                lines.append(&((*total - at_block[digit]) as u16).to_le_bytes());
                *total += u64::from(matches(planes, digit).count_ones());
            }
            lines.append(planes.map(u128::to_le_bytes).as_flattened());
        }
        Ok(Self { lines, blocks })
    }

    #[inline(always)]
    pub fn digits(&self) -> Digits<'_> {
        Digits { lines: &self.lines, blocks: &self.blocks }
    }

    pub fn has_length(&self, length: usize) -> bool {
        self.lines.len() == 64 * (length / LINE + 1)
            && self.blocks.len() == 64 * (length / BLOCK + 1)
    }
}

/// One bit of each digit. The product gathers the lowest bits of eight bytes in its highest byte.
fn plane(line: &[u8; LINE], bit: u32) -> u128 {
    u128::from_le_bytes(std::array::from_fn(|index| {
        let bits = u64::from_le_bytes(*item(line, index)) >> bit & 0x0101_0101_0101_0101;
        (bits.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    }))
}

/// A bit for each place that holds `digit`.
#[inline(always)]
fn matches(planes: [u128; 3], digit: usize) -> u128 {
    let agree = |bit: usize| planes[bit] ^ ((digit >> bit & 1) as i64 - 1) as u128;
    agree(0) & agree(1) & agree(2)
}

impl Digits<'_> {
    #[inline(always)]
    pub fn prefetch(self, position: usize) {
        prefetch(self.lines.as_chunks::<64>().0, position / LINE);
    }

    #[inline(always)]
    pub fn get(self, position: usize) -> usize {
        let line = item::<64>(self.lines, position / LINE);
        let bit = |plane: usize| {
            usize::from(line[16 * (plane + 1) + position % LINE / 8] >> (position % 8) & 1)
        };
        bit(0) | bit(1) << 1 | bit(2) << 2
    }

    /// How often `digit` occurs before `position`.
    #[inline(always)]
    pub fn rank(self, digit: usize, position: usize) -> usize {
        let (line, digit) = (item::<64>(self.lines, position / LINE), digit % BASE);
        let plane = |index| u128::from_le_bytes(*item(line, index));
        let in_line = (matches([plane(1), plane(2), plane(3)], digit)
            & BITS_BELOW[position % LINE])
            .count_ones();
        let in_block = u32::from(u16::from_le_bytes(*item(line, digit))) + in_line;
        let before = u64::from_le_bytes(*item(self.blocks, position / BLOCK * BASE + digit));
        (before as usize).wrapping_add(in_block as usize)
    }
}
