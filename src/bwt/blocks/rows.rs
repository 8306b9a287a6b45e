//! The sorted rotations of a block, and the place of any other rotation among them.

use std::cmp::Ordering;
use std::ops::Range;

use super::plan::Block;
use super::sides::Sides;
use super::text::{Repetition, Text};
use super::{bits, pivot};
use crate::bwt::Error;
use crate::bwt::sort::rotations::SortedFactors;
use crate::bwt::sort::{gather, suffixes};
use crate::memory::Array;

pub(super) struct Rows<'a> {
    pub text: Text<'a>,
    pub block: &'a Block,
    sorted: Sorted,
}

enum Sorted {
    Factors(SortedFactors),
    Piece {
        /// Where each rotation starts in the piece.
        starts: Array<i32>,
        factor: Range<usize>,
    },
}

impl<'a> Rows<'a> {
    /// Also writes the block's `column`, and the `sides` of its rotations.
    pub fn sort(
        text: Text<'a>,
        block: &'a Block,
        column: &mut [u8],
        sides: &mut Sides,
    ) -> Result<Self, Error> {
        let sorted = match block {
            Block::Factors(range) => Sorted::Factors(SortedFactors::new(
                text.order,
                text.stretch(range.clone()),
                column,
            )?),
            Block::Piece { factor, piece } => Sorted::Piece {
                starts: sort_piece(text, factor, piece, column, sides)?,
                factor: factor.clone(),
            },
        };
        Ok(Self { text, block, sorted })
    }

    pub fn len(&self) -> usize {
        self.block.range().len()
    }

    /// The row of a position, if it lies in this piece.
    pub fn find(&self, position: usize) -> Option<usize> {
        let (Sorted::Piece { starts, .. }, piece) = (&self.sorted, self.block.range()) else {
            return None;
        };
        piece
            .contains(&position)
            .then(|| starts.iter().position(|&start| start as usize == position - piece.start))?
    }

    /// How many rows are below a finished rotation. The `sides` keep each comparison within the block.
    pub fn rank(&self, repetition: Repetition, sides: &Sides) -> usize {
        self.search(repetition, 0..self.len(), Some(sides))
    }

    /// The same for a finished factor, of which it is at most `high`. Factors descend, so the rank of
    /// the one before is seldom far.
    pub fn rank_of_factor(&self, factor: Repetition, mut high: usize) -> usize {
        let mut distance = 1;
        while high > 0 {
            let probe = high.saturating_sub(distance);
            if self.compare(probe, factor, 0, None).1.is_lt() {
                return self.search(factor, probe + 1..high, None);
            }
            (high, distance) = (probe, 2 * distance);
        }
        0
    }

    /// A binary search that skips what both its bounds share with `repetition`. It tries the outermost
    /// rows first, so that in a long repeat both bounds share much.
    fn search(
        &self,
        repetition: Repetition,
        mut rows: Range<usize>,
        sides: Option<&Sides>,
    ) -> usize {
        let (mut common_below, mut common_above) = (0, 0);
        for turn in 0.. {
            let probe = match turn {
                _ if rows.is_empty() => break,
                0 => rows.start,
                1 => rows.end - 1,
                _ => rows.start + rows.len() / 2,
            };
            match self.compare(probe, repetition, common_below.min(common_above), sides) {
                (common, Ordering::Less) => (rows.start, common_below) = (probe + 1, common),
                (common, _) => (rows.end, common_above) = (probe, common),
            }
        }
        rows.start
    }

    /// How much a row has in common with `other`, which is at least `known`, and how it compares.
    fn compare(
        &self,
        row: usize,
        other: Repetition,
        known: usize,
        sides: Option<&Sides>,
    ) -> (usize, Ordering) {
        let block = self.block.range();
        let (ours, to_pivot) = match &self.sorted {
            Sorted::Factors(sorted) => {
                let (run, offset) = sorted.rotation(row);
                (Repetition { start: block.start + run.offset, length: run.length, offset }, None)
            }
            Sorted::Piece { starts, factor } => {
                let start = block.start + starts[row] as usize;
                (
                    Repetition {
                        start: factor.start,
                        length: factor.len(),
                        offset: start - factor.start,
                    },
                    Some(block.end - start),
                )
            }
        };
        if let (Some(sides), Some(distance)) = (sides, to_pivot)
            && let last = other.position(distance - 1)
            && self.block.finished().iter().any(|range| range.contains(&last))
        {
            return match self.text.compare(ours, other, known..distance) {
                (common, Ordering::Equal) => {
                    (common, self.text.order.at(distance, sides.pivot_against_next(last)))
                }
                decided => decided,
            };
        }
        self.text.compare(ours, other, known..usize::MAX)
    }
}

fn sort_piece(
    text: Text,
    factor: &Range<usize>,
    piece: &Range<usize>,
    column: &mut [u8],
    sides: &mut Sides,
) -> Result<Array<i32>, Error> {
    let length = piece.len();
    let (above, pivot) = if piece.end == factor.end {
        sides.begin_factor(factor.start);
        (Array::of(length.div_ceil(8), std::iter::repeat(u8::MAX))?, text.at(factor.start))
    } else {
        (pivot::compare(text, piece.clone(), sides)?, text.at(piece.end))
    };
    // Until it is known, the column holds the piece.
    text.copy(piece.start, column);
    let is_start_above = bits::get(&above, 0);
    let mut letters = Array::zeroed(length + 1)?;
    for ((letters, bytes), &bits) in letters.chunks_mut(8).zip(column.chunks(8)).zip(above.iter()) {
        for (bit, (letter, &byte)) in letters.iter_mut().zip(bytes).enumerate() {
            *letter = suffixes::letter(byte, bits >> bit & 1 == 1);
        }
    }
    letters[length] = suffixes::pivot_letter(pivot);
    drop(above);
    let starts = suffixes::sort(text.order, letters)?;

    let mut shifted = Array::zeroed(length)?;
    shifted[0] = text.at(if piece.start == factor.start { factor.end } else { piece.start } - 1);
    shifted[1..].copy_from_slice(&column[..length - 1]);
    gather(&shifted, &starts, column);

    // The piece's start is the next pivot.
    if piece.start > factor.start {
        let later_rows = starts.iter().rev().take_while(|&&start| start > 0);
        let above = later_rows.map(|&start| piece.start + start as usize);
        sides.add_piece(piece.clone(), above.chain((!is_start_above).then_some(piece.end)));
    }
    Ok(starts)
}
