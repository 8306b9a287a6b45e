//! The sorted rotations of a block, and binary search for the rank of any other rotation among them.

use std::cmp::Ordering;
use std::ops::Range;

use either::Either::{Left, Right};

use super::division::Block;
use super::piece::Piece;
use super::sides::Sides;
use super::text::{Repetition, Text};
use crate::bwt::sort::visitor::SortedFactors;
use crate::{Error, Run};

pub(super) struct Rows<'a> {
    pub text: Text<'a>,
    pub block: &'a Block,
    pub sorted: Sorted,
}

pub(super) enum Sorted {
    /// Whole factors. Each rotation wraps round within the block, so a
    /// backward step needs no correction.
    Factors(SortedFactors),
    /// A piece of a long factor. The byte before its start is outside the block, and its last byte is
    /// followed by the pivot. A backward step corrects for both.
    Piece(Piece),
}

impl<'a> Rows<'a> {
    /// Sorts the rotations of `block`, and writes its BWT to `column`. A piece also updates `sides`.
    pub fn sort(
        text: Text<'a>,
        block: &'a Block,
        column: &mut [u8],
        sides: &mut Sides,
    ) -> Result<Self, Error> {
        let range = block.range.clone();
        let sorted = match block.long_factor {
            None => Sorted::Factors(SortedFactors::new(text.order, text.slice(range), column)?),
            Some(factor) => Sorted::Piece(Piece::sort(text, factor, range, column, sides)?),
        };
        Ok(Self { text, block, sorted })
    }

    pub fn len(&self) -> usize {
        self.block.range.len()
    }

    /// The rotation in `row`: this block's copies of its factor, and the offset in the factor at which
    /// it starts.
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

    /// The whole run of equal factors in the input, given the `copies` of it that this block holds.
    #[inline(always)]
    pub fn whole_run(&self, copies: Run) -> Run {
        let run = match self.block.outer_runs {
            [first, _] if copies.offset < first.end() => first,
            [_, last] if copies.offset >= last.offset => last,
            _ => copies,
        };
        Run { repeats: run.repeats * self.text.exponent, ..run }
    }

    /// For each distinct factor in this block: its copies here, and the offsets whose
    /// rotations are rows here.
    pub fn factors(&self) -> impl Iterator<Item = (Run, Range<usize>)> {
        let Range { start, end } = self.block.range;
        match self.block.long_factor {
            None => Left(self.text.runs(start..end).map(|run| (run, 0..run.length))),
            Some(run) => Right(std::iter::once((run, start - run.offset..end - run.offset))),
        }
    }

    /// The number of rows that are less than a rotation of an earlier block. For a piece, `sides`
    /// decides any comparison that reaches the piece's end.
    pub fn rank(&self, repetition: Repetition, sides: &Sides) -> usize {
        self.search(repetition, 0..self.len(), Some(sides))
    }

    /// The number of rows that are less than a `factor` of an earlier block, given that it is at most
    /// `high`. Factors descend, so the rank of the previous factor is a close bound, and the search
    /// gallops from it.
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

    /// A binary search that skips the prefix which both its bounds share with `repetition`. It tries the
    /// outermost rows first, so that in a long repeat both bounds share a long prefix.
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

    /// Compares the rotation in `row` with `other`, given that their first `known` bytes are equal.
    /// Returns the length up to which they are then known to agree, and their order.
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
