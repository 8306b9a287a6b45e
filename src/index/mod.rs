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
//! case of one factor, or of the equal ones of a power.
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

mod catalog;
mod circles;
mod corrections;
mod error;
mod file;
mod joined;
mod locate;
mod places;
mod samples;
mod search;
mod shape;

use std::num::NonZeroU32;
use std::ops::Range;

pub use catalog::{Catalog, Label, Place, RecordKind, Records};
pub use error::Error;
pub use file::IndexFile;

pub use crate::bwt::Form;

use crate::Order;
use crate::bwt::MAX_LENGTH;
use crate::bwt::sort::rotations;
use crate::memory::reserved;
use crate::rank::table::Table;
use crate::rank::{DigitTables, Shape, Wavelet, buckets, byte_counts};
use circles::Circles;
use corrections::FirstRows;
use places::Places;
use samples::{Sampler, Samples, Sizes};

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
}

impl Options {
    /// Linear, with a sample every 32 positions.
    pub fn new(order: Order, form: Form) -> Self {
        Self {
            order,
            form,
            sample_rate: const { NonZeroU32::new(32).unwrap() },
            topology: Topology::Linear,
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
    samples: Samples<'a>,
    /// `None` in a linear index.
    circles: Option<Circles<'a>>,
}

impl<'a> Index<'a> {
    /// Builds the index of any bytes, up to [`MAX_LENGTH`] of them.
    pub fn new(text: &[u8], options: Options) -> Result<Self, Error> {
        Self::build(text, std::iter::once(0..text.len()), options).map(|(index, _)| index)
    }

    /// As [`Self::new`], with a figure that the index does not keep.
    pub fn counting_runs(text: &[u8], options: Options) -> Result<Built<'a>, Error> {
        Self::build(text, std::iter::once(0..text.len()), options).map(Built::new)
    }

    /// The same for records, each of which is a circle if the options say so. Positions count in
    /// their joined text. In a linear index, a pattern that holds the separator runs across records.
    pub fn of_records(records: &Records, options: Options) -> Result<Built<'a>, Error> {
        Self::build(records.text(), records.places(), options).map(Built::new)
    }

    /// The index, and the column that it was made of.
    fn build(
        text: &[u8],
        records: impl Iterator<Item = Range<usize>>,
        options: Options,
    ) -> Result<(Self, Vec<u8>), Error> {
        if text.len() > MAX_LENGTH {
            return Err(Error::TooLong);
        }
        let joined = match options.topology {
            Topology::Linear => None,
            Topology::Circular => Some(joined::join(options.order, text, records)?),
        };
        let (text, form) = match &joined {
            None => (text, options.form),
            Some(joined) => (&joined.text[..], Form::Bijective),
        };
        let sampler = Sampler::new(Sizes::new(text.len(), options.sample_rate))?;
        let mut places = Places { order: options.order, row: 0, sampler, runs: Ok(Vec::new()) };
        let column = match form {
            Form::Plain => rotations::plain(options.order, text, &mut places),
            Form::Bijective => rotations::bijective(options.order, text, &mut places),
        }?;
        let Places { sampler, runs, .. } = places;
        let runs = runs?.into_flattened().into_flattened();
        let circles = joined.map(|joined| Circles::new(&runs, &joined)).transpose()?;
        let shape = Shape::new(byte_counts(&column));
        let stored_shape = Table::Grown(shape::to_bytes(&shape));
        let wavelet = Wavelet::with_shape(shape, &column)?;
        let (runs, samples) = (Table::Grown(runs), |_| sampler.finish());
        let index = Self::assemble(options, stored_shape, wavelet, runs, circles, samples);
        Ok((index.ok_or(Error::Damaged)?, column))
    }

    /// Opens what [`Self::tables`] gave, without a copy. The second table should begin at a multiple
    /// of 64 bytes, for speed.
    ///
    /// Only the outline is checked. Other damage gives wrong answers or [`Error::Damaged`] later, but
    /// no panic.
    pub fn from_tables(options: Options, tables: Tables<'a>) -> Result<Self, Error> {
        let [shape, lines, blocks, _, groups, low_bytes, positions] = tables.map(Table::Borrowed);
        let column = shape::read(&shape)
            .and_then(|shape| Wavelet::from_tables(shape, DigitTables { lines, blocks }))
            .ok_or(Error::Damaged)?;
        let (runs, circles) = match options.topology {
            Topology::Linear => (tables[3], None),
            Topology::Circular => {
                let (runs, circles) = Circles::read(tables[3]).ok_or(Error::Damaged)?;
                (runs, Some(circles))
            }
        };
        let samples = |sizes| Samples { groups, low_bytes, positions, sizes };
        Self::assemble(options, shape, column, Table::Borrowed(runs), circles, samples)
            .ok_or(Error::Damaged)
    }

    fn assemble(
        options: Options,
        shape: Table<'a>,
        column: Wavelet<'a>,
        runs: Table<'a>,
        circles: Option<Circles<'a>>,
        samples: impl FnOnce(Sizes) -> Samples<'a>,
    ) -> Option<Self> {
        let buckets = buckets(&column.counts);
        let length = buckets[255].end;
        let samples = Some(samples(Sizes::new(length, options.sample_rate)))
            .filter(Samples::have_their_sizes)?;
        let first_rows = FirstRows::new(options.order, runs, length as u32)?;
        Some(Self { options, shape, column, buckets, first_rows, samples, circles })
    }

    /// What to store, beside the [`Self::options`].
    pub fn tables(&self) -> Tables<'_> {
        let Self { shape, column, first_rows, samples, circles, .. } = self;
        [
            shape,
            &column.tables.lines,
            &column.tables.blocks,
            circles.as_ref().map_or(&first_rows.table, |circles| &circles.table),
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
        self.search(patterns, |pattern, boundaries| counts[pattern] = boundaries.map(size));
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
            if boundaries.map(size) != Ok(0) {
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
        let mut places: Vec<_> = found.into_iter().map(rows_of).collect();
        if let Err(error) = self.rows_to_positions(places.iter_mut().flatten().flatten()) {
            places.fill(Err(error));
        }
        for offsets in places.iter_mut().flatten() {
            if let Some(circles) = &self.circles {
                circles.turn_back(offsets);
            }
            offsets.sort_unstable();
        }
        places
    }
}

/// The occurrences of a pattern, counted and not yet located.
#[derive(Clone, Debug, Default)]
pub struct Found(Vec<u32>);

impl Found {
    /// How many there are.
    pub fn count(&self) -> usize {
        size(&self.0)
    }
}

/// What [`Index::counting_runs`] returns.
#[non_exhaustive]
pub struct Built<'a> {
    /// The index.
    pub index: Index<'a>,
    /// The runs of equal bytes in the transform.
    pub runs: usize,
}

impl<'a> Built<'a> {
    fn new((index, column): (Index<'a>, Vec<u8>)) -> Self {
        Self { index, runs: crate::bwt::count_runs(&column) }
    }
}

fn ranges(boundaries: &[u32]) -> impl Iterator<Item = Range<usize>> {
    boundaries.as_chunks::<2>().0.iter().map(|&[start, end]| start as usize..end as usize)
}

fn size(boundaries: &[u32]) -> usize {
    ranges(boundaries).map(|range| range.len()).sum()
}
