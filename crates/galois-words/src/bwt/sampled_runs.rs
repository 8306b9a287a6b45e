//! The runs of a plain BWT with the text positions at their ends, from the grammar or from a sort. A
//! run-length index is made of these, and this file is all that it sees of the two methods.

use either::Either::{Left, Right};

use super::CircularWord;
use super::sort::primitive::SortedRoot;
use super::sort::wrapped;
use crate::grammar::runs::RunColumn;
use crate::grammar::{Ends, Stop};
use crate::plan::GrammarLimits;
use crate::{Error, Order, Run};

/// A maximal run of equal bytes in the plain BWT.
#[derive(Clone, Copy)]
pub struct SampledRun {
    pub byte: u8,
    /// The number of rows.
    pub length: usize,
    /// Where the rotations in the run's top and bottom rows start, as offsets in the text's primitive root.
    pub ends: Ends,
}

/// The runs of a plain BWT.
pub struct SampledRuns<'a> {
    /// The text, as the copies of its primitive root.
    pub roots: Run,
    /// The first row that holds the text itself.
    pub row: usize,
    source: Source<'a>,
}

enum Source<'a> {
    /// The positions count in two copies of the root, because the least rotation wraps round its end.
    Grammar(RunColumn<Ends>),
    /// The runs are read off the arrays each time. A list of them could be several times as large.
    Sort { sorted: SortedRoot<'a>, root_column: Vec<u8> },
}

impl<'a> SampledRuns<'a> {
    pub fn by_grammar(order: Order, text: &[u8], limits: GrammarLimits) -> Result<Self, Stop> {
        let (word, forest) = CircularWord::with_grammar(order, text, limits)?;
        let root_end = word.turn + word.roots.length;
        let runs = forest.transform_with(Ends { top: root_end, bottom: root_end })?;
        Ok(Self { roots: word.roots, row: runs.row, source: Source::Grammar(runs) })
    }

    pub fn by_sorting(order: Order, text: &'a [u8]) -> Result<Self, Error> {
        let sorted = SortedRoot::new(order, text)?;
        let (roots, row, root_column) = (sorted.roots, sorted.row(), sorted.root_column()?);
        Ok(Self { roots, row, source: Source::Sort { sorted, root_column } })
    }

    /// The runs, from the top row down.
    pub fn iter(&self) -> impl Iterator<Item = SampledRun> {
        match &self.source {
            Source::Grammar(runs) => {
                let runs = runs.runs().zip(runs.positions.iter());
                Left(runs.map(|((byte, length), ends)| {
                    let [top, bottom] =
                        [ends.top, ends.bottom].map(|end| wrapped(end, self.roots.length));
                    SampledRun { byte, length, ends: Ends { top, bottom } }
                }))
            }
            Source::Sort { sorted, root_column } => {
                let mut row = 0;
                Right(root_column.chunk_by(PartialEq::eq).map(move |run| {
                    let ends =
                        Ends { top: sorted.start(row), bottom: sorted.start(row + run.len() - 1) };
                    row += run.len();
                    SampledRun { byte: run[0], length: run.len() * self.roots.repeats, ends }
                }))
            }
        }
    }

    /// The bytes that the runs occupy.
    pub fn memory(&self) -> usize {
        match &self.source {
            Source::Grammar(runs) => runs.memory(),
            Source::Sort { .. } => Self::memory_after_sorting(self.roots.length),
        }
    }

    /// The bytes that [`Self::by_sorting`] leaves allocated: a position and a byte for each row of the root.
    pub fn memory_after_sorting(root_length: usize) -> usize {
        root_length.saturating_mul(size_of::<u32>() + 1)
    }
}
