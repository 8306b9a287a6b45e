//! A sparse map: sorted keys with a value each, and a search for the nearest key.
//!
//! The keys are stored much as in Elias and Fano's code. The range of possible keys is divided into equal
//! *chunks*. An *entry* keeps only the low bits of its key, which are its offset in its chunk, and a second
//! array says at which entry each chunk begins. A search reads its chunk, and then bisects the chunk's
//! entries. That costs two cache misses, so searches come in batches that wait for their misses together.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::pairs::{Address, Field, Pairs};
use crate::prefetch::prefetch;
use crate::rank::BATCH;

/// Chunks are as large as they can be with at most this many entries on average. Fewer entries would make the
/// file larger, and more would make the search slower. The number is part of the file format.
const ENTRIES_PER_CHUNK: usize = 10;

/// The fields of a chunk: the index of its first entry, and a number to which its values are relative.
pub const FIRST_ENTRY: Field = Field::First;
pub const BASE: Field = Field::Second;
/// The fields of an entry.
pub const LOW_KEY: Field = Field::First;
pub const VALUE: Field = Field::Second;

/// The layout of a sparse map in a table.
#[derive(Clone, Copy)]
pub struct SparseMap {
    /// One more chunk than the keys need, so that each chunk ends where the next begins.
    pub chunks: Pairs,
    pub entries: Pairs,
    /// The number of low bits.
    pub shift: u32,
}

/// How a [`SparseMap`] stores values from 0 to the given number.
pub enum Values {
    /// Each entry has its whole value, and the base of a chunk takes no bits.
    Whole(usize),
    /// An entry has the difference to the base of its chunk. The values must grow no faster than the keys.
    Relative(usize),
}

/// A search for the first entry whose key is not less than a given key.
#[derive(Clone, Default)]
pub struct Search {
    pub low_key: usize,
    /// The chunk of the key.
    pub chunk: Address,
    /// The entries of that chunk.
    pub entries: Range<Address>,
    /// The result. If that entry lies in a later chunk, this is the end of `entries`.
    pub next: Address,
}

/// Searches for a batch of keys, each in its own map. `searches` needs a slot for each of the `queries`.
///
/// The first pass prefetches the chunks, the second prefetches their entries, and the third bisects those entries.
#[inline(always)]
pub fn search_all<'m>(
    table: &[u8],
    queries: impl Iterator<Item = (&'m SparseMap, usize)> + Clone,
    searches: &mut [Search],
) {
    for ((map, key), search) in queries.clone().zip(&mut *searches) {
        let chunk = map.chunks.address(key >> map.shift);
        prefetch(table, chunk);
        *search = Search { low_key: map.low_bits(key), chunk, ..Search::default() };
    }
    for ((map, _), search) in queries.clone().zip(&mut *searches) {
        let first_entry = |chunk| map.entries.address(map.chunks.at(table, chunk, FIRST_ENTRY));
        search.entries = first_entry(search.chunk)..first_entry(search.chunk + map.chunks.stride);
        prefetch(table, search.entries.start);
        prefetch(table, search.entries.end);
    }
    for ((map, _), search) in queries.zip(searches) {
        map.bisect(table, search);
    }
}

/// Runs the `jobs` a batch at a time. Each step of a job is a search in `table`: `query` names the map and the
/// key, and `step` takes the finished search and says whether the job goes on.
#[inline(always)]
pub fn interleave<'m, J>(
    table: &[u8],
    mut jobs: impl Iterator<Item = J>,
    query: impl Fn(&J) -> (&'m SparseMap, usize),
    mut step: impl FnMut(&mut J, &Search) -> bool,
) {
    let (mut batch, mut searches) = (Vec::new(), Vec::new());
    loop {
        batch.extend(jobs.by_ref().take(BATCH - batch.len()));
        if batch.is_empty() {
            return;
        }
        searches.resize(batch.len(), Search::default());
        search_all(table, batch.iter().map(&query), &mut searches);
        // Go from the back, so that `swap_remove` moves only a job that has had its turn.
        for (index, search) in searches.iter().enumerate().rev() {
            if !step(&mut batch[index], search) {
                batch.swap_remove(index);
            }
        }
    }
}

