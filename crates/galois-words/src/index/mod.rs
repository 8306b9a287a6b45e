//! An FM-index: it counts and locates patterns in a text that it does not store.
//!
//! [`Index::new`] indexes one text, and [`Kind`] chooses the data structure. [`Config::index`] also limits the memory,
//! uses threads, and indexes [records](RecordTable).
//!
//! ```
//! use galois_words::Order;
//! use galois_words::index::{Index, Kind};
//!
//! let index = Index::new(Order::Alternating, Kind::default(), b"mississippi")?;
//! assert_eq!(index.locate(b"ssi")?, [2, 5]);
//! assert_eq!(index.count_many(&["i", "im"])?, [4, 0]);
//!
//! let mut file = Vec::new();
//! index.write(&mut file)?;
//! assert_eq!(Index::read(&file)?.count(b"ssi")?, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # How it works
//!
//! A query is a backward search, with one more step for the *factors*, the words whose rotations the BWT sorts.
//! The names in parentheses are source files.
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
//! A run-length index runs the same search, but gets its ranks and its positions from the runs of the BWT
//! (run_length/).

#[cfg(all(test, target_os = "linux", target_pointer_width = "64"))]
mod beyond_32_bits;
mod bit_packed;
mod build;
mod circles;
mod corrections;
mod factor_runs;
mod file;
mod kind;
#[cfg(test)]
mod large_tests;
mod locate;
mod occurrences;
mod query;
mod records;
mod run_length;
mod samples;
mod search;
mod table_writer;
mod width;

use std::ops::Range;

pub use kind::Kind;
pub use query::{Found, Part};
pub use records::{Label, RecordKind, RecordTable};

use crate::rank::table::{Table, item};
use crate::rank::{Node, Shape, Wavelet, buckets};
use crate::{Config, Error, Order};
use build::Builder;
use corrections::FirstRows;
use factor_runs::{FactorRuns, entry_size};
use run_length::RunLength;
use samples::SampleSizes;
use width::Width;

/// An FM-index of one text, or of records. It owns its tables, or borrows them from a file's bytes for `'a`.
pub struct Index<'a> {
    options: Options,
    /// The stored counts of the bytes, with the shape of the wavelet tree or with the number of runs of each byte.
    counts: Table<'a>,
    /// The rows that begin with each byte.
    buckets: [Range<usize>; 256],
    first_rows: FirstRows<'a>,
    body: Body<'a>,
    records: Option<RecordTable<'a>>,
    /// The number of runs in the BWT, if it is known.
    runs: Option<usize>,
}

/// The figures of an [`Index`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// The order in which the rotations were sorted.
    pub order: Order,
    /// The data structure.
    pub kind: Kind,
    /// The length of the indexed text. A circular index does not count the separators of its records.
    pub length: usize,
    /// The number of words whose rotations were sorted. In a bijective index these are the factors of the
    /// text, and in any other the copies of the primitive root of the text or of each circular sequence.
    pub factors: usize,
    /// The number of runs in the BWT. The file of a sampled or circular index does not store it.
    pub runs: Option<usize>,
    /// The bytes that [`Index::write`] writes.
    pub file_size: usize,
    /// The bytes of the index itself, without the header of its file and without its records.
    pub size: usize,
    /// About the `size` that an index of the default [`Kind`] would have for the same text.
    pub default_size: usize,
}

/// The order, the kind and the width of the numbers of an index, as the header of its file stores them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Options {
    order: Order,
    kind: Kind,
    width: Width,
}

/// The parts in which the kinds differ: the rank structure, and the way from a row to its position.
enum Body<'a> {
    Ordinary(Box<Ordinary<'a>>),
    RunLength(Box<RunLength<'a>>),
}

struct Ordinary<'a> {
    /// The BWT, as a wavelet tree.
    column: Wavelet<'a>,
    /// The three tables of `samples.rs`.
    samples: [Table<'a>; 3],
    sizes: SampleSizes,
}

impl Config<'_> {
    /// Builds an index of `text`, which may hold any bytes. The index is the same for any configuration.
    ///
    /// With `records`, no occurrence spans two records, and the index keeps their table. Pass `text` by value
    /// to let a circular index free it early.
    ///
    /// In memory, a sampled index needs the memory of [its transform](crate::Job::Transform) and 0.15 bytes more
    /// for each byte, or 1.15 if it is bijective or circular. In external memory it takes 1.8 (DNA) to 2.6
    /// bytes (random bytes) of scratch space. Without scratch space, a circular index needs one more byte for each byte.
    /// A run-length index takes up to about twice the memory of the grammar, or 5.5 to 25 bytes for each byte if it
    /// is sorted.
    pub fn index<'r>(
        &self,
        order: Order,
        kind: Kind,
        text: impl AsRef<[u8]>,
        records: Option<RecordTable<'r>>,
    ) -> Result<Index<'r>, Error> {
        let least = records.as_ref().map_or(Width::NARROW, |records| records.width);
        let width = Width::for_length(text.as_ref().len()).max(least);
        let options = Options { order, kind, width };
        let records = records.map(|records| records.finish(text.as_ref(), width)).transpose()?;
        let index = match kind {
            Kind::Sampled { .. } => self.run(Builder::new(text.as_ref(), options, None)),
            Kind::Circular { .. } => build::circular(self, options, text, records.as_ref()),
            Kind::RunLength => run_length::build(self, options, text.as_ref()),
        };
        Ok(Index { records, ..index? })
    }
}

