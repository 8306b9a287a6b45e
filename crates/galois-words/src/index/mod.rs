//! An FM-index: it counts and locates patterns in a text that it does not store.
//!
//! The index can be built on the plain or the bijective [BWT](crate::bwt), in either order, and all
//! four give the same answers. An occurrence may cross the boundary between two factors. It wraps round
//! the end of the text only in a [circular](Topology::Circular) index.
//!
//! [`Index`] answers the queries, [`Builder`] also builds in external memory, and [`IndexFile`] reads
//! and writes the file. A query is a backward search, with one more step for the factors:
//!
//! ```text
//! rows = the rows that begin with the pattern's last byte
//! for each byte before it, from right to left:
//!     correct the rows at which a factor starts        (corrections.rs)
//!     rows = LF of the rows that end in the byte       (search.rs; ranks from rank/)
//! for the positions, walk each row back to a sample    (locate.rs, samples.rs)
//! ```
//!
//! A plain transform is treated as a bijective one whose factors are the copies of the text's primitive
//! root. A circular index leaves the corrections out (circles.rs).
//!
//! For a repetitive text, the [run-length](Variant::RunLength) index is much smaller and locates faster. It
//! runs the same search, but gets its ranks and its positions from the runs of the BWT (run_length/).
//!
//! ```
//! use galois_words::Order;
//! use galois_words::index::{Form, Index, Options};
//!
//! let index = Index::new(b"mississippi", Options::new(Order::Alternating, Form::Bijective))?;
//! assert_eq!(index.count(b"ssi")?, 2);
//! assert_eq!(index.locate(b"ssi")?, [2, 5]);
//! assert_eq!(index.count_many(&["i", "im"]), [Ok(4), Ok(0)]);
//! # Ok::<(), galois_words::index::Error>(())
//! ```

#[cfg(all(test, target_os = "linux", target_pointer_width = "64"))]
mod beyond_32_bits;
mod bit_packed;
mod build;
mod catalog;
mod circles;
mod corrections;
mod error;
mod factor_runs;
mod file;
mod found;
mod locate;
mod records;
mod run_length;
mod samples;
mod search;
mod shape;
mod table_writer;
mod width;

use std::num::NonZeroU32;
use std::ops::Range;

pub use build::{Builder, Built};
pub use catalog::{Catalog, Label, Place, RecordKind};
pub use error::Error;
pub use file::IndexFile;
pub use found::Found;
pub use records::{RecordTable, Records};
pub use run_length::{MemoryEstimate, RunLengthBuilder};
pub use width::Width;

pub use crate::bwt::Form;

use crate::Order;
use crate::bwt::{LeastRotations, MAX_LENGTH};
use crate::memory::reserved;
use crate::rank::table::Table;
use crate::rank::{DigitTables, Wavelet, buckets};
use circles::Circles;
use corrections::FirstRows;
use factor_runs::{FactorRuns, entry_size};
use found::row_count;
use run_length::RunLength;
use samples::{SampleSizes, Samples};

/// Whether the text, or each of its records, is a linear or a circular sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topology {
    /// An occurrence must lie within the sequence.
    Linear,
    /// An occurrence may wrap round from the end of the sequence to its beginning, any number of times.
    /// The index is then built on the extended BWT, whatever the [`Options::form`].
    ///
    /// ```
    /// use galois_words::Order;
    /// use galois_words::index::{Form, Index, Options, Topology};
    ///
    /// let mut options = Options::new(Order::Alternating, Form::Plain);
    /// options.topology = Topology::Circular;
    /// assert_eq!(Index::new(b"TACAGAT", options)?.locate(b"GATTACA")?, [4]);
    /// # Ok::<(), galois_words::index::Error>(())
    /// ```
    Circular,
}

