//! Rank queries on a BWT that is stored as its runs.
//!
//! Each byte has a sparse map of its own runs, from the row at which a run starts to the byte's rank at that
//! row. The rank at any other row follows from the two nearest runs. It grows by one with each row of the
//! run above, until it reaches the rank of the run below.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::RunLength;
use super::sparse::{BASE, FIRST_ENTRY, LOW_KEY, Search, SparseMap, VALUE, Values, search_all};
use crate::rank::table::partition_point;
use crate::rank::{BATCH, RankQuery, buckets};

/// How often one byte occurs in the BWT, and in how many runs.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub rows: usize,
    pub runs: usize,
}

/// The layout of the runs of one byte, which are numbered from the top. The base of a chunk is the byte's
/// rank at the chunk's first row.
pub struct ByteRuns {
    pub map: SparseMap,
    /// The rows that begin with the byte. There is one for each of its occurrences.
    pub bucket: Range<usize>,
    /// The numbers of the images that lie in `bucket`. There is one for each run, and the LF mapping takes runs to
    /// these numbers as it takes ranks to the rows of `bucket`.
    pub images: Range<usize>,
}

impl ByteRuns {
    /// The runs of all 256 bytes, one map after the other in one table.
    pub fn of_all(tallies: &[Tally; 256]) -> Box<[Self; 256]> {
        let images = buckets(&tallies.map(|tally| tally.runs));
        let (buckets, mut start) = (buckets(&tallies.map(|tally| tally.rows)), 0);
        Box::new(std::array::from_fn(|byte| {
            let Tally { rows, runs } = tallies[byte];
            let map = SparseMap::new(start, runs, buckets[255].end, Values::Relative(rows));
            start = map.entries.end();
            Self { map, bucket: buckets[byte].clone(), images: images[byte].clone() }
        }))
    }

    /// The rank above the row for which `search` has finished, and the *rest of the run*: how many rows of the byte
    /// follow from that row on without a break, if the row above has the byte too. The rest of the run leaves out
    /// the rows in the next chunk.
    #[inline(always)]
    pub fn rank(&self, table: &[u8], search: &Search) -> (usize, usize) {
        let SparseMap { chunks, entries, .. } = &self.map;
        let (above, below) = (search.next.wrapping_sub(entries.stride), search.next);
        let (base, field) =
            (|chunk| chunks.at(table, chunk, BASE), |run, field| entries.at(table, run, field));
        // Count within the chunk. `other_rows` hold other bytes and lie above the run above, so the rank is the
        // row's offset less these, as long as that run lasts. The rank at the run below is the `most` that it
        // can be. A chunk with no run above may begin inside a run, and one with no run below ends at the
        // next chunk's base.
        let other_rows = field(above, LOW_KEY).wrapping_sub(field(above, VALUE));
        let other_rows = select_unpredictable(below > search.entries.start, other_rows, 0);
        let at_end = base(search.chunk + chunks.stride).wrapping_sub(base(search.chunk));
        let most = select_unpredictable(below < search.entries.end, field(below, VALUE), at_end);
        let in_chunk = search.low_key.wrapping_sub(other_rows).min(most);
        (base(search.chunk).wrapping_add(in_chunk), most - in_chunk)
    }

    /// The row at which each run starts, and the rank at that row.
    pub fn runs(&self, table: &[u8]) -> impl Iterator<Item = [usize; 2]> {
        let SparseMap { chunks, entries, shift } = self.map;
        (0..chunks.count - 1).flat_map(move |chunk| {
            let [first, end] =
                [chunk, chunk + 1].map(|chunk| chunks.get(table, chunk, FIRST_ENTRY));
            let (top, base) = (chunk << shift, chunks.get(table, chunk, BASE));
            (first..end).map(move |run| {
                [top + entries.get(table, run, LOW_KEY), base + entries.get(table, run, VALUE)]
            })
        })
    }

    /// The rank at the top of the `run`-th run, or at the end of the BWT if there is no such run.
    pub fn rank_at_run(&self, table: &[u8], run: usize) -> usize {
        let SparseMap { chunks, entries, .. } = &self.map;
        if run >= self.images.len() {
            return self.bucket.len();
        }
        let later =
            partition_point(1..chunks.count, |at| chunks.get(table, at, FIRST_ENTRY) <= run);
        self.bucket.len().min(chunks.get(table, later - 1, BASE) + entries.get(table, run, VALUE))
    }
}

impl RunLength<'_> {
    /// Answers up to [`BATCH`] rank queries in place, from the stored maps.
    #[inline(always)]
    pub(super) fn rank_all_stored(&self, queries: &mut [RankQuery], searches: &mut Vec<Search>) {
        let (table, bytes) = (&*self.ranks, &*self.layout.bytes);
        let runs = |query: &RankQuery| &bytes[usize::from(query.byte)];
        searches.resize(queries.len(), Search::default());
        let tops = queries.iter().map(|query| (&runs(query).map, query.places[0]));
        search_all(table, tops, searches);

        // In a repetitive text most ranges lie within one run. Only the others are listed for a second search.
        let (mut others, mut count) = ([0u8; BATCH], 0);
        for (index, (query, search)) in queries.iter_mut().zip(&*searches).enumerate() {
            let [start, end] = query.places;
            let (top, rest_of_run) = runs(query).rank(table, search);
            let is_within = end.wrapping_sub(start) <= rest_of_run;
            let bottom = top.wrapping_add(end).wrapping_sub(start);
            query.places = [top, select_unpredictable(is_within, bottom, end)];
            others[count] = index as u8;
            count += usize::from(!is_within);
        }
        let others = others[..count].iter().map(|&index| usize::from(index));
        let bottoms =
            others.clone().map(|index| (&runs(&queries[index]).map, queries[index].places[1]));
        search_all(table, bottoms, searches);
        for (index, search) in others.zip(&*searches) {
            (queries[index].places[1], _) = runs(&queries[index]).rank(table, search);
        }
    }
}

/// Writes the runs of one byte into its map, from the top down.
#[derive(Clone, Copy, Default)]
pub struct RunWriter {
    pub written: Tally,
    /// The row after the last run.
    end: usize,
    next_chunk: usize,
}

impl RunWriter {
    #[inline(always)]
    pub fn push(&mut self, map: &SparseMap, table: &mut [u8], rows: Range<usize>) {
        let (chunk, Tally { rows: rank, runs }) = (rows.start >> map.shift, self.written);
        self.write_chunks(map, table, chunk + 1);
        map.entries.set(table, runs, LOW_KEY, map.low_bits(rows.start));
        map.entries.set(table, runs, VALUE, rank - map.chunks.get(table, chunk, BASE));
        (self.written, self.end) = (Tally { rows: rank + rows.len(), runs: runs + 1 }, rows.end);
    }

    /// Writes the chunks before the chunk `end`, into which the last run may reach. The map is complete once all
    /// its runs are pushed and all its chunks are written.
    #[inline(always)]
    pub fn write_chunks(&mut self, map: &SparseMap, table: &mut [u8], end: usize) {
        for chunk in self.next_chunk..end {
            let rank = self.written.rows - self.end.saturating_sub(chunk << map.shift);
            map.chunks.set(table, chunk, FIRST_ENTRY, self.written.runs);
            map.chunks.set(table, chunk, BASE, rank);
        }
        self.next_chunk = end;
    }
}
