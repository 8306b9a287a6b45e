//! From the cycles of the LF mapping to the word. Each cycle spells a factor, or the word's primitive
//! root, backwards. segments.rs defines *splitters* and the *tape*.
//!
//! Walking comes before spelling, so that the mapping can be freed before the word takes its space.

use std::ops::Range;

use super::OfColumn;
use super::segments::{Mapping, Segments, Start};
use crate::bwt::letter::Letter;
use crate::bwt::{Error, Form};
use crate::memory::{collected, reserve, reserved};
use crate::rank::RowQuery;

/// One row in `SPACING` is a splitter, unless that gives more than about `MOST_SPLITTERS`.
const SPACING: usize = 1024;
const MOST_SPLITTERS: usize = 1 << 15;
/// Cycles without a splitter are worth walking side by side from this length on,
/// `CYCLES_AT_A_TIME` at once.
const LONG_CYCLE: usize = 4;
const CYCLES_AT_A_TIME: usize = 2048;

/// The splitters for `length` rows, ascending. They are scattered, because the cycles of a periodic word
/// could avoid evenly spaced rows.
fn splitters(length: usize) -> Vec<usize> {
    let spacing = SPACING.max(length / MOST_SPLITTERS);
    let scatter =
        |start: usize| (start as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_pow(2) >> 40;
    let rows = (0..length).step_by(spacing).map(|start| start + scatter(start) as usize % spacing);
    rows.filter(|&row| row < length).collect()
}

/// The cycles of a transform. A plain transform has only one, and those of a bijective transform spell its factors.
///
/// A cycle's least row holds its factor, and the least factors come last in the word. So the cycles are
/// written from the end of the word, in the order of their least rows. The cycles without a splitter,
/// the *leftovers*, are spelled separately, and belong in the gaps between the other cycles.
pub struct Cycles<'a, L> {
    segments: Segments<'a, L>,
    /// The least row of each cycle that has a splitter, ascending. In a plain transform, the row of the word. With
    /// terminators, their rows in descending order.
    starts: Vec<Start>,
    /// The number of terminators.
    strings: usize,
    /// For each of `starts`: the offset, in the spelled leftovers, of the first leftover that follows
    /// this cycle in the word.
    gaps: Vec<usize>,
    /// The part of the tape that `segments` has left free.
    tape: &'a mut [L],
    length: usize,
}

impl<'a, L: Letter> Cycles<'a, L> {
    /// Walks the cycles that have a splitter, in the `mapping` of a `bwt` that is not empty. If its word is a power,
    /// the mapping is that of the root.
    ///
    /// Fails if a plain transform has several cycles, or if a BWT with terminators has a cycle without one.
    pub fn walk(
        mapping: &mut impl Mapping<L>,
        bwt @ OfColumn { form, strings, .. }: OfColumn<L>,
        tape: &'a mut [L],
    ) -> Result<Self, Error> {
        let (length, row) = (bwt.root_length(), bwt.row / bwt.exponent);
        // The rows at which the strings end, or else the row of a plain transform's word.
        let ends = row..row + strings.max(usize::from(form == Form::Plain));
        let mut splitters = splitters(length);
        let [first, after] =
            [ends.start, ends.end].map(|end| splitters.partition_point(|&row| row < end));
        reserve(&mut splitters, ends.len())?;
        splitters.splice(first..after, ends.clone());
        let (segments, tape) = Segments::walk(mapping, length, &splitters, tape)?;
        let mut starts = segments.least_rows()?;
        if !ends.is_empty() {
            if segments.length() < length || starts.iter().any(|start| start.row >= ends.len()) {
                return Err(Error::NotATransform);
            }
            let start = |(index, row)| segments.start(first + index, row);
            starts = collected(ends.enumerate().rev().map(start))?;
        }
        Ok(Self { gaps: reserved(starts.len())?, segments, starts, strings, tape, length })
    }

    pub fn leftover_length(&self) -> usize {
        self.length - self.segments.length()
    }

    /// Spells the leftovers, one after another, at the start of `word`.
    pub fn walk_leftovers(
        &mut self,
        mapping: &mut impl Mapping<L>,
        word: &mut [L],
    ) -> Result<(), Error> {
        let (mut end, mut row) = (self.leftover_length(), 0);
        for index in 0..self.starts.len() {
            end = self.spell_leftovers(mapping, row..self.starts[index].row, &mut word[..end])?;
            self.gaps.push(end);
            row = self.starts[index].row;
        }
        self.spell_leftovers(mapping, row..self.length, &mut word[..end]).map(drop)
    }

    /// Spells the unvisited cycles whose least rows are among `rows`. They fill `word` from its end, and the
    /// result is the offset at which they begin.
    fn spell_leftovers(
        &mut self,
        mapping: &mut impl Mapping<L>,
        mut rows: Range<usize>,
        word: &mut [L],
    ) -> Result<usize, Error> {
        let (mut begin, mut unlike_in_a_row) = (word.len(), 0);
        while begin > 0
            && let Some(row) = rows.find(|&row| !mapping.is_visited(row))
        {
            let (end, mut step) = (begin, [RowQuery { symbol: L::default(), place: row }]);
            while !mapping.is_visited(step[0].place) {
                mapping.visit(step[0].place);
                mapping.step(&mut step);
                begin -= 1;
                word[begin] = step[0].symbol;
            }
            // Switch to many walks at once after three long cycles that each differ from the one before.
            // Equal factors gain nothing from it: their rows are neighbours, and so already in the cache.
            let is_unlike =
                end - begin >= LONG_CYCLE && !word[end..].starts_with(&word[begin..end]);
            unlike_in_a_row = if is_unlike { unlike_in_a_row + 1 } else { 0 };
            if unlike_in_a_row >= 3 {
                let unvisited = rows.by_ref().filter(|&row| !mapping.is_visited(row));
                let splitters: Vec<_> = unvisited.take(CYCLES_AT_A_TIME).collect();
                let (segments, _) = Segments::walk(mapping, self.length, &splitters, self.tape)?;
                for start in segments.least_rows()? {
                    begin = segments.spell(start, 0, &mut word[..begin]);
                }
            }
        }
        Ok(begin)
    }

    /// Moves the leftovers apart, and writes the other cycles between them. If `word` is longer than the
    /// cycles, it is a power, and copies of its root fill the rest.
    pub fn spell(&self, word: &mut [L]) {
        let (mut end, mut gap_end) = (self.length, self.leftover_length());
        for (&start, &gap) in self.starts.iter().zip(&self.gaps) {
            end -= gap_end - gap;
            word.copy_within(gap..gap_end, end);
            end = self.segments.spell(start, self.strings, &mut word[..end]);
            gap_end = gap;
        }
        let mut done = self.length;
        while done < word.len() {
            let count = done.min(word.len() - done);
            word.copy_within(..count, done);
            done += count;
        }
    }
}
