//! Building a run-length index from the runs of the BWT and the positions at their ends.

use super::neighbours::Boundary;
use super::ranks::{RunWriter, Tally};
use super::{Layout, images, tallies_to_bytes};
use crate::Order;
use crate::bwt::{self, ByGrammar, Fallback, SampledRun, SampledRuns};
use crate::grammar::{self, distinct_grams};
use crate::index::factor_runs::{FactorRuns, entry_size};
use crate::index::samples::SampleSizes;
use crate::index::{Built, Error, Form, Index, Options, Width};
use crate::memory::Array;
use crate::rank::table::Table;
use crate::rank::{Shape, Wavelet, byte_counts};

/// Builds a run-length index in two steps. The first step finds the runs of the BWT, through the grammar or by
/// sorting. The size of the index is then known, and [`Self::build`] writes its tables.
///
/// [`Index::new`] takes both steps by itself. Use this type to choose the method, to limit its memory, or to
/// use threads. Of the [`Options`], it reads only the order and the width.
///
/// ```
/// use galois_words::bwt::ByGrammar;
/// use galois_words::index::{Options, RunLengthBuilder};
/// use galois_words::{Order, words};
///
/// let text = Vec::from_iter(words::fibonacci().take(832_040));
/// let method = ByGrammar::new().within(1 << 20);
/// let builder = RunLengthBuilder::by_grammar(&text, Options::run_length(Order::Lexicographic), method)?;
/// assert!(builder.size() < 200 && builder.ordinary_size() > 400_000);
/// let built = builder.build()?;
/// assert_eq!((built.runs, built.index.count(b"bb")?), (2, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct RunLengthBuilder<'a> {
    options: Options,
    runs: SampledRuns<'a>,
    tallies: [Tally; 256],
    /// The position of the last row.
    last_position: usize,
}

/// The bytes that building a run-length index is likely to need, from [`RunLengthBuilder::estimate_memory`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MemoryEstimate {
    /// Through the grammar. This is usually up to twice the need. It is too low if the text repeats a short word
    /// many times in a row, because each repetition can add a rule.
    pub by_grammar: usize,
    /// By sorting, or `None` if the text is too long to sort.
    pub by_sorting: Option<usize>,
}

impl<'a> RunLengthBuilder<'a> {
    /// Finds the runs through the grammar, with no suffix array. The text may have any length.
    pub fn by_grammar(
        text: &[u8],
        options: Options,
        method: ByGrammar,
    ) -> Result<Self, grammar::Error> {
        Ok(Self::of_runs(SampledRuns::by_grammar(options.order, text, method)?, options))
    }

    /// Finds the runs by sorting, which takes the memory that [`Form::memory_per_byte`] gives for the plain
    /// transform. The text may have up to [`bwt::MAX_LENGTH`] bytes.
    pub fn by_sorting(text: &'a [u8], options: Options) -> Result<Self, Error> {
        Ok(Self::of_runs(SampledRuns::by_sorting(options.order, text)?, options))
    }

    /// Finds the runs by the faster of the two methods.
    pub(in crate::index) fn new(text: &'a [u8], options: Options) -> Result<Self, Error> {
        let can_sort = text.len() <= bwt::MAX_LENGTH;
        let fallback = if can_sort { Fallback::SortInMemory } else { Fallback::None };
        match Self::by_grammar(text, options, ByGrammar::new().with_fallback(fallback)) {
            Ok(builder) => Ok(builder),
            Err(grammar::Error::OutOfMemory) if !can_sort => Err(Error::OutOfMemory),
            Err(_) => Self::by_sorting(text, options),
        }
    }

    pub(super) fn of_runs(runs: SampledRuns<'a>, Options { order, width, .. }: Options) -> Self {
        let (mut tallies, mut last_position) = ([Tally::default(); 256], 0);
        runs.iter().for_each(|SampledRun { byte, length, ends }| {
            let tally = &mut tallies[usize::from(byte)];
            *tally = Tally { rows: tally.rows + length, runs: tally.runs + 1 };
            last_position = ends.bottom;
        });
        let width = width.max(Width::for_length(runs.roots.end()));
        Self {
            options: Options { width, ..Options::run_length(order) },
            runs,
            tallies,
            last_position,
        }
    }

