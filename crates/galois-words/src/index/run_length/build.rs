//! Building a run-length index from the runs of the BWT and the positions at their ends.

use super::ranks::{RunWriter, Tally};
use super::{Layout, tallies_to_bytes};
use crate::bwt::{Form, SampledRun, SampledRuns};
use crate::grammar::{Stop, memory_to_ask_for, most_runs};
use crate::index::{Index, Options, build::Built};
use crate::memory::Array;
use crate::plan::{GrammarLimits, Needs, Work};
use crate::rank::table::Table;
use crate::rank::{byte_counts, last_to_first};
use crate::{Config, Error, Job, Order};

/// Builds a run-length index in two steps. The first step finds the runs of the BWT, through the grammar or by
/// sorting. The size of the index is then known, and the second step writes its tables.
pub(in crate::index) fn build(config: &Config, options: Options, text: &[u8]) -> Built {
    from_runs(&config.run(FindRuns { order: options.order, text })?, options, config.memory)
}

/// The first step, as a job for the planner.
struct FindRuns<'a> {
    order: Order,
    text: &'a [u8],
}

impl<'a> Work for FindRuns<'a> {
    type Output = SampledRuns<'a>;

    fn memory_for_grammar(&self, refused: usize) -> usize {
        memory_to_ask_for(self.text, 1, refused)
    }

    fn needs(&self) -> Needs {
        let transform = Job::Transform(self.order, Form::Plain).needs(self.text.len());
        Needs { in_external_memory: None, ..transform }
    }

    fn by_grammar(&self, limits: GrammarLimits) -> Result<Self::Output, Stop> {
        SampledRuns::by_grammar(self.order, self.text, limits)
    }

    fn in_memory(&self) -> Result<Self::Output, Error> {
        SampledRuns::by_sorting(self.order, self.text)
    }

    /// Names enough memory for the second step too, whose tables are written beside the sorted rotations.
    fn refusal_in_memory(&self) -> Error {
        let length = self.text.len();
        let runs_per_row = (most_runs(self.text) as f64 / length as f64).min(1.0);
        let tally = |rows| Tally { rows, runs: (rows as f64 * runs_per_row).ceil() as usize };
        let layout = Layout::new(self.order, &byte_counts(self.text).map(tally), length);
        let with_tables = SampledRuns::memory_after_sorting(length) + layout.size();
        Error::needing_about(self.needs().in_memory.max(with_tables))
    }
}

/// The second step. It is refused if the `runs` and the tables together take more than `memory` bytes.
pub(super) fn from_runs(runs: &SampledRuns, options: Options, memory: usize) -> Built {
    let (Options { order, width, .. }, roots) = (options, runs.roots);
    let (mut tallies, mut last_position) = ([Tally::default(); 256], 0);
    runs.iter().for_each(|SampledRun { byte, length, ends }| {
        let tally = &mut tallies[usize::from(byte)];
        *tally = Tally { rows: tally.rows + length, runs: tally.runs + 1 };
        last_position = ends.bottom;
    });
    let layout = Layout::new(order, &tallies, roots.length);
    let needed = runs.memory() + layout.size();
    if needed > memory {
        return Err(Error::needing(needed));
    }
    let zeroed = |size| Array::zeroed(size).map_err(|_| Error::needing(needed));
    let [ranks, neighbours, samples] = layout.table_sizes().map(zeroed);
    let (mut ranks, mut neighbours, mut samples) = (ranks?, neighbours?, samples?);
    write_runs(runs, &layout, &mut ranks, &mut samples);
    layout.neighbours.write(&mut neighbours, runs, last_position);

    // The copies of the root are the only run of factors. The empty text has none.
    let factor_run = [runs.row, roots.offset, roots.length];
    let factor_runs = width.table(if roots.repeats > 0 { &factor_run } else { &[] });
    let (tallies, unused) = (tallies_to_bytes(&tallies, width).into(), || Vec::new().into());
    let tables = [tallies, ranks, unused(), factor_runs.into(), neighbours, samples, unused()];
    Index::from_tables(options, tables.map(Table::Owned))
}

/// Writes each run into the table of `ranks`, and the sample of its image into `samples`.
fn write_runs(runs: &SampledRuns, layout: &Layout, ranks: &mut [u8], samples: &mut [u8]) {
    let (order, mut writers, mut row) = (layout.neighbours.order, [RunWriter::default(); 256], 0);
    runs.iter().for_each(|SampledRun { byte, length, ends }| {
        let (of_byte, writer) = (&layout.bytes[usize::from(byte)], &mut writers[usize::from(byte)]);
        let run = writer.written.runs;
        let image = last_to_first(order, &of_byte.images, run..run + 1).start;
        // In the alternating order, the LF mapping turns a run upside down.
        let becomes_bottom = if order == Order::Alternating { ends.top } else { ends.bottom };
        layout.samples.write(samples, image, layout.neighbours.back(becomes_bottom, 1) as u64);
        writer.push(&of_byte.map, ranks, row..row + length);
        row += length;
    });
    // The chunks after the last run of each byte are still unwritten.
    for (writer, of_byte) in writers.iter_mut().zip(&*layout.bytes) {
        writer.write_chunks(&of_byte.map, ranks, of_byte.map.chunks.count);
    }
}
