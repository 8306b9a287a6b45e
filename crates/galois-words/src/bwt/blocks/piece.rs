//! Sorting the rotations that start in a *piece*: a block that is only a part of a long factor.
//!
//! These rotations continue beyond the piece, with the rotation at its end, the *pivot*. Once each is
//! known to be above or below the pivot (pivot.rs), a suffix sort of the piece alone orders them.

use std::ops::Range;

use super::sides::Sides;
use super::text::Text;
use super::{bits, pivot};
use crate::bwt::sort::{gather, suffixes};
use crate::memory::Array;
use crate::{Error, Run};

pub(super) struct Piece {
    factor: Run,
    /// The offset in the factor at which the piece starts.
    offset: usize,
    /// For each row, the offset in the piece at which its rotation starts.
    starts: Array<u32>,
    /// The row of the rotation at the piece's start, which is the pivot of the next piece.
    pub start_row: usize,
}

impl Piece {
    /// Sorts the piece `range` of `factor`. Also writes the piece's BWT to `column`, and notes in
    /// `sides` on which side of the next pivot its rotations lie.
    pub fn sort(
        text: Text,
        factor: Run,
        range: Range<usize>,
        column: &mut [u8],
        sides: &mut Sides,
    ) -> Result<Self, Error> {
        let length = range.len();
        let (above, pivot) = if range.end == factor.end() {
            sides.begin_factor(factor.offset);
            (Array::of(length.div_ceil(8), std::iter::repeat(u8::MAX))?, text.at(factor.offset))
        } else {
            (pivot::compare(text, range.clone(), sides)?, text.at(range.end))
        };
        // `column` holds a copy of the piece until the BWT replaces it.
        text.copy(range.start, column);
        let is_start_above = bits::get(&above, 0);
        let mut letters = Array::zeroed(length + 1)?;
        for ((letters, bytes), &bits) in
            letters.chunks_mut(8).zip(column.chunks(8)).zip(above.iter())
        {
            for (bit, (letter, &byte)) in letters.iter_mut().zip(bytes).enumerate() {
                *letter = suffixes::letter(byte, bits >> bit & 1 == 1);
            }
        }
        letters[length] = suffixes::pivot_letter(pivot);
        drop(above);
        let starts = suffixes::sort(text.order, letters)?;

        // `shifted` holds the byte before each position, which is the last byte of the rotation there.
        let mut shifted = Array::zeroed(length)?;
        shifted[0] =
            text.at(if range.start == factor.offset { factor.end() } else { range.start } - 1);
        shifted[1..].copy_from_slice(&column[..length - 1]);
        column.iter_mut().zip(gather(&shifted, &starts)).for_each(|(slot, byte)| *slot = byte);

        let start_row = starts.iter().take_while(|&&start| start > 0).count();
        if range.start > factor.offset {
            let above = starts[start_row + 1..].iter().map(|&start| range.start + start as usize);
            sides.add_piece(range.clone(), above.chain((!is_start_above).then_some(range.end)));
        }
        Ok(Self { factor, offset: range.start - factor.offset, starts, start_row })
    }

    /// The factor, and the offset in it at which the rotation in `row` starts.
    #[inline(always)]
    pub fn rotation(&self, row: usize) -> (Run, usize) {
        (self.factor, self.offset + self.starts[row] as usize)
    }
}