    /// Estimates the memory of each method from the number of distinct substrings of 32 bytes in `text`.
    pub fn estimate_memory(text: &[u8], order: Order) -> MemoryEstimate {
        const FIXED: usize = 4 << 20;
        const PER_SUBSTRING: usize = 64;
        // `distinct_grams` gives up above its limit, and is accurate only just below. So the limit is raised
        // until it suffices.
        let mut limits = std::iter::successors(Some(1usize << 12), |limit| limit.checked_mul(4));
        let substrings =
            limits.find_map(|limit| distinct_grams(text, limit, 1)).unwrap_or(text.len());

        // In the texts that we measured, the BWT has fewer runs than the text has such substrings.
        let runs_per_row = (substrings as f64 / text.len() as f64).min(1.0);
        let tally = |rows| Tally { rows, runs: (rows as f64 * runs_per_row).ceil() as usize };
        let layout = Layout::new(order, &byte_counts(text).map(tally), text.len());
        let with_tables =
            SampledRuns::memory_after_sorting(text.len()).saturating_add(layout.size());
        let sort = (text.len() as f64 * Form::Plain.memory_per_byte(order)) as usize;
        MemoryEstimate {
            by_grammar: substrings.saturating_mul(PER_SUBSTRING).saturating_add(FIXED),
            by_sorting: (text.len() <= bwt::MAX_LENGTH).then_some(sort.max(with_tables)),
        }
    }

    fn layout(&self) -> Layout {
        Layout::new(self.options.order, &self.tallies, self.runs.roots.length)
    }

    /// The bytes that the index will take, apart from a few kilobytes of counts.
    pub fn size(&self) -> usize {
        self.layout().size()
    }

    /// The bytes that an ordinary index with the default sample rate would take, apart from a few kilobytes.
    pub fn ordinary_size(&self) -> usize {
        let Options { sample_rate, .. } = Options::new(self.options.order, Form::Plain);
        let samples = SampleSizes::new(self.runs.roots.end(), sample_rate, self.options.width);
        let shape = Shape::new(self.tallies.map(|tally| tally.rows));
        Wavelet::size(&shape) + samples.of_tables().iter().sum::<usize>()
    }

    /// The bytes that the builder holds at the peak of [`Self::build`]: the runs and the index.
    pub fn memory(&self) -> usize {
        self.runs.memory() + self.size()
    }

    /// Writes the tables of the index.
    pub fn build(self) -> Result<Built<'static>, Error> {
        let (layout, width, roots) = (self.layout(), self.options.width, self.runs.roots);
        let [ranks, neighbours, samples] = layout.table_sizes().map(Array::zeroed);
        let (mut ranks, mut neighbours, mut samples) = (ranks?, neighbours?, samples?);
        self.write_runs(&layout, &mut ranks, &mut samples);
        layout.neighbours.write(&mut neighbours, || self.boundaries());

        // The copies of the root are the only run of factors. The empty text has none.
        let (count, text_length) = (roots.repeats.min(1), roots.end());
        let mut factor_runs = vec![0; count * entry_size(width)];
        FactorRuns { table: &mut factor_runs[..], count, width, text_length }.set(
            0,
            self.runs.row,
            roots,
        );

        let tables = [
            Table::Heap(tallies_to_bytes(&self.tallies, width)),
            Table::Filled(ranks),
            Table::Heap(factor_runs),
            Table::Filled(neighbours),
            Table::Filled(samples),
        ];
        let index = Index::assemble_run_length(self.options, tables).ok_or(Error::Damaged)?;
        Ok(Built { index, runs: layout.samples.count })
    }

    /// Writes each run into the table of `ranks`, and the sample of its image into `samples`.
    fn write_runs(&self, layout: &Layout, ranks: &mut [u8], samples: &mut [u8]) {
        let order = self.options.order;
        let (mut writers, mut row) = ([RunWriter::default(); 256], 0);
        self.runs.iter().for_each(|SampledRun { byte, length, ends }| {
            let (of_byte, writer) =
                (&layout.bytes[usize::from(byte)], &mut writers[usize::from(byte)]);
            let image = images(order, of_byte, writer.written.runs..writer.written.runs + 1).start;
            // In the alternating order, the LF mapping turns a run upside down.
            let becomes_bottom = if order == Order::Alternating { ends.top } else { ends.bottom };
            layout.samples.write(samples, image, layout.neighbours.back(becomes_bottom, 1) as u64);
            writer.push(&of_byte.map, ranks, row..row + length);
            row += length;
        });
        for (writer, of_byte) in writers.into_iter().zip(&*layout.bytes) {
            writer.finish(&of_byte.map, ranks);
        }
    }

    /// The boundary above each run. The row above the first run is the last row.
    fn boundaries(&self) -> impl Iterator<Item = Boundary> {
        let mut above = self.last_position;
        self.runs.iter().map(move |SampledRun { ends, .. }| Boundary {
            above: std::mem::replace(&mut above, ends.bottom),
            below: ends.top,
        })
    }
}
