//! A faster copy of the ranks of `ranks.rs`, for an index that answers many queries.
//!
//! The stored maps are packed to keep the file small, and a query spends most of its time on unpacking numbers.
//! This copy has plain 32-bit numbers, so one vector comparison replaces the binary search. It takes 12 to 16 bytes
//! for each run.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x16};

use super::RunLength;
use super::ranks::ByteRuns;
use super::sparse::Search;
use crate::Error;
use crate::memory::{Array, reserved, zeroed};
use crate::prefetch::prefetch;
use crate::rank::RankQuery;

/// An index with more runs is not unpacked, so that the copy stays within 32 MB.
const MOST_RUNS: usize = 2_000_000;
/// The copy is made only if this many further bytes could be allocated. It must not take the last of a `ulimit`.
const SPARE: usize = 16 << 20;
/// The number of runs that one comparison takes.
const WINDOW: usize = 8;

/// The faster copy of the ranks, which is made after many queries.
#[derive(Default)]
pub struct Unpacked {
    /// The number of rank queries that the stored maps have answered.
    queries: AtomicUsize,
    /// The runs of each byte, or `None` if they would be too large.
    pub bytes: OnceLock<Option<Vec<UnpackedRuns>>>,
}

/// The runs of one byte, from the top.
pub struct UnpackedRuns {
    /// The row at which each run starts, and the byte's rank at that row. An empty run at row 0 comes first, and a
    /// window of runs below all rows comes last.
    runs: Vec<[u32; 2]>,
    /// For each *chunk* of `1 << shift` rows, the index of the last run that starts above the chunk.
    chunks: Vec<u32>,
    shift: u32,
}

impl RunLength<'_> {
    /// Answers up to a batch of rank queries, in place. The first row of a query must not be below the second.
    pub fn rank_all(&self, queries: &mut [RankQuery], searches: &mut Vec<Search>) {
        let Unpacked { queries: answered, bytes } = &self.unpacked;
        // Unpacking takes time for each run, so it waits until the queries have taken a similar time.
        let enough = self.layout.samples.count / 2;
        if bytes.get().is_none() && answered.fetch_add(queries.len(), Relaxed) > enough {
            bytes.get_or_init(|| unpack(&self.layout.bytes, &self.ranks));
        }
        dispatch!(self.level, simd => match bytes.get() {
            Some(Some(bytes)) => rank_all(simd, bytes, queries),
            // No vectors are used, but compiling for a vector level enables faster shifts.
            _ => self.rank_all_stored(queries, searches),
        });
    }
}

/// Unpacks the runs of all `bytes`, which are stored in `table`. Returns `None` if they are too large.
pub fn unpack(bytes: &[ByteRuns; 256], table: &[u8]) -> Option<Vec<UnpackedRuns>> {
    let (rows, runs) = (u32::try_from(bytes[255].bucket.end).ok()?, bytes[255].images.end);
    let _spare = Array::<u8>::zeroed(SPARE).ok().filter(|_| runs <= MOST_RUNS)?;
    bytes.iter().map(|stored| UnpackedRuns::new(stored, table, rows).ok()).collect()
}

/// Answers rank `queries` in place, given the runs of all `bytes`.
#[inline(always)]
fn rank_all<S: Simd>(simd: S, bytes: &[UnpackedRuns], queries: &mut [RankQuery]) {
    let bytes = &bytes[..256];
    for query in &*queries {
        let UnpackedRuns { runs, chunks, shift } = &bytes[usize::from(query.byte)];
        let above = chunks[query.places[0] >> shift] as usize;
        prefetch(runs, above);
        prefetch(runs, above + WINDOW);
    }
    for query in queries {
        let (runs, [top, bottom]) = (&bytes[usize::from(query.byte)], query.places);
        query.places = [runs.rank(simd, top), runs.rank(simd, bottom)];
    }
}

impl UnpackedRuns {
    fn new(stored: &ByteRuns, table: &[u8], rows: u32) -> Result<Self, Error> {
        let shift = (rows as usize / stored.images.len().max(1)).max(1).ilog2();
        let mut chunks: Vec<u32> = zeroed((rows >> shift) as usize + 2)?;
        let mut runs = reserved(stored.images.len() + WINDOW + 2)?;
        runs.push([0, 0]);
        stored.runs(table).take(stored.images.len()).for_each(|[start, rank]| {
            // The `min` matters only in a damaged file.
            let start = rows.min(start as u32);
            chunks[(start >> shift) as usize + 1] = runs.len() as u32;
            runs.push([start, rank as u32]);
        });
        runs.extend([[u32::MAX, stored.bucket.len() as u32]; WINDOW + 1]);
        (1..chunks.len()).for_each(|chunk| chunks[chunk] = chunks[chunk].max(chunks[chunk - 1]));
        Ok(Self { runs, chunks, shift })
    }

    /// How often the byte occurs above `row`.
    #[inline(always)]
    fn rank<S: Simd>(&self, simd: S, row: usize) -> usize {
        let (chunk, row) = (row >> self.shift, row as u32);
        let above = self.chunks[chunk] as usize;
        let mut near = &self.runs[above..above + WINDOW + 2];
        let is_less = u32x16::from_slice(simd, near[1..=WINDOW].as_flattened()).simd_lt(row);
        // Every second lane holds the start of a run.
        let mut passed = (is_less.to_bitmask() & 0x5555).count_ones() as usize;
        if passed == WINDOW {
            near = &self.runs[above..self.chunks[chunk + 1] as usize + 2];
            passed = near[1..].partition_point(|&[start, _]| start < row);
        }
        // The rank grows with each row of the run above, until it reaches the rank of the run below.
        let ([start, rank], [_, next_rank]) = (near[passed], near[passed + 1]);
        rank.wrapping_add(row.wrapping_sub(start)).min(next_rank) as usize
    }
}
