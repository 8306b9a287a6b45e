//! The sorted rotations of a block, and the place of any other rotation among them.

use std::cmp::Ordering;
use std::ops::Range;

use either::Either::{Left, Right};

use super::piece::Piece;
use super::plan::Block;
use super::sides::Sides;
use super::text::{Repetition, Text};
use crate::Run;
use crate::bwt::Error;
use crate::bwt::sort::rotations::SortedFactors;

pub(super) struct Rows<'a> {
    pub text: Text<'a>,
    pub block: &'a Block,
    pub sorted: Sorted,
}

pub(super) enum Sorted {
    /// Each rotation goes round within the block, so a backward step needs no correction.
    Factors(SortedFactors),
    /// Its start leads out of the block, and its end goes on with the pivot. A step corrects both.
    Piece(Piece),
}

impl<'a> Rows<'a> {
    /// Also writes the block's `column`, and the `sides` of its rotations.
    pub fn sort(
        text: Text<'a>,
        block: &'a Block,
        column: &mut [u8],
        sides: &mut Sides,
    ) -> Result<Self, Error> {
        let range = block.range.clone();
        let sorted = match block.long_factor.clone() {
            None => Sorted::Factors(SortedFactors::new(text.order, text.slice(range), column)?),
            Some(factor) => Sorted::Piece(Piece::sort(text, factor, range, column, sides)?),
        };
        Ok(Self { text, block, sorted })
    }

    pub fn len(&self) -> usize {
        self.block.range.len()
    }

    /// The copies of a factor in this block, and the offset in one at which the rotation in `row` starts.
    #[inline(always)]
    pub fn rotation(&self, row: usize) -> (Run, usize) {
        match &self.sorted {
            Sorted::Factors(factors) => {
                let (run, offset) = factors.rotation(row);
                (Run { offset: self.block.range.start + run.offset, ..run }, offset)
            }
            Sorted::Piece(piece) => piece.rotation(row),
        }
    }

    /// The run of the input of which this block holds these `copies`.
    #[inline(always)]
    pub fn whole_run(&self, copies: Run) -> Run {
        let run = match self.block.outer_runs {
            [first, _] if copies.offset < first.end() => first,
            [_, last] if copies.offset >= last.offset => last,
            _ => copies,
        };
        Run { repeats: run.repeats * self.text.exponent, ..run }
    }

    /// The copies of each factor in this block, and the offsets in one that have rows.
    pub fn factors(&self) -> impl Iterator<Item = (Run, Range<usize>)> {
        let range = self.block.range.clone();
        match &self.sorted {
            Sorted::Factors(_) => Left(self.text.runs(range).map(|run| (run, 0..run.length))),
            Sorted::Piece(Piece { factor, .. }) => Right(std::iter::once((
                *factor,
                range.start - factor.offset..range.end - factor.offset,
            ))),
        }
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
        let (copies, offset) = self.rotation(row);
        let ours = Repetition::of(copies, offset);
        if let (Sorted::Piece(_), Some(sides)) = (&self.sorted, sides)
            && let to_pivot = self.block.range.end - ours.position(0)
            && let last = other.position(to_pivot - 1)
            && self.block.finished().iter().any(|range| range.contains(&last))
        {
            return match self.text.compare(ours, other, known..to_pivot) {
                (common, Ordering::Equal) => {
                    (common, self.text.order.at(to_pivot, sides.pivot_against_next(last)))
                }
                decided => decided,
            };
        }
        self.text.compare(ours, other, known..usize::MAX)
    }
}
