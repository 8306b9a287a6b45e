//! A transform together with the position of each row's rotation. The ordinary index samples those
//! positions, and this file is all that it sees of the sorts.

use either::Either::{Left, Right};

use super::PositionSet;
use super::cyclic::{offset_of_pair, sort_words};
use super::primitive::SortedRoot;
use crate::bwt::Form;
use crate::bwt::circular::CircularWord;
use crate::intervals::Intervals;
use crate::memory::{Array, push, reserved, zeroed};
use crate::scan::Scanner;
use crate::{Error, Order, Run};

/// A consumer of the rows of a transform, from the top row down.
pub trait RotationVisitor {
    /// Receives each distinct rotation once, from the least to the greatest. The rotation starts at
    /// `offset` in each copy of `run`, which is one of [`Form::runs`], and so fills `run.repeats` rows.
    fn visit(&mut self, run: Run, offset: usize);
}

impl Form {
    /// The words whose rotations this form sorts, from left to right, as runs of equal words: the factors
    /// of `text`, or for a plain transform the copies of its primitive root.
    pub(crate) fn runs(self, order: Order, text: &[u8]) -> impl Iterator<Item = Run> {
        match self {
            Self::Plain => {
                Left((!text.is_empty()).then(|| CircularWord::whole(order, text).roots).into_iter())
            }
            Self::Bijective => Right(Scanner::new().factorize(order, text)),
        }
    }

    /// The last column of the transform. The `visitor` learns where each row's rotation starts.
    pub(crate) fn transform_visiting(
        self,
        order: Order,
        text: &[u8],
        visitor: &mut impl RotationVisitor,
    ) -> Result<Vec<u8>, Error> {
        if self == Self::Plain {
            let sorted = SortedRoot::new(order, text)?;
            sorted.starts().for_each(|start| visitor.visit(sorted.roots, start));
            return sorted.into_column();
        }
        let distinct_length = Scanner::new().factorize(order, text).map(|run| run.length).sum();
        if distinct_length > text.len() / 2 {
            let mut column = zeroed(text.len())?;
            let (sorted, mut row) = (SortedFactors::new(order, text, &mut column)?, 0);
            while row < text.len() {
                let (run, offset) = sorted.rotation(row);
                visitor.visit(run, offset);
                row += run.repeats;
            }
            return Ok(column);
        }
        // The text is mostly repeated factors. Sort only one factor of each run, as the plain transform sorts only the root
        // of a power.
        let (mut runs, mut distinct) = (Vec::new(), reserved(distinct_length)?);
        for run in Scanner::new().factorize(order, text) {
            push(&mut runs, run)?;
            distinct.extend_from_slice(&text[run.offset..][..run.length]);
        }
        let mut last_bytes = zeroed(distinct.len())?;
        let sorted = SortedFactors::new(order, &distinct, &mut last_bytes)?;
        let mut column = reserved(text.len())?;
        for (row, byte) in last_bytes.into_iter().enumerate() {
            let run = runs[sorted.run_number(row)];
            visitor.visit(run, sorted.rotation(row).1);
            column.resize(column.len() + run.repeats, byte);
        }
        Ok(column)
    }
}

/// The sorted rotations of a text's factors, with what it takes to find the factor of each row.
pub struct SortedFactors {
    order: Order,
    positions: Array<u32>,
    /// The part of the text that each run of equal factors covers.
    runs: Intervals,
    /// The length of one factor of each run.
    lengths: Array<u32>,
    /// For each run, the offset by which [`sort_words`] has rotated its odd pairs.
    turns: Array<u32>,
}

impl SortedFactors {
    /// Sorts the rotations, and writes their last bytes to `column`.
    pub fn new(order: Order, text: &[u8], column: &mut [u8]) -> Result<Self, Error> {
        let factorize = || Scanner::new().factorize(order, text);
        let count = factorize().count();
        let (mut starts, mut ends) = (PositionSet::new(text.len())?, reserved(count + 1)?);
        let (mut lengths, mut turns) = (Array::zeroed(count)?, Array::zeroed(count)?);
        for (run, length) in factorize().zip(lengths.iter_mut()) {
            starts.insert_starts(run);
            ends.push(run.end() as u32);
            *length = run.length as u32;
        }
        let runs = Intervals::new(ends, text.len() as u32, 0)?;
        let on_turn = |start, turn| turns[runs.find(start as u32)] = turn as u32;
        let positions = sort_words(order, text.into(), starts, on_turn, column)?;
        Ok(Self { order, positions, runs, lengths, turns })
    }

    #[inline(always)]
    fn run_number(&self, row: usize) -> usize {
        self.runs.find(self.positions[row])
    }

    /// A run of equal factors, and the offset in one of them at which the rotation in `row` starts.
    #[inline(always)]
    pub fn rotation(&self, row: usize) -> (Run, usize) {
        let (position, index) = (self.positions[row], self.run_number(row));
        let (place, length) = (self.runs.get(index), self.lengths[index]);
        let (mut offset, mut repeats) = (position - place.start, 1);
        if place.end - place.start > length {
            (offset, repeats) = (offset % length, (place.end - place.start) / length);
        }
        if self.order == Order::Alternating {
            offset = offset_of_pair(offset, length, self.turns[index]);
        }
        let [start, length, repeats] = [place.start, length, repeats].map(|number| number as usize);
        (Run { offset: start, length, repeats }, offset as usize)
    }
}
