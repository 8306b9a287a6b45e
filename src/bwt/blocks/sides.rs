//! On which side of the pivot each finished rotation lies: a bit each, in bytes that may lie in a file.
//!
//! A bit belongs to the rotation *after* its position, and that of a factor's last position to the
//! factor itself. The walk needs the side of the rotation that it comes from, and so finds it with the
//! byte that it steps over, in its own share of the bits.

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

    /// For a walk that splits them.
    pub fn lend(&mut self) -> Sides<'_> {
        Sides { bits: self.bits, start: self.start }
    }

    /// Those before the byte that holds the bit of `position`, and the others.
    pub fn split_at(self, position: usize) -> (Self, Self) {
        let (front, back) = self.bits.split_at_mut((position - self.start) / 8);
        (Self { bits: front, start: self.start }, Self { bits: back, start: position / 8 * 8 })
    }

    /// How the pivot compares with the rotation after `position`.
    pub fn pivot_against_next(&self, position: usize) -> Ordering {
        if bits::get(self.bits, position - self.start) { Ordering::Less } else { Ordering::Greater }
    }

    /// Whether the rotation after `position` is above the pivot. Notes whether it is above the next one.
    #[inline(always)]
    pub fn replace_next(&mut self, position: usize, is_above_next_pivot: bool) -> bool {
        let is_above = bits::get(self.bits, position - self.start);
        bits::set(self.bits, position - self.start, is_above_next_pivot);
        is_above
    }

    /// The pivot is the factor that begins at `position`: the least so far, so all are above it.
    pub fn begin_factor(&mut self, position: usize) {
        bits::fill(self.bits, 0..position - self.start, true);
    }

    /// The pivot is the start of `piece`. Notes the rotations after it, up to the one at its end, of
    /// which those at the positions `above` are above it.
    pub fn add_piece(&mut self, piece: Range<usize>, above: impl Iterator<Item = usize>) {
        bits::fill(self.bits, piece.start - self.start..piece.end - self.start, false);
        for position in above {
            bits::set(self.bits, position - 1 - self.start, true);
        }
    }
}