impl SparseMap {
    /// A map that begins at `start`. It has `count` entries, and takes keys from 0 to `last_key`.
    pub fn new(start: Address, count: usize, last_key: usize, values: Values) -> Self {
        let keys_per_chunk = (last_key / count.max(1)).saturating_mul(ENTRIES_PER_CHUNK);
        let shift = keys_per_chunk.clamp(2, last_key.max(2)).ilog2();
        let last_low_key = (1 << shift) - 1;
        let (base, value) = match values {
            Values::Whole(greatest) => (0, greatest),
            Values::Relative(greatest) => (greatest, greatest.min(last_low_key)),
        };
        let chunks = Pairs::new(start, (last_key >> shift) + 2, [count, base]);
        Self { chunks, entries: Pairs::new(chunks.end(), count, [last_low_key, value]), shift }
    }

    #[inline(always)]
    pub fn low_bits(&self, key: usize) -> usize {
        key & ((1 << self.shift) - 1)
    }

    /// The first entry whose key is not less than `key`.
    pub fn search(&self, table: &[u8], key: usize) -> Address {
        let mut searches = [Search::default()];
        search_all(table, std::iter::once((self, key)), &mut searches);
        searches[0].next
    }

    /// A binary search among the entries of one chunk. Its last four steps have no branch, and most chunks
    /// need no other step. The CPU can therefore overlap one search with the next.
    #[inline(always)]
    fn bisect(&self, table: &[u8], search: &mut Search) {
        let (stride, Range { start, end }) = (self.entries.stride, search.entries.clone());
        // The steps move `less`, the last entry whose key is known to be less.
        let (mut less, last) =
            (start.wrapping_sub(stride) as isize, end.wrapping_sub(stride) as isize);
        let mut skip = |bytes: usize| {
            let later = (less + bytes as isize).min(last);
            let is_less = self.entries.at(table, later as Address, LOW_KEY) < search.low_key;
            less = select_unpredictable(is_less, later, less);
        };
        if end >= start + 16 * stride {
            (4..=(end - start).ilog2() - stride.ilog2()).rev().for_each(|log| skip(stride << log));
        }
        [8, 4, 2, 1].into_iter().for_each(|entries| skip(entries * stride));
        search.next = (less as Address).wrapping_add(stride);
    }

    /// Writes a map of [`Values::Whole`] into zeros, by a counting sort. `pairs` must give the same keys and
    /// values each time, in any order. Equal keys are ordered by their values.
    pub fn write<I: Iterator<Item = [usize; 2]>>(&self, table: &mut [u8], pairs: impl Fn() -> I) {
        let Self { chunks, entries, shift } = *self;
        let add = |table: &mut [u8], chunk, change| {
            let sum = chunks.get(table, chunk, FIRST_ENTRY).wrapping_add_signed(change);
            chunks.set(table, chunk, FIRST_ENTRY, sum);
            sum
        };
        let set = |table: &mut [u8], entry, [key, value]: [usize; 2]| {
            entries.set(table, entry, LOW_KEY, self.low_bits(key));
            entries.set(table, entry, VALUE, value);
        };
        // Each chunk first counts its entries, then holds their end, and is counted down to their start.
        pairs().for_each(|[key, _]| _ = add(table, key >> shift, 1));
        (0..chunks.count).fold(0, |before, chunk| add(table, chunk, before as isize));
        pairs().for_each(|pair| {
            let entry = add(table, pair[0] >> shift, -1);
            set(table, entry, pair);
        });
        let mut sorted = Vec::new();
        for chunk in 0..chunks.count - 1 {
            let places =
                chunks.get(table, chunk, FIRST_ENTRY)..chunks.get(table, chunk + 1, FIRST_ENTRY);
            let pair = |entry| [LOW_KEY, VALUE].map(|field| entries.get(table, entry, field));
            sorted.extend(places.clone().map(pair));
            sorted.sort_unstable();
            places.zip(sorted.drain(..)).for_each(|(entry, pair)| set(table, entry, pair));
        }
    }
}
