//! Building a sampled or a circular index, in memory or in external memory. Both give the same bytes.
//!
//! ```text
//! compute the BWT, and note the rows of the factors and of the samples   (table_writer.rs)
//! build the wavelet tree of the BWT                                      (rank/)
//! ```

use std::iter::once;
use std::sync::Arc;

use either::Either::{Left, Right};

use super::factor_runs::{FactorRuns, entry_size};
use super::samples::{Multiples, SampleSizes, Sampler};
use super::table_writer::{TableWriter, is_kept};
use super::{Index, Options, RecordTable, circles, shape_table};
use crate::bwt::blocks::{Blocks, Progress, Slot};
use crate::bwt::{self, Form, LeastRotations};
use crate::memory::{Space, untouched, zeroed};
use crate::plan::{External, MEMORY_PER_WORD, Needs, Work};
use crate::rank::table::Table;
use crate::rank::{Shape, Wavelet, byte_counts};
use crate::{Config, Error, Job, Run};

/// The result of a build. The index owns its tables.
pub(super) type Built = Result<Index<'static>, Error>;

/// Roughly the share of a build in external memory that the transform takes, for progress reports.
const TRANSFORM_SHARE: f64 = 0.95;

/// Builds a circular index: joins the least rotations of the sequences (`circles.rs`), and indexes the joined text.
pub(super) fn circular(
    config: &Config,
    options: Options,
    given: impl AsRef<[u8]>,
    records: Option<&RecordTable>,
) -> Built {
    /// A joined text of up to this length is one of the buffers that do not count towards the memory.
    const SHORT: usize = 4 << 20;
    let text = given.as_ref();
    let places = records.map_or(Right(once(0..text.len())), |records| Left(records.ranges()));
    let (count, length) = (places.len(), places.clone().map(|place| place.len()).sum());
    let counted = if length > SHORT { length } else { 0 };
    let in_scratch = if config.scratch.is_some() { counted } else { 0 };
    // The given text needs at least as much as the joined one, so it can be refused before any work.
    let taken = count * MEMORY_PER_WORD + (counted - in_scratch);
    let outline =
        Builder { text, options, circles: None, circle_count: count, factor_run_count: count };
    let temporary = || outline.temporary() + in_scratch;
    config.beside(taken, |config| config.plan_for(outline.needs(), temporary))?;

    let rotations = LeastRotations::new(options.order, text, places, count)?;
    let mut joined =
        if in_scratch > 0 { config.reserve(length)? } else { Space::Heap(untouched(length)?) };
    rotations.join(text, &mut joined);
    drop(given);
    config.beside(taken, |config| config.run(Builder::new(&joined, options, Some(&rotations))))
}

/// The construction of a sampled or a circular index.
pub(super) struct Builder<'a> {
    /// The text whose BWT is indexed. In a circular index, this is the joined text.
    pub text: &'a [u8],
    pub options: Options,
    circles: Option<&'a LeastRotations>,
    circle_count: usize,
    factor_run_count: usize,
}

