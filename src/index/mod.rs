//! Counting and locating patterns in any of the four transforms, without the text.
//!
//! ```text
//! rows = those that begin with the pattern's last byte
//! for each byte before it, from right to left:
//!     correct the rows at which a factor starts        (corrections.rs)
//!     rows = LF of those rows that end in the byte     (search.rs; ranks from rank/)
//! for the positions, walk each row back to a sample    (locate.rs, samples.rs)
//! ```
//!
//! A circular index leaves the corrections out (circles.rs). The other four give the same answers: the
//! occurrences in the text as it stands, across cuts, and never wrapping round. A plain transform is the
//! case of one factor, or of the equal ones of a power. build.rs makes them all.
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
mod build;
mod catalog;
mod circles;
mod corrections;
mod error;
mod factor_runs;
mod file;
mod locate;
mod records;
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
pub use records::{RecordTable, Records};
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
use samples::{SampleSizes, Samples};

/// What follows the end of a text, or of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topology {
    /// Nothing.
    Linear,
    /// Its beginning, any number of times. The transform is then the extended one, whatever the form.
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

/// Which index to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The order in which rotations are sorted.
    pub order: Order,
    /// The kind of transform.
    pub form: Form,
    /// One position in so many is kept. Locating takes fewer steps than this for each occurrence.
    pub sample_rate: NonZeroU32,
    /// Whether an occurrence may run over the end.
    pub topology: Topology,
    /// The least width. A text that needs wider numbers gets them, and [`Index::options`] says so.
    pub width: Width,
}

impl Options {
    /// Linear, with a sample every 32 positions.
    pub fn new(order: Order, form: Form) -> Self {
        Self {
            order,
            form,
            sample_rate: const { NonZeroU32::new(32).unwrap() },
            topology: Topology::Linear,
            width: Width::NARROW,
        }
    }
}

/// An index as plain bytes, the same on every machine. `docs/index.md` gives the layout of each table.
pub type Tables<'a> = [&'a [u8]; 7];

/// An index of one text. It owns its tables, or borrows them for `'a`.
pub struct Index<'a> {
    options: Options,
    /// That of the column's tree, as it is stored.
    shape: Table<'a>,
    column: Wavelet<'a>,
    buckets: [Range<usize>; 256],
    first_rows: FirstRows<'a>,
    samples: Samples<Table<'a>>,
    /// `None` in a linear index.
    circles: Option<Circles>,
}

impl<'a> Index<'a> {
    /// Builds the index of any bytes, up to [`MAX_LENGTH`] of them. A [`Builder`] takes more.
    pub fn new(text: &[u8], options: Options) -> Result<Self, Error> {
        Self::counting_runs(text, options).map(|built| built.index)
    }

