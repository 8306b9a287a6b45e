//! Building an ordinary index, in memory or in external memory. Both give the same bytes.
//!
//! ```text
//! compute the BWT, and note the rows of the factors and of the samples   (table_writer.rs)
//! build the wavelet tree of the BWT                                      (rank/)
//! ```

use super::circles::Circles;
use super::factor_runs::{FactorRuns, entry_size};
use super::samples::{Multiples, SampleSizes, Sampler};
use super::table_writer::{TableWriter, is_kept};
use super::{Error, Form, Index, Options, Topology, Variant, Width, shape};
use crate::Run;
use crate::bwt::blocks::{Plan, Progress, Slot};
use crate::bwt::{self, LeastRotations};
use crate::memory::zeroed;
use crate::rank::table::Table;
use crate::rank::{Shape, Wavelet, byte_counts};

/// Roughly the share of a build in external memory that the transform takes, for progress reports.
const TRANSFORM_SHARE: f64 = 0.95;

/// Builds an ordinary index in memory or in external memory, and says beforehand how much space each way
/// needs. It ignores [`Options::variant`]; [`RunLengthBuilder`](super::RunLengthBuilder) builds the other variant.
///
/// ```
/// use galois_words::Order;
/// use galois_words::bwt::blocks::Plan;
/// use galois_words::index::{Builder, Form, Options};
///
/// let text = b"mississippi";
/// let builder = Builder::linear(text, Options::new(Order::Alternating, Form::Plain));
/// let plan = Plan::new(Order::Alternating, builder.form(), text, 4.try_into().unwrap());
/// let mut scratch = vec![0; builder.scratch_length()];
/// let index = builder.in_blocks(&plan, &mut scratch, &|_| {})?.index;
/// assert_eq!(index.tables(), builder.in_memory()?.index.tables());
/// # Ok::<(), galois_words::index::Error>(())
/// ```
pub struct Builder<'a> {
    text: &'a [u8],
    options: Options,
    circles: Option<&'a LeastRotations>,
    factor_run_count: usize,
}

/// A newly built index, with the number of runs in its BWT.
#[non_exhaustive]
pub struct Built<'a> {
    /// The index.
    pub index: Index<'a>,
    /// The number of runs of equal bytes in the BWT. The index itself does not store this figure.
    pub runs: usize,
}

impl<'a> Builder<'a> {
    /// Prepares a linear index of `text`, which may have any length. [`Options::topology`] is ignored.
    pub fn linear(text: &'a [u8], options: Options) -> Self {
        Self::new(text, Options { topology: Topology::Linear, ..options }, None)
    }

    /// Prepares an index of circular sequences. `joined` must be the concatenation of what
    /// [`LeastRotations::joined`] gives for their `rotations`. [`Options::topology`] is ignored.
    ///
    /// Fails with [`Error::Mismatch`] if `joined` has the wrong length, or if the `rotations` were
    /// sorted in another order than that of the `options`.
    pub fn circular(
        joined: &'a [u8],
        rotations: &'a LeastRotations,
        options: Options,
    ) -> Result<Self, Error> {
        let length: usize = rotations.words().map(|word| word.len()).sum();
        if rotations.order != options.order || length != joined.len() {
            return Err(Error::Mismatch);
        }
        Ok(Self::new(joined, Options { topology: Topology::Circular, ..options }, Some(rotations)))
    }

    fn new(text: &'a [u8], mut options: Options, circles: Option<&'a LeastRotations>) -> Self {
        // A circular index reports positions in the text as it was given, which may
        // be longer than `text`.
        let length = circles.map_or(text.len(), |circles| circles.given_length);
        options.width = options.width.max(Width::for_length(length));
        options.variant = Variant::Ordinary;
        let uncounted = Self { text, options, circles, factor_run_count: 0 };
        Self { factor_run_count: uncounted.factor_runs().count(), ..uncounted }
    }

    /// The form of the transform that the build computes, and so the form that a [`Plan`] needs. It is
    /// bijective for circular sequences, and otherwise [`Options::form`].
    pub fn form(&self) -> Form {
        if self.circles.is_some() { Form::Bijective } else { self.options.form }
    }

    /// The bytes that [`Self::in_memory`] allocates in addition to the memory of the transform, which
    /// [`Form::memory_per_byte`] gives.
    pub fn memory_beside_transform(&self) -> usize {
        /// The bytes that the sort keeps for each run of equal factors.
        const PER_FACTOR_RUN: usize = 12;
        // For an index, the bijective BWT is allocated before the sort, and so adds to its peak.
        // `Form::transform` allocates it afterwards.
        let column = if self.form() == Form::Bijective { self.text.len() } else { 0 };
        self.table_sizes().iter().sum::<usize>() + PER_FACTOR_RUN * self.factor_run_count + column
    }