/// The two variants of the index, which give the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// A wavelet tree and a sampled suffix array. Their size follows the length of the text.
    Ordinary,
    /// An r-index, whose size follows the number of runs in the BWT. It needs [`Form::Plain`] and
    /// [`Topology::Linear`], and ignores the [`Options::sample_rate`].
    ///
    /// ```
    /// use galois_words::Order;
    /// use galois_words::index::{Index, Options};
    ///
    /// let index = Index::new(b"mississippi", Options::run_length(Order::Alternating))?;
    /// assert_eq!(index.locate(b"ssi")?, [2, 5]);
    /// # Ok::<(), galois_words::index::Error>(())
    /// ```
    RunLength,
}

/// The settings with which an index is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The order in which rotations are sorted.
    pub order: Order,
    /// Whether the plain or the bijective transform is indexed. A circular index ignores this.
    pub form: Form,
    /// The distance between the text positions that the index stores. Locating an occurrence takes fewer
    /// LF steps than this, so a lower rate gives a faster but larger index.
    pub sample_rate: NonZeroU32,
    /// Whether an occurrence may wrap round the end of the text or of its record.
    pub topology: Topology,
    /// The minimum width of the stored numbers. A text that needs wider numbers gets them, and
    /// [`Index::options`] reports the width that was used.
    pub width: Width,
    /// Whether the index is an ordinary or a run-length index.
    pub variant: Variant,
}

impl Options {
    /// The options for an ordinary, linear index with a sample every 32 positions.
    pub fn new(order: Order, form: Form) -> Self {
        Self {
            order,
            form,
            sample_rate: const { NonZeroU32::new(32).unwrap() },
            topology: Topology::Linear,
            width: Width::NARROW,
            variant: Variant::Ordinary,
        }
    }

    /// The options for a [run-length](Variant::RunLength) index. Their sample rate is 1, because such an index
    /// takes one step for each occurrence.
    pub fn run_length(order: Order) -> Self {
        let ordinary = Self::new(order, Form::Plain);
        Self { sample_rate: NonZeroU32::MIN, variant: Variant::RunLength, ..ordinary }
    }

    fn ensure_possible(self) -> Result<(), Error> {
        match (self.variant, self.form, self.topology) {
            (Variant::Ordinary, ..) | (_, Form::Plain, Topology::Linear) => Ok(()),
            _ => Err(Error::RunLengthNeedsPlain),
        }
    }
}

/// The tables of an index as plain bytes, which are the same on every machine.
///
/// The first three tables hold the wavelet tree of the BWT, the fourth the runs of equal factors, and
/// the last three the sampled suffix array. A run-length index has its runs and their samples in the same
/// places, and leaves the third and the last table empty. `docs/internals/formats.md` gives the layouts.
pub type Tables<'a> = [&'a [u8]; 7];

/// An FM-index of one text. It owns its tables, or borrows them for `'a`.
pub struct Index<'a> {
    options: Options,
    /// The rows that begin with each byte.
    buckets: [Range<usize>; 256],
    first_rows: FirstRows<'a>,
    body: Body<'a>,
}

/// The parts in which the variants differ: the rank structure, and the way from a row to its position.
enum Body<'a> {
    Ordinary(Box<Ordinary<'a>>),
    RunLength(Box<RunLength<'a>>),
}

struct Ordinary<'a> {
    /// The shape of the wavelet tree, in its stored form.
    shape: Table<'a>,
    /// The BWT, as a wavelet tree.
    column: Wavelet<'a>,
    samples: Samples<Table<'a>>,
    /// `None` in a linear index.
    circles: Option<Circles>,
}

impl<'a> Index<'a> {
    /// Builds the index of `text` in memory. The text may hold any bytes, up to [`MAX_LENGTH`] of them.
    /// For a longer text, use [`Builder::in_blocks`]. A run-length index has no limit on the length.
    pub fn new(text: &[u8], options: Options) -> Result<Self, Error> {
        Self::counting_runs(text, options).map(|built| built.index)
    }

