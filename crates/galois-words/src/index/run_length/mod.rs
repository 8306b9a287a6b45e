//! The run-length index: the r-index of Gagie, Navarro and Prezza, for both orders. Its size follows the
//! number of runs of equal bytes in the BWT, and not the length of the text.
//!
//! The run-length index uses the ordinary index's backward search, including the corrections that remove
//! occurrences which wrap round the end of the text. Two parts differ:
//!
//! ```text
//! ranks       come from the runs                                         (ranks.rs, unpacked.rs)
//! positions   a search finds the position of its bottom row              (toehold.rs)
//!             each further position follows from the one below it        (walk.rs, neighbours.rs)
//! ```
//!
//! The LF mapping takes each run to consecutive rows, which we call the run's *image*. The index stores the
//! position of the bottom row of each image, and every search for positions begins at one of these *samples*.
//!
//! `build.rs` writes the tables, in the layouts of `sparse.rs` and `pairs.rs`. `docs/internals/run-length.md`
//! has the argument in full, and an example.

mod build;
mod neighbours;
mod pairs;
mod ranks;
mod sparse;
#[cfg(test)]
mod tests;
mod toehold;
mod unpacked;
mod walk;

use fearless_simd::Level;

pub(super) use build::build;
pub(super) use sparse::Search as MapSearch;

use super::bit_packed::BitPacked;
use super::factor_runs::FactorRuns;
use super::{Body, FirstRows, Index, Options, Width};
use crate::rank::buckets;
use crate::rank::table::Table;
use crate::{Order, Run};
use neighbours::Neighbours;
use pairs::MOST_BITS;
use ranks::{ByteRuns, Tally};
use unpacked::Unpacked;

/// The numbers that the table of tallies has for each byte that occurs: the byte, its rows and its runs.
const TALLY_FIELDS: usize = 3;

/// The parts that a run-length index has in place of the wavelet tree and the sampled suffix array.
pub(super) struct RunLength<'a> {
    order: Order,
    /// The text, as the copies of its primitive root. Each rotation of the root fills one row for each copy.
    roots: Run,
    layout: Layout,
    pub ranks: Table<'a>,
    pub neighbours: Table<'a>,
    pub samples: Table<'a>,
    level: Level,
    unpacked: Unpacked,
}

/// Where each number lies in the tables. This is not stored, because it follows from the tallies.
struct Layout {
    bytes: Box<[ByteRuns; 256]>,
    neighbours: Neighbours,
    /// The samples, in the order of their rows.
    samples: BitPacked,
}

impl Layout {
    fn new(order: Order, tallies: &[Tally; 256], root_length: usize) -> Self {
        let runs = tallies.iter().map(|tally| tally.runs).sum();
        Self {
            bytes: ByteRuns::of_all(tallies),
            neighbours: Neighbours::new(order, root_length, runs),
            samples: BitPacked::new(runs, root_length),
        }
    }

    /// The bytes of the tables of the ranks, the neighbours and the samples.
    fn table_sizes(&self) -> [usize; 3] {
        let [ranks, neighbours] = [self.bytes[255].map, self.neighbours.map];
        [ranks.entries.table_size(), neighbours.entries.table_size(), self.samples.size()]
    }

    fn size(&self) -> usize {
        self.table_sizes().iter().sum()
    }
}

fn tallies_to_bytes(tallies: &[Tally; 256], width: Width) -> Vec<u8> {
    let present = tallies.iter().enumerate().filter(|(_, tally)| tally.rows > 0);
    width.table(&Vec::from_iter(present.flat_map(|(byte, tally)| [byte, tally.rows, tally.runs])))
}

/// Returns `None` if the tallies are impossible, or add up to more rows than a field of a pair can hold.
fn read_tallies(table: &[u8], width: Width) -> Option<[Tally; 256]> {
    // The keys of the neighbours go up to twice the length, and the chunks of a sparse map a little further.
    let mut rows_left = (1usize << (MOST_BITS.min(usize::BITS - 1) - 1)) - 1;
    let mut tallies = [Tally::default(); 256];
    for entry in table.chunks(TALLY_FIELDS * width.bytes()) {
        let [byte, rows, runs] = std::array::from_fn(|field| width.number(entry, field));
        rows_left = rows_left.checked_sub(rows).filter(|_| (1..=rows).contains(&runs))?;
        *tallies.get_mut(byte)? = Tally { rows, runs };
    }
    Some(tallies)
}

/// Puts a run-length index together. Returns `None` if the tables contradict each other.
pub(super) fn assemble(options: Options, tables: [Table; 7]) -> Option<Index> {
    let Options { order, width, .. } = options;
    let [counts, ranks, _, factor_runs, neighbours, samples, _] = tables;
    let tallies = read_tallies(&counts, width)?;
    let buckets = buckets(&tallies.map(|tally| tally.rows));
    let text_length = buckets[255].end;
    let count = text_length.min(1);
    let factor_runs = FactorRuns { table: factor_runs, count, width, text_length };
    let roots = factor_runs.get(0);
    let first_rows = FirstRows::new(order, factor_runs)?;
    let layout = Layout::new(order, &tallies, roots.length.min(text_length));
    if layout.table_sizes() != [ranks.len(), neighbours.len(), samples.len()] {
        return None;
    }
    let runs = Some(layout.samples.count);
    let (level, unpacked) = (Level::new(), Unpacked::default());
    let body = RunLength { order, roots, layout, ranks, neighbours, samples, level, unpacked };
    let body = Body::RunLength(Box::new(body));
    Some(Index { options, counts, buckets, first_rows, body, records: None, runs })
}

impl RunLength<'_> {
    /// The position of the bottom row of an `image`, in the root.
    #[inline(always)]
    fn sample(&self, image: usize) -> usize {
        // Each `min` matters only in a damaged file.
        let samples = self.layout.samples;
        (samples.get(&self.samples, image.min(samples.count)) as usize).min(self.roots.length - 1)
    }
}
