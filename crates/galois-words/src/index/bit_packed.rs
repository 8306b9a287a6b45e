//! An array of numbers that take equally many bits each, for the sampled positions of both variants.

use crate::rank::table::window;

/// The zeros after the numbers, which keep a wide read of the last one in bounds.
const PADDING: usize = 16;

/// The layout of the array.
#[derive(Clone, Copy)]
pub(super) struct BitPacked {
    pub count: usize,
    pub bits: usize,
}

impl BitPacked {
    /// An array of `count` numbers that are less than `limit`.
    pub fn new(count: usize, limit: usize) -> Self {
        Self { count, bits: (usize::BITS - limit.saturating_sub(1).leading_zeros()) as usize }
    }

    /// The bytes that the array takes.
    pub fn size(self) -> usize {
        self.count.saturating_mul(self.bits).div_ceil(8) + PADDING
    }

    #[inline(always)]
    pub fn get(self, table: &[u8], index: usize) -> u64 {
        let bit = index * self.bits;
        u64::from_le_bytes(window(table, bit / 8)) >> (bit % 8) & ((1 << self.bits) - 1)
    }

    /// Writes a number where the table still has zeros. Beyond the table, nothing is written.
    #[inline(always)]
    pub fn write(self, table: &mut [u8], index: usize, number: u64) {
        let bit = index * self.bits;
        if let Some(slot) = table.get_mut(bit / 8..).and_then(<[u8]>::first_chunk_mut) {
            *slot = (u64::from_le_bytes(*slot) | number << (bit % 8)).to_le_bytes();
        }
    }
}
