//! A sequence of octal digits with rank queries, each of which costs at most one cache miss.
//!
//! A *line* is 64 bytes, the size of a cache line, and holds 128 digits together with their counts:
//!
//! ```text
//! 8 × 2 bytes     how often each digit occurs before the line, within its block
//! 3 × 16 bytes    bit 0, bit 1 and bit 2 of the digits: three planes
//! ```
//!
//! With the digits in planes, a few bitwise operations mark all copies of a digit in the line, and a
//! population count ranks them. The counts fit 16 bits because they start again with each *block* of
//! 512 lines. A second table has the totals before each block, and is small enough to stay in the
//! cache.

use super::table::item;
use crate::prefetch::prefetch_far;

pub const BASE: usize = 8;
/// The number of digits in a line.
const LINE: usize = 128;
/// The number of digits in a block.
const BLOCK: usize = 1 << 16;

/// Entry `i` has the `i` lowest bits set. A lookup takes fewer instructions than a shift of 128 bits.
static BITS_BELOW: [u128; LINE] = {
    let (mut masks, mut count) = ([0; LINE], 0);
    while count < LINE {
        masks[count] = (1 << count) - 1;
        count += 1;
    }
    masks
};

/// The two tables of a sequence of digits. They are plain slices, so that a query need not ask who owns them.
#[derive(Clone, Copy)]
pub struct Digits<'a> {
    pub lines: &'a [u8],
    pub blocks: &'a [u8],
}

/// The sizes in bytes of the lines and the blocks, for a sequence of `digits` digits.
pub fn table_sizes(digits: usize) -> [usize; 2] {
    [64 * (digits / LINE + 1), 64 * (digits / BLOCK + 1)]
}

/// Writes consecutive digits from a given position on, into lines that are still zero there.
pub struct Writer {
    line: usize,
    filled: usize,
    /// Eight digits are always stored at once, so there is room beyond the line.
    pending: [u8; LINE + 8],
}

impl Writer {
    pub fn at(position: usize) -> Self {
        Self { line: position / LINE, filled: position % LINE, pending: [0; _] }
    }

    /// Appends `copies` copies of `digit`, at most eight.
    #[inline(always)]
    pub fn push(&mut self, lines: &mut [u8], digit: u8, copies: usize) {
        self.pending[self.filled % LINE..][..8].fill(digit);
        self.filled += copies;
        if self.filled >= LINE {
            self.flush(lines);
            self.pending.copy_within(LINE.., 0);
            (self.line, self.filled) = (self.line + 1, self.filled - LINE);
        }
    }

    pub fn finish(mut self, lines: &mut [u8]) {
        self.pending[self.filled..].fill(0);
        self.flush(lines);
    }

    /// Adds the pending digits to the line by OR, because another writer may own a part of the same
    /// line.
    fn flush(&self, lines: &mut [u8]) {
        let planes = lines[64 * self.line..][16..64].as_chunks_mut().0;
        for (bits, bit) in planes.iter_mut().zip(0..) {
            *bits = (u128::from_le_bytes(*bits) | plane(item(&self.pending, 0), bit)).to_le_bytes();
        }
    }
}

/// Fills in the counts of the lines and the blocks, once all digits are written.
#[inline(always)]
pub fn write_counts(lines: &mut [u8], blocks: &mut [u8]) {
    let mut totals = [0u64; BASE];
    for (lines, block) in lines.chunks_mut(64 * BLOCK / LINE).zip(blocks.chunks_mut(64)) {
        block.copy_from_slice(totals.map(u64::to_le_bytes).as_flattened());
        let at_block = totals;
        for line in lines.as_chunks_mut::<64>().0 {
            for (digit, total) in totals.iter_mut().enumerate() {
                line[2 * digit..][..2]
                    .copy_from_slice(&((*total - at_block[digit]) as u16).to_le_bytes());
                *total += u64::from(matches(line, digit).count_ones());
            }
        }
    }
}

/// Bit `bit` of each digit. The multiplication gathers the lowest bits of eight bytes in the highest
/// byte.
fn plane(line: &[u8; LINE], bit: u32) -> u128 {
    u128::from_le_bytes(std::array::from_fn(|index| {
        let bits = u64::from_le_bytes(*item(line, index)) >> bit & 0x0101_0101_0101_0101;
        (bits.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    }))
}

/// A bit for each place of a `line` that holds `digit`.
#[inline(always)]
fn matches(line: &[u8; 64], digit: usize) -> u128 {
    let plane = |bit: usize| u128::from_le_bytes(*item(line, 1 + bit));
    // A plane is flipped if the digit has a 0 in it. A lookup takes fewer instructions than computing the mask.
    let agrees = |bit: usize| plane(bit) ^ [u128::MAX, 0][digit >> bit & 1];
    agrees(0) & agrees(1) & agrees(2)
}

impl Digits<'_> {
    #[inline(always)]
    pub fn prefetch(self, position: usize) {
        prefetch_far(self.lines.as_chunks::<64>().0, position / LINE);
    }

    #[inline(always)]
    pub fn get(self, position: usize) -> usize {
        let (line, byte) = (item::<64>(self.lines, position / LINE), position % LINE / 8);
        let bit = |plane: usize| usize::from(line[16 * (plane + 1) + byte] >> (position % 8) & 1);
        bit(0) | bit(1) << 1 | bit(2) << 2
    }

    /// How often `digit` occurs before `position`.
    #[inline(always)]
    pub fn rank(self, digit: usize, position: usize) -> usize {
        let (line, digit) = (item::<64>(self.lines, position / LINE), digit % BASE);
        let in_line = (matches(line, digit) & BITS_BELOW[position % LINE]).count_ones();
        let in_block = u32::from(u16::from_le_bytes(*item(line, digit))) + in_line;
        let before = u64::from_le_bytes(*item(self.blocks, position / BLOCK * BASE + digit));
        (before as usize).wrapping_add(in_block as usize)
    }
}
