//! Sorting the rotations of a piece of a long factor, which go on beyond it.

use std::ops::Range;

use super::sides::Sides;
use super::text::Text;
use super::{bits, pivot};
use crate::Run;
use crate::bwt::Error;
use crate::bwt::sort::{gather, suffixes};
use crate::memory::Array;

pub(super) struct Piece {
    pub factor: Run,
    range: Range<usize>,
    /// Where each rotation starts in the piece.
    starts: Array<i32>,
    /// That of the piece's start, which is the next pivot.
    pub start_row: usize,
}

impl Piece {
    /// Also writes its `column`, and the `sides` of its rotations.
    pub fn sort(
        text: Text,
        factor: Range<usize>,
        range: Range<usize>,
        column: &mut [u8],
        sides: &mut Sides,
    ) -> Result<Self, Error> {
        let length = range.len();
        let (above, pivot) = if range.end == factor.end {
            sides.begin_factor(factor.start);
            (Array::of(length.div_ceil(8), std::iter::repeat(u8::MAX))?, text.at(factor.start))
        } else {
            (pivot::compare(text, range.clone(), sides)?, text.at(range.end))
        };
        // Until it is known, the column holds the piece.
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

        let mut shifted = Array::zeroed(length)?;
        shifted[0] =
            text.at(if range.start == factor.start { factor.end } else { range.start } - 1);
        shifted[1..].copy_from_slice(&column[..length - 1]);
        gather(&shifted, &starts, column);

        let start_row = starts.iter().take_while(|&&start| start > 0).count();
        if range.start > factor.start {
            let above = starts[start_row + 1..].iter().map(|&start| range.start + start as usize);
            sides.add_piece(range.clone(), above.chain((!is_start_above).then_some(range.end)));
        }
        let factor = Run { offset: factor.start, length: factor.len(), repeats: 1 };
        Ok(Self { factor, range, starts, start_row })
    }

    /// The factor, and the offset in it at which the rotation in `row` starts.
    #[inline(always)]
    pub fn rotation(&self, row: usize) -> (Run, usize) {
        (self.factor, self.range.start + self.starts[row] as usize - self.factor.offset)
    }
}
