//! The sorted rotations of a block, and binary search for the rank of any other rotation among them.

use std::cmp::Ordering;
use std::ops::Range;

use either::Either::{Left, Right};

use super::division::Block;
use super::piece::{self, Piece};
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
            Some(factor) => Sorted::Piece(piece::sort(text, factor, range, column, sides)?),
        };
        Ok(Self { text, block, sorted })
    }

    pub fn len(&self) -> usize {
        self.block.range.len()
    }

    /// The rotation in `row`. Its run has only the copies of the factor that this block holds.
    #[inline(always)]
    pub fn rotation(&self, row: usize) -> Repetition {
        let start = self.block.range.start;
        match &self.sorted {
            Sorted::Factors(factors) => {
                let (run, offset) = factors.rotation(row);
                Repetition { run: Run { offset: start + run.offset, ..run }, offset }
            }
            Sorted::Piece(Piece { factor, starts, .. }) => {
                Repetition { run: *factor, offset: start - factor.offset + starts[row] as usize }
            }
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

    /// The runs of equal factors that `range` touches. The range must consist of whole factors, or lie within the
    /// long factor of this block.
    pub fn runs(&self, range: Range<usize>) -> impl Iterator<Item = Run> {
        match self.block.long_factor {
            Some(factor) if range.start >= factor.offset => Right(std::iter::once(factor)),
            _ => Left(self.text.runs(range)),
        }
    }

    /// The number of rows that are less than `other`, which is a rotation of an earlier block. For a piece, `sides`
    /// decides any comparison that reaches the piece's end.
    pub fn rank(&self, other: Repetition, sides: &Sides) -> usize {
        search(0..self.len(), |row, known| {
            let ours = self.rotation(row);
            if self.block.long_factor.is_some()
                && let to_pivot = self.block.range.end - ours.position(0)
                && let last = other.position(to_pivot - 1)
                && self.block.finished().iter().any(|range| range.contains(&last))
            {
                let (common, ordering) = self.text.compare([ours, other], known..to_pivot);
                let at_pivot = || self.text.order.at(to_pivot, sides.pivot_against_next(last));
                return (common, ordering.then_with(at_pivot));
            }
            self.text.compare([ours, other], known..usize::MAX)
        })
    }

    /// The number of rows that are less than the factors of `run`, which lie in an earlier block. That number must be at most
    /// `high`. Factors descend, so the rank of the previous factor is a close bound, and the search
    /// gallops from it.
    pub fn rank_of_factor(&self, run: Run, mut high: usize) -> usize {
        let (factor, mut distance) = (Repetition { run, offset: 0 }, 1);
        let compare =
            |row, known| self.text.compare([self.rotation(row), factor], known..usize::MAX);
        while high > 0 {
            let probe = high.saturating_sub(distance);
            if compare(probe, 0).1.is_lt() {
                return search(probe + 1..high, compare);
            }
            (high, distance) = (probe, 2 * distance);
        }
        0
    }
}

/// Finds the first of the `rows` that is not less than some rotation, by binary search.
///
/// `compare` gets a row, and the length of a prefix that this row is known to share with the rotation. It answers as
/// [`Text::compare`] does. The search tries the outermost rows first, so that in a long repeat both bounds share a long
/// prefix with the rotation.
fn search(mut rows: Range<usize>, compare: impl Fn(usize, usize) -> (usize, Ordering)) -> usize {
    let (mut common_below, mut common_above) = (0, 0);
    for turn in 0.. {
        let probe = match turn {
            _ if rows.is_empty() => break,
            0 => rows.start,
            1 => rows.end - 1,
            _ => rows.start + rows.len() / 2,
        };
        match compare(probe, common_below.min(common_above)) {
            (common, Ordering::Less) => (rows.start, common_below) = (probe + 1, common),
            (common, _) => (rows.end, common_above) = (probe, common),
        }
    }
    rows.start
}