    /// Builds the index in memory. The text may have up to [`bwt::MAX_LENGTH`] bytes.
    pub fn in_memory(&self) -> Result<Built<'static>, Error> {
        if self.text.len() > bwt::MAX_LENGTH {
            return Err(Error::TooLong);
        }
        let [factor_runs, groups, low_bytes, positions] = self.table_sizes().map(zeroed);
        let mut tables = [factor_runs?, groups?, low_bytes?, positions?];
        let mut writer = self.table_writer(tables.each_mut().map(Vec::as_mut_slice));
        let column = self.form().transform_visiting(self.options.order, self.text, &mut writer)?;
        writer.finish();
        self.finish(&column, tables.map(Table::Heap), |shape| {
            Ok(Wavelet::with_shape(shape, &column)?)
        })
    }

    /// The bytes of scratch space that [`Self::in_blocks`] needs, for its work and
    /// for the finished index.
    pub fn scratch_length(&self) -> usize {
        // The wavelet tree reuses the space that the bits and the marks take during the transform.
        let during = self.text.len().div_ceil(8) + self.marks_size();
        let after = Wavelet::size(&Shape::new(byte_counts(self.text)));
        self.text.len() + self.table_sizes().iter().sum::<usize>() + during.max(after)
    }

    /// Builds the index in external memory, block by block, within the memory that `plan` was made for.
    ///
    /// `plan` must be made for the same slice of text, the same order and [`Self::form`]. `scratch`
    /// needs at least [`Self::scratch_length`] bytes, and the index borrows its tables from it. It may
    /// be a mapped file: only the table of the factors is read at random.
    pub fn in_blocks<'s>(
        &self,
        plan: &Plan,
        mut scratch: &'s mut [u8],
        progress: Progress,
    ) -> Result<Built<'s>, Error> {
        if !plan.is_for(self.options.order, self.form(), self.text) {
            return Err(Error::Mismatch);
        }
        let column = take(&mut scratch, self.text.len())?;
        let [factor_runs, groups, low_bytes, positions] =
            self.table_sizes().map(|size| take_zeros(&mut scratch, size));
        let mut tables = [factor_runs?, groups?, low_bytes?, positions?];

        let mut lent = &mut *scratch;
        let bits = take(&mut lent, plan.bits_length())?;
        let slots = take(&mut lent, self.marks_size())?.as_chunks_mut().0;
        let sampled = Multiples::of(self.options.sample_rate);
        let is_wanted = |run, offset| is_kept(sampled, run, offset);
        let show = |share| progress(TRANSFORM_SHARE * share);
        let marks = plan.transform_marking(column, bits, slots, is_wanted, &show)?;
        let mut writer = self.table_writer(tables.each_mut().map(|table| &mut **table));
        writer.visit_marks(self.factor_runs(), marks);
        writer.finish();

        let built = self.finish(column, tables.map(|table| Table::Borrowed(table)), |shape| {
            Ok(Wavelet::in_space(take_zeros(&mut scratch, Wavelet::size(&shape))?, shape, column))
        });
        progress(1.0);
        built
    }

    fn factor_runs(&self) -> impl Iterator<Item = Run> {
        self.form().runs(self.options.order, self.text)
    }

    fn sample_sizes(&self) -> SampleSizes {
        SampleSizes::new(self.text.len(), self.options.sample_rate, self.options.width)
    }

    /// The bytes for the marks of the transform: at most one for each sample and each distinct factor.
    fn marks_size(&self) -> usize {
        size_of::<Slot>() * (self.sample_sizes().count + self.factor_run_count)
    }

    /// The size of the table of factor runs, with the `Circles` at its end, and of
    /// the three sample tables.
    fn table_sizes(&self) -> [usize; 4] {
        let width = self.options.width;
        let circles = self.circles.map_or(0, |circles| Circles::size(circles.words().len(), width));
        let [groups, low_bytes, positions] = self.sample_sizes().of_tables();
        [self.factor_run_count * entry_size(width) + circles, groups, low_bytes, positions]
    }

    /// Writes the entries of the circular sequences, and returns the writer that fills
    /// the rest of the tables.
    fn table_writer<'t>(
        &self,
        [table, groups, low_bytes, positions]: [&'t mut [u8]; 4],
    ) -> TableWriter<'t> {
        let (count, width) = (self.factor_run_count, self.options.width);
        let (table, rest) = table.split_at_mut(count * entry_size(width));
        if let Some(circles) = self.circles {
            Circles::write(circles.words(), width, rest);
        }
        let factor_runs = FactorRuns { table, count, width, text_length: self.text.len() };
        let sampler = Sampler::new(self.sample_sizes(), [groups, low_bytes, positions]);
        TableWriter::new(self.options.order, factor_runs, sampler)
    }

    /// Puts the index together from the BWT and the filled `tables`. `wavelet` builds the wavelet tree.
    fn finish<'t>(
        &self,
        column: &[u8],
        tables: [Table<'t>; 4],
        wavelet: impl FnOnce(Shape) -> Result<Wavelet<'t>, Error>,
    ) -> Result<Built<'t>, Error> {
        let shape = Shape::new(byte_counts(column));
        let stored_shape = Table::Heap(shape::to_bytes(&shape, self.options.width));
        let index = Index::assemble(self.options, stored_shape, wavelet(shape)?, tables);
        Ok(Built { index: index.ok_or(Error::Damaged)?, runs: bwt::count_runs(column) })
    }
}

fn take<'s>(scratch: &mut &'s mut [u8], length: usize) -> Result<&'s mut [u8], Error> {
    scratch.split_off_mut(..length).ok_or(Error::Mismatch)
}

fn take_zeros<'s>(scratch: &mut &'s mut [u8], length: usize) -> Result<&'s mut [u8], Error> {
    let space = take(scratch, length)?;
    space.fill(0);
    Ok(space)
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_long_linear_text_gets_a_wide_index() {
    let text = bwt::blocks::sparse_zeros(bwt::MAX_LENGTH + 1);
    let builder =
        Builder::linear(&text, Options::new(crate::Order::Lexicographic, Form::Bijective));
    assert_eq!(builder.options.width, Width(5));
    assert_eq!(builder.table_sizes()[..2], [5 * 3, 5 * (text.len().div_ceil(256) + 1)]);
}
