//! For each rotation of an earlier block, a bit that says whether it is *above*, that is greater than,
//! the *pivot*: the rotation at the end of the current piece. The bits may lie in a mapped file.
//!
//! The bit at a position describes the rotation that starts at the *next* position, and at a factor's
//! last position the factor itself. A backward step to position `p` needs the side of the rotation at
//! `p + 1`. With that bit stored at `p`, each thread reads and writes only the bits of its own
//! positions.

use std::cmp::Ordering;
use std::ops::Range;

use super::bits;

pub(super) struct Sides<'a> {
    bits: &'a mut [u8],
    /// The position of the first bit.
    start: usize,
}

impl<'a> Sides<'a> {
    pub fn new(bits: &'a mut [u8]) -> Self {
        Self { bits, start: 0 }
    }

    /// Reborrows the bits, so that a walk can split them among its threads.
    pub fn lend(&mut self) -> Sides<'_> {
        Sides { bits: self.bits, start: self.start }
    }

    /// Takes the bits from the start of the byte that holds the bit of `position`.
    pub fn split_off(&mut self, position: usize) -> Self {
        let bits = self.bits.split_off_mut((position - self.start) / 8..);
        Self { bits: bits.expect("each position has a bit"), start: position / 8 * 8 }
    }

    /// How the pivot compares with the rotation after `position`.
    pub fn pivot_against_next(&self, position: usize) -> Ordering {
        if bits::get(self.bits, position - self.start) { Ordering::Less } else { Ordering::Greater }
    }

    /// Returns whether the rotation after `position` is above the pivot, and stores its
    /// side of the next pivot.
    #[inline(always)]
    pub fn replace_next(&mut self, position: usize, is_above_next_pivot: bool) -> bool {
        let is_above = bits::get(self.bits, position - self.start);
        bits::set(self.bits, position - self.start, is_above_next_pivot);
        is_above
    }

    /// Makes the factor at `position` the pivot. It is the least so far, so all earlier rotations count
    /// as above it.
    pub fn begin_factor(&mut self, position: usize) {
        bits::fill(self.bits, 0..position - self.start, true);
    }

    /// Stores the sides for a newly sorted `piece`, whose start is the next pivot. `above` lists the
    /// positions in `piece.start + 1..=piece.end` whose rotations are above that pivot.
    pub fn add_piece(&mut self, piece: Range<usize>, above: impl Iterator<Item = usize>) {
        bits::fill(self.bits, piece.start - self.start..piece.end - self.start, false);
        for position in above {
            bits::set(self.bits, position - 1 - self.start, true);
        }
    }
}