impl Work for Builder<'_> {
    type Output = Index<'static>;

    fn needs(&self) -> Needs {
        /// The bytes that the sort keeps for each run of equal factors.
        const PER_FACTOR_RUN: usize = 12;
        let (form, length) = (self.options.kind.form(), self.text.len());
        let transform = Job::Transform(self.options.order, form).needs(length);
        // For an index, the bijective BWT is allocated before the sort, and so adds to its peak.
        let column = if form == Form::Bijective { length } else { 0 };
        let tables =
            self.table_sizes().iter().sum::<usize>() + PER_FACTOR_RUN * self.factor_run_count;
        Needs { in_memory: transform.in_memory + tables + column, has_grammar: false, ..transform }
    }

    fn in_memory(&self) -> Built {
        let Options { order, kind, width } = self.options;
        let [factor_runs, groups, low_bytes, positions] = self.table_sizes().map(zeroed);
        let mut tables = [factor_runs?, groups?, low_bytes?, positions?];
        let mut writer = self.table_writer(tables.each_mut().map(Vec::as_mut_slice));
        let column = kind.form().transform_visiting(order, self.text, &mut writer)?;
        writer.sampler.finish();

        let Wavelet { counts, lines, blocks, .. } = Wavelet::new(&column)?;
        let (shape, runs) = (shape_table(&Shape::new(counts), width), bwt::count_runs(&column));
        let owned = tables.map(|table| Table::Owned(table.into()));
        let [factor_runs, groups, low_bytes, positions] = owned;
        let tables = [shape, lines, blocks, factor_runs, groups, low_bytes, positions];
        Ok(Index { runs: Some(runs), ..Index::from_tables(self.options, tables)? })
    }

    /// The scratch space holds the BWT, then the four tables of [`Self::table_sizes`], and then the rest. The
    /// rest holds the bits and the marks of the transform, and afterwards the wavelet tree.
    fn temporary(&self) -> usize {
        let during = self.text.len().div_ceil(8) + self.marks_size();
        let after = Wavelet::size(&Shape::new(byte_counts(self.text)));
        self.text.len() + self.table_sizes().iter().sum::<usize>() + during.max(after)
    }

    fn in_external_memory(self, mut external: External) -> Built {
        let Options { order, kind, .. } = self.options;
        let blocks = Blocks::planned(order, kind.form(), self.text, &mut external.plan);
        let space = external.reserve(external.plan.temporary)?;
        external.report(0.0);
        let index =
            self.in_blocks(&blocks, space, &|share| external.report(TRANSFORM_SHARE * share));
        external.report(1.0);
        index
    }
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a [u8], options: Options, circles: Option<&'a LeastRotations>) -> Self {
        let circle_count = circles.map_or(0, |circles| circles.words().len());
        let uncounted = Self { text, options, circles, circle_count, factor_run_count: 0 };
        Self { factor_run_count: uncounted.factor_runs().count(), ..uncounted }
    }

    /// Builds the index in `space`, which must have [`Work::temporary`] bytes. The index keeps that space. It may
    /// be a mapped file: only the table of the factors is read at random.
    pub fn in_blocks(&self, blocks: &Blocks, mut space: Space, progress: Progress) -> Built {
        let (column, mut rest) = space.split_at_mut(self.text.len());
        let tables = self.table_sizes().map(|size| take_zeros(&mut rest, size));
        let (bits, slots) = rest.split_at_mut(self.text.len().div_ceil(8));
        let slots = slots[..self.marks_size()].as_chunks_mut().0;
        let sampled = Multiples::of(self.options.kind.rate());
        let is_wanted = |run, offset| is_kept(sampled, run, offset);
        let marks = blocks.transform_marking(column, bits, slots, is_wanted, progress)?;
        self.table_writer(tables).fill_from(self.factor_runs(), marks);

        let shape = Shape::new(byte_counts(column));
        Wavelet::in_space(take_zeros(&mut rest, Wavelet::size(&shape)), shape.clone(), column);
        let runs = Some(bwt::count_runs(column));

        let (space, mut end) = (Arc::new(space), self.text.len());
        let mut next_table = |size| {
            end += size;
            Table::Shared(space.clone(), end - size..end)
        };
        let [factor_runs, groups, low_bytes, positions] = self.table_sizes().map(&mut next_table);
        let [lines, totals] = shape.table_sizes.map(next_table);
        let shape = shape_table(&shape, self.options.width);
        let tables = [shape, lines, totals, factor_runs, groups, low_bytes, positions];
        Ok(Index { runs, ..Index::from_tables(self.options, tables)? })
    }

    fn factor_runs(&self) -> impl Iterator<Item = Run> {
        self.options.kind.form().runs(self.options.order, self.text)
    }

    fn sample_sizes(&self) -> SampleSizes {
        SampleSizes::new(self.text.len(), self.options.kind.rate(), self.options.width)
    }

    /// The bytes for the marks of the transform: at most one for each sample and each distinct factor.
    fn marks_size(&self) -> usize {
        size_of::<Slot>() * (self.sample_sizes().positions.count + self.factor_run_count)
    }

    /// The size of the table of factor runs, with the entries of `circles.rs` at its end, and of
    /// the three sample tables.
    fn table_sizes(&self) -> [usize; 4] {
        let Options { kind, width, .. } = self.options;
        let circles = if kind.is_circular() { circles::size(self.circle_count, width) } else { 0 };
        let [groups, low_bytes, positions] = self.sample_sizes().of_tables();
        [self.factor_run_count * entry_size(width) + circles, groups, low_bytes, positions]
    }

    /// Writes the entries of the circular sequences, and returns the writer that fills
    /// the rest of the tables.
    fn table_writer<'t>(&self, [table, samples @ ..]: [&'t mut [u8]; 4]) -> TableWriter<'t> {
        let (count, width) = (self.factor_run_count, self.options.width);
        let (table, rest) = table.split_at_mut(count * entry_size(width));
        if let Some(circles) = self.circles {
            circles::write(circles.words(), width, rest);
        }
        let factor_runs = FactorRuns { table, count, width, text_length: self.text.len() };
        let sampler = Sampler::new(self.sample_sizes(), samples);
        TableWriter::new(self.options.order, factor_runs, sampler)
    }
}

/// Splits `length` bytes off the front of `space`, and fills them with zeros.
fn take_zeros<'s>(space: &mut &'s mut [u8], length: usize) -> &'s mut [u8] {
    let front = space.split_off_mut(..length).expect("the space has room for all tables");
    front.fill(0);
    front
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_long_linear_text_gets_wide_tables() {
    let text = crate::testing::sparse_zeros(crate::plan::MAX_LENGTH + 1);
    let kind = super::large_tests::sampled(Form::Bijective, 32);
    let (order, width) = (crate::Order::Lexicographic, super::Width::for_length(text.len()));
    let builder = Builder::new(&text, Options { order, kind, width }, None);
    assert_eq!(builder.table_sizes()[..2], [5 * 3, 5 * (text.len().div_ceil(256) + 1)]);
}