    /// Builds the index of `text` in memory, and also returns the number of runs of equal bytes in its
    /// BWT. The limits are those of [`Self::new`].
    pub fn counting_runs(text: &[u8], options: Options) -> Result<Built<'a>, Error> {
        Self::build(text, std::iter::once(0..text.len()), options)
    }

    /// Builds the index of `records` in memory. With [`Topology::Circular`], each record is a circular
    /// sequence of its own.
    ///
    /// Offsets refer to the joined text, [`Records::text`]. In a linear index, a pattern that contains
    /// [`Catalog::SEPARATOR`] can match across records; [`IndexFile::find_many`] rules that out.
    pub fn of_records(records: &Records, options: Options) -> Result<Built<'a>, Error> {
        Self::build(records.text(), records.table.places(), options)
    }

    fn build(
        text: &[u8],
        records: impl ExactSizeIterator<Item = Range<usize>>,
        options: Options,
    ) -> Result<Built<'a>, Error> {
        options.ensure_possible()?;
        if options.variant == Variant::RunLength {
            return RunLengthBuilder::new(text, options)?.build();
        }
        if text.len() > MAX_LENGTH {
            return Err(Error::TooLong);
        }
        if options.topology == Topology::Linear {
            return Builder::linear(text, options).in_memory();
        }
        let rotations = LeastRotations::new(options.order, text, records)?;
        let mut joined = reserved(text.len())?;
        rotations.joined(text).for_each(|part| joined.extend_from_slice(part));
        Builder::circular(&joined, &rotations, options)?.in_memory()
    }

    /// Opens an index from the results of [`Self::options`] and [`Self::tables`], without copying the
    /// tables. For speed, the second table should begin at an address that is a multiple of 64.
    ///
    /// Only the structure is checked: the sizes of the tables, the shape of the wavelet tree and the
    /// list of factors. Other damage gives wrong answers or [`Error::Damaged`] later, but no panic.
    pub fn from_tables(options: Options, tables: Tables<'a>) -> Result<Self, Error> {
        options.ensure_possible()?;
        if options.variant == Variant::RunLength {
            let [tallies, ranks, _, factor_runs, neighbours, samples, _] =
                tables.map(Table::Borrowed);
            let tables = [tallies, ranks, factor_runs, neighbours, samples];
            return Self::assemble_run_length(options, tables).ok_or(Error::Damaged);
        }
        let [shape, lines, blocks, rest @ ..] = tables.map(Table::Borrowed);
        // Each row takes at least one digit of the wavelet tree, and `lines` holds two digits per byte.
        shape::read(&shape, options.width, 2 * lines.len())
            .and_then(|shape| Wavelet::from_tables(shape, DigitTables { lines, blocks }))
            .and_then(|column| Self::assemble(options, shape, column, rest))
            .ok_or(Error::Damaged)
    }

    /// Returns `None` if the tables contradict each other. `table` holds the runs of equal factors and,
    /// in a circular index, the `Circles` after them.
    fn assemble(
        options: Options,
        shape: Table<'a>,
        column: Wavelet<'a>,
        [table, groups, low_bytes, positions]: [Table<'a>; 4],
    ) -> Option<Self> {
        let (buckets, width) = (buckets(&column.counts), options.width);
        let text_length = buckets[255].end;
        let sizes = SampleSizes::new(text_length, options.sample_rate, width);
        let samples = Samples { groups, low_bytes, positions, sizes };
        let circles = match options.topology {
            Topology::Linear => None,
            Topology::Circular => Some(Circles::read(&table, width)?),
        };
        let entries_size = circles.as_ref().map_or(table.len(), |circles| circles.entries.start);
        if !samples.have_their_sizes() || !entries_size.is_multiple_of(entry_size(width)) {
            return None;
        }
        let count = entries_size / entry_size(width);
        let factor_runs = FactorRuns { table, count, width, text_length };
        let first_rows = FirstRows::new(options.order, factor_runs)?;
        let body = Body::Ordinary(Box::new(Ordinary { shape, column, samples, circles }));
        Some(Self { options, buckets, first_rows, body })
    }

    /// The tables of the index. Store them with its [`Self::options`] to reopen it by
    /// [`Self::from_tables`].
    pub fn tables(&self) -> Tables<'_> {
        let factor_runs = &self.first_rows.factor_runs.table;
        match &self.body {
            Body::Ordinary(body) => {
                let DigitTables { lines, blocks } = &body.column.tables;
                let Samples { groups, low_bytes, positions, .. } = &body.samples;
                [&body.shape, lines, blocks, factor_runs, groups, low_bytes, positions]
            }
            Body::RunLength(body) => {
                [&body.tallies, &body.ranks, &[], factor_runs, &body.neighbours, &body.samples, &[]]
            }
        }
    }

    /// The options that the index was built with, including the width that it really uses.
    pub fn options(&self) -> Options {
        self.options
    }

    /// The length of the indexed text. In a circular index, this is the total length of the sequences,
    /// without separators.
    pub fn len(&self) -> usize {
        self.buckets[255].end
    }

    /// Whether the text is empty.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of words whose rotations were sorted.
    ///
    /// In a bijective index, these are the Galois (or Lyndon) factors of the text. In a plain index they
    /// are the copies of the text's primitive root, and in a circular index the copies of each
    /// sequence's primitive root.
    pub fn factors(&self) -> usize {
        self.first_rows.factors
    }

    /// How often `pattern` occurs. Overlapping occurrences all count.
    pub fn count(&self, pattern: &[u8]) -> Result<usize, Error> {
        self.count_many(&[pattern]).remove(0)
    }

    /// How often each of the `patterns` occurs. This is several times as fast as calling [`Self::count`]
    /// for each, because the searches wait for their cache misses together.
    pub fn count_many<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Result<usize, Error>> {
        let mut counts = vec![Ok(0); patterns.len()];
        self.search(patterns, |pattern, boundaries| counts[pattern] = boundaries.map(row_count));
        counts
    }

    /// The offsets at which `pattern` occurs, ascending.
    pub fn locate(&self, pattern: &[u8]) -> Result<Vec<usize>, Error> {
        self.locate_many(&[pattern]).remove(0)
    }

    /// The offsets at which each of the `patterns` occurs, ascending. All offsets are in memory at once;
    /// [`Self::find_many`] and [`Found::take`] let a caller locate them in parts.
    pub fn locate_many<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Result<Vec<usize>, Error>> {
        let found = self.find_many(patterns);
        let mut located = self.locate_found(found.iter().flatten()).into_iter();
        found
            .into_iter()
            .map(|found| found.and_then(|_| located.next().unwrap_or(Err(Error::Damaged))))
            .collect()
    }

    /// Searches for each of the `patterns` without locating it. The caller can look at the counts, and
    /// then pass the results of its choice to [`Self::locate_found`] without a second search.
    pub fn find_many<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Result<Found, Error>> {
        let mut found = vec![Ok(Found::default()); patterns.len()];
        self.search(patterns, |pattern, boundaries| {
            if boundaries.map(row_count) != Ok(0) {
                found[pattern] = boundaries.map(Found::new);
            }
        });
        if let Body::RunLength(body) = &self.body {
            body.add_toeholds(&self.buckets, patterns.iter().map(P::as_ref), &mut found);
        }
        found
    }

    /// The offsets of the occurrences in each [`Found`], ascending. The values must come from
    /// [`Self::find_many`] on this index.
    pub fn locate_found<'f>(
        &self,
        found: impl IntoIterator<Item = &'f Found>,
    ) -> Vec<Result<Vec<usize>, Error>> {
        let found = Vec::from_iter(found);
        let mut lists = match &self.body {
            Body::Ordinary(body) => self.locate_by_samples(body, found.iter().copied()),
            Body::RunLength(body) => body.locate(&self.buckets, &found),
        };
        for (list, found) in lists.iter_mut().zip(found) {
            if let Ok(offsets) = list {
                offsets.extend(&found.located);
                offsets.sort_unstable();
            }
        }
        lists
    }
}
