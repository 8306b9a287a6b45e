//! A sparse map: sorted keys with a value each, and a search for the nearest key.
//!
//! The keys are stored much as in Elias and Fano's code. The range of possible keys is divided into equal
//! *chunks*. An *entry* keeps only the low bits of its key, which are its offset in its chunk, and a second
//! array says at which entry each chunk begins. A search thus costs two cache misses. It is split into
//! stages, so that a batch of searches can wait for their misses together:
//!
//! ```text
//! prefetch   asks for the chunk
//! entries    reads the chunk, and asks for its entries
//! search     is a binary search among those entries
//! ```

use std::hint::select_unpredictable;
use std::ops::Range;

use super::packed::Packed;

/// A chunk has up to `1 << 3` entries on average. Fewer would make the file larger, and more the search slower.
const LOG_ENTRIES_PER_CHUNK: u32 = 3;

/// The fields of a chunk: the index of its first entry, and a number to which its values are relative.
pub const FIRST_ENTRY: usize = 0;
pub const BASE: usize = 1;
/// The fields of an entry.
pub const LOW_KEY: usize = 0;
pub const VALUE: usize = 1;

/// The layout of a sparse map in a table.
#[derive(Clone, Copy)]
pub struct SparseMap {
    /// One more chunk than the keys need, so that each chunk ends where the next begins.
    pub chunks: Packed<2>,
    pub entries: Packed<2>,
    /// The number of low bits.
    pub shift: u32,
}

/// How a [`SparseMap`] stores values from 0 to the given number.
#[derive(Clone, Copy)]
pub enum Values {
    /// Each entry has its whole value, and the base of a chunk takes no bits.
    Whole(usize),
    /// An entry has the difference to the base of its chunk. The values must grow no faster than the keys.
    Relative(usize),
}

impl SparseMap {
    /// A map that begins at the bit `start`. It has `count` entries, and takes keys from 0 to `last_key`.
    pub fn new(start: u64, count: usize, last_key: usize, values: Values) -> Self {
        let log = |number: usize| number.max(1).ilog2();
        let shift = (log(last_key / count.max(1)) + LOG_ENTRIES_PER_CHUNK).min(log(last_key));
        let last_low_key = (1 << shift) - 1;
        let (base, value) = match values {
            Values::Whole(greatest) => (0, greatest),
            Values::Relative(greatest) => (greatest, greatest.min(last_low_key)),
        };
        let chunks = Packed::new(start, (last_key >> shift) + 2, [count, base]);
        Self { chunks, entries: Packed::new(chunks.end(), count, [last_low_key, value]), shift }
    }

    #[inline(always)]
    pub fn low_bits(&self, key: usize) -> usize {
        key & ((1 << self.shift) - 1)
    }

    #[inline(always)]
    pub fn prefetch(&self, table: &[u8], key: usize) {
        self.chunks.prefetch(table, key >> self.shift);
    }

    /// The indexes of the entries in the chunk of `key`.
    #[inline(always)]
    pub fn entries(&self, table: &[u8], key: usize) -> Range<usize> {
        let first_entry = |chunk| self.chunks.get(table, chunk, FIRST_ENTRY);
        let (start, end) = (first_entry(key >> self.shift), first_entry((key >> self.shift) + 1));
        self.entries.prefetch(table, start);
        self.entries.prefetch(table, end);
        start..end
    }

    /// The first of a chunk's `entries` whose low bits are at least `low_key`, or else their end.
    #[inline(always)]
    pub fn search(&self, table: &[u8], entries: Range<usize>, low_key: usize) -> usize {
        let is_before = |entry| self.entries.get(table, entry, LOW_KEY) < low_key;
        let (mut start, mut length) = (entries.start, entries.len());
        while length > 1 {
            let half = length / 2;
            start = select_unpredictable(is_before(start + half), start + half, start);
            length -= half;
        }
        start + usize::from(is_before(start) & (length > 0))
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
            let places = self.entries(table, chunk << shift);
            let pair = |entry| [LOW_KEY, VALUE].map(|field| entries.get(table, entry, field));
            sorted.extend(places.clone().map(pair));
            sorted.sort_unstable();
            places.zip(sorted.drain(..)).for_each(|(entry, pair)| set(table, entry, pair));
        }
    }
}