    /// As [`Self::new`], with a figure that the index does not keep.
    pub fn counting_runs(text: &[u8], options: Options) -> Result<Built<'a>, Error> {
        Self::build(text, std::iter::once(0..text.len()), options)
    }

    /// The same for records, each of which is a circle if the options say so. Positions count in
    /// their joined text. In a linear index, a pattern that holds the separator runs across records.
    pub fn of_records(records: &Records, options: Options) -> Result<Built<'a>, Error> {
        Self::build(records.text(), records.table.places(), options)
    }

    fn build(
        text: &[u8],
        records: impl ExactSizeIterator<Item = Range<usize>>,
        options: Options,
    ) -> Result<Built<'a>, Error> {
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

    /// Opens what [`Self::tables`] gave, without a copy. The second table should begin at a multiple
    /// of 64 bytes, for speed.
    ///
    /// Only the outline is checked. Other damage gives wrong answers or [`Error::Damaged`] later, but
    /// no panic.
    pub fn from_tables(options: Options, tables: Tables<'a>) -> Result<Self, Error> {
        let [shape, lines, blocks, rest @ ..] = tables.map(Table::Borrowed);
        // A byte of the lines holds two digits, and each row has one or more.
        shape::read(&shape, options.width, 2 * lines.len())
            .and_then(|shape| Wavelet::from_tables(shape, DigitTables { lines, blocks }))
            .and_then(|column| Self::assemble(options, shape, column, rest))
            .ok_or(Error::Damaged)
    }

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
        Some(Self { options, shape, column, buckets, first_rows, samples, circles })
    }

    /// What to store, beside the [`Self::options`].
    pub fn tables(&self) -> Tables<'_> {
        let Self { shape, column, first_rows, samples, .. } = self;
        [
            shape,
            &column.tables.lines,
            &column.tables.blocks,
            &first_rows.factor_runs.table,
            &samples.groups,
            &samples.low_bytes,
            &samples.positions,
        ]
        .map(|table| &**table)
    }

    /// How it was built.
    pub fn options(&self) -> Options {
        self.options
    }

    /// The length of the text; in a circular index, of all circles together.
    pub fn len(&self) -> usize {
        self.buckets[255].end
    }

    /// Whether the text is empty.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many cyclic words were sorted: the text's factors, or in a plain index its exponent.
    pub fn factors(&self) -> usize {
        self.first_rows.factors
    }

    /// How often `pattern` occurs. Overlapping occurrences all count.
    pub fn count(&self, pattern: &[u8]) -> Result<usize, Error> {
        self.count_many(&[pattern]).remove(0)
    }

    /// The count of each pattern. This is several times as fast as asking for one after another.
    pub fn count_many<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Result<usize, Error>> {
        let mut counts = vec![Ok(0); patterns.len()];
        self.search(patterns, |pattern, boundaries| counts[pattern] = boundaries.map(row_count));
        counts
    }

    /// The offsets at which `pattern` occurs, ascending.
    pub fn locate(&self, pattern: &[u8]) -> Result<Vec<usize>, Error> {
        self.locate_many(&[pattern]).remove(0)
    }

    /// The offsets of each pattern. All of them are in memory at once.
    pub fn locate_many<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Result<Vec<usize>, Error>> {
        let found = self.find_many(patterns);
        let mut located = self.locate_found(found.iter().flatten()).into_iter();
        found
            .into_iter()
            .map(|found| found.and_then(|_| located.next().unwrap_or(Err(Error::Damaged))))
            .collect()
    }

    /// Searches once, for a caller who needs the counts to decide what to locate.
    pub fn find_many<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Result<Found, Error>> {
        let mut found = vec![Ok(Found::default()); patterns.len()];
        self.search(patterns, |pattern, boundaries| {
            if boundaries.map(row_count) != Ok(0) {
                found[pattern] = boundaries.map(|boundaries| Found(boundaries.into()));
            }
        });
        found
    }

    /// The offsets of what this index has found, each list ascending.
    pub fn locate_found<'f>(
        &self,
        found: impl IntoIterator<Item = &'f Found>,
    ) -> Vec<Result<Vec<usize>, Error>> {
        let rows_of = |found: &Found| {
            let mut rows = reserved(found.count())?;
            for range in ranges(&found.0) {
                rows.extend(range);
            }
            Ok(rows)
        };
        let mut lists: Vec<_> = found.into_iter().map(rows_of).collect();
        if let Err(error) = self.rows_to_positions(lists.iter_mut().flatten().flatten()) {
            lists.fill(Err(error));
        }
        for offsets in lists.iter_mut().flatten() {
            if let Some(circles) = &self.circles {
                circles.turn_back(&self.first_rows.factor_runs.table, offsets);
            }
            offsets.sort_unstable();
        }
        lists
    }
}

/// The occurrences of a pattern, counted and not yet located.
#[derive(Clone, Debug, Default)]
pub struct Found(Vec<usize>);

impl Found {
    /// How many there are.
    pub fn count(&self) -> usize {
        row_count(&self.0)
    }

    /// Takes any `count` of them away, or all that are left, so that many can be located in parts.
    ///
    /// ```
    /// use galois_words::Order;
    /// use galois_words::index::{Form, Index, Options};
    ///
    /// let index = Index::new(b"banana", Options::new(Order::Alternating, Form::Plain))?;
    /// let mut found = index.find_many(&["a"]).remove(0)?;
    /// assert_eq!([found.take(2).count(), found.take(2).count(), found.count()], [2, 1, 0]);
    /// # Ok::<(), galois_words::index::Error>(())
    /// ```
    #[must_use]
    pub fn take(&mut self, mut count: usize) -> Self {
        let mut taken = Vec::new();
        while count > 0
            && let [.., start, end] = self.0[..]
        {
            // A damaged index may give a range that ends before it starts.
            let split = end - count.min(end.saturating_sub(start));
            self.0.truncate(self.0.len() - 2);
            if start < split {
                self.0.extend([start, split]);
            }
            taken.extend([split, end]);
            count -= end - split;
        }
        Self(taken)
    }
}

fn ranges(boundaries: &[usize]) -> impl Iterator<Item = Range<usize>> {
    boundaries.as_chunks::<2>().0.iter().map(|&[start, end]| start..end)
}

fn row_count(boundaries: &[usize]) -> usize {
    ranges(boundaries).map(|range| range.len()).sum()
}