impl<'a> Index<'a> {
    /// Builds an index of `text` in memory. This is [`Config::index`] with the default configuration.
    ///
    /// The text may have up to 2,000,000,000 bytes, or any length for a run-length index of a repetitive text.
    pub fn new(order: Order, kind: Kind, text: &[u8]) -> Result<Self, Error> {
        Config::default().index(order, kind, text, None)
    }

    /// The table of the records, or `None` if the text does not consist of records.
    pub fn records(&self) -> Option<&RecordTable<'a>> {
        self.records.as_ref()
    }

    /// The kind, the length and the size of the index, and the figures of its BWT.
    pub fn info(&self) -> Info {
        let Options { order, kind, width } = self.options;
        let samples = SampleSizes::new(self.len(), Kind::default().rate(), width);
        let shape = Shape::new(self.buckets.each_ref().map(Range::len));
        let lengths = self.tables().map(|table| table.len() as u64);
        Info {
            order,
            kind,
            length: self.len(),
            factors: self.first_rows.factors,
            runs: self.runs,
            file_size: file::file_size(lengths) as usize,
            // The last two of the nine tables are the records and their names.
            size: lengths[..7].iter().sum::<u64>() as usize,
            default_size: Wavelet::size(&shape) + samples.of_tables().iter().sum::<usize>(),
        }
    }

    fn len(&self) -> usize {
        self.buckets[255].end
    }

    /// The tables as plain bytes, which are the same on every machine. `docs/internals/formats.md` gives the
    /// layouts.
    ///
    /// The first three tables hold the wavelet tree of the BWT, the fourth the runs of equal factors, the next
    /// three the sampled suffix array, and the last two the records. A run-length index has its runs and their
    /// samples in the same places, and leaves the third and the seventh table empty.
    fn tables(&self) -> [&[u8]; file::TABLES] {
        let (counts, factor_runs) = (&self.counts, &self.first_rows.factor_runs.table);
        let records = self.records().map(|records| [&*records.entries, &*records.names]);
        let [entries, names] = records.unwrap_or_default();
        match &self.body {
            Body::Ordinary(body) => {
                let Wavelet { lines, blocks, .. } = &body.column;
                let [groups, low_bytes, positions] = &body.samples;
                [counts, lines, blocks, factor_runs, groups, low_bytes, positions, entries, names]
            }
            Body::RunLength(body) => {
                let RunLength { ranks, neighbours, samples, .. } = &**body;
                [counts, ranks, &[], factor_runs, neighbours, samples, &[], entries, names]
            }
        }
    }

    /// Opens an index without records from the first seven of its [`Self::tables`]. For speed, the second table
    /// should begin at an address that is a multiple of 64.
    ///
    /// Only the structure is checked: the sizes of the tables, the shape of the wavelet tree and the
    /// list of factors. Other damage gives wrong answers or an error later, but no panic.
    fn from_tables(options: Options, tables: [Table<'a>; 7]) -> Result<Self, Error> {
        let is_run_length = options.kind == Kind::RunLength;
        let assemble = if is_run_length { run_length::assemble } else { assemble };
        assemble(options, tables).ok_or_else(contradiction)
    }
}

/// Puts a sampled or a circular index together. Returns `None` if the tables contradict each other.
fn assemble(options: Options, tables: [Table; 7]) -> Option<Index> {
    let Options { order, kind, width } = options;
    // `table` holds the runs of equal factors and, in a circular index, the entries of `circles.rs` after them.
    let [counts, lines, blocks, table, samples @ ..] = tables;
    // Each row takes at least one digit of the wavelet tree, and `lines` holds two digits per byte.
    let shape = read_shape(&counts, width, 2 * lines.len())?;
    let buckets = buckets(&shape.counts);
    let text_length = buckets[255].end;
    let sizes = SampleSizes::new(text_length, kind.rate(), width);
    let entries = if kind.is_circular() { circles::split(&table, width)?.0 } else { &table };
    if shape.table_sizes != [lines.len(), blocks.len()]
        || sizes.of_tables() != samples.each_ref().map(|table| table.len())
        || !entries.len().is_multiple_of(entry_size(width))
    {
        return None;
    }
    let count = entries.len() / entry_size(width);
    let first_rows = FirstRows::new(order, FactorRuns { table, count, width, text_length })?;
    let column = Wavelet::from_tables(shape, lines, blocks);
    let body = Body::Ordinary(Box::new(Ordinary { column, samples, sizes }));
    Some(Index { options, counts, buckets, first_rows, body, records: None, runs: None })
}

/// The stored form of the wavelet tree's shape: the count of each byte, and then the children of each node.
fn shape_table(shape: &Shape, width: Width) -> Table<'static> {
    let mut table = width.table(&shape.counts);
    table.extend(shape.nodes.iter().flatten().flat_map(|child| child.to_le_bytes()));
    Table::Owned(table.into())
}

/// Reads a [`shape_table`]. Returns `None` if the nodes form no tree, or if the counts add up to more than
/// `most_rows`.
fn read_shape(table: &[u8], width: Width, most_rows: usize) -> Option<Shape> {
    let counts: [usize; 256] = std::array::from_fn(|byte| width.number(table, byte));
    counts.iter().try_fold(most_rows, |left, &count| left.checked_sub(count))?;
    let nodes = table.get(width.bytes() * counts.len()..)?.chunks_exact(size_of::<Node>());
    let children = |node| std::array::from_fn(|digit| u16::from_le_bytes(*item(node, digit)));
    Shape::with_nodes(counts, nodes.take(257).map(children).collect())
}

/// The error for damage that the checksum of a file has not found.
fn contradiction() -> Error {
    Error::damaged("the tables of the index contradict each other")
}
