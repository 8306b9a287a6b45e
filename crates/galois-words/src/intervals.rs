//! Finds which of many consecutive intervals contains a number.
//!
//! The numbers are divided into equal chunks, and a table gives the interval in which each chunk
//! begins. That interval is almost always the answer. If it is not, a binary search covers only the
//! chunk.

use crate::Error;
use crate::memory::collected;

/// With this many chunks, the table fits the first-level cache.
const CACHED_CHUNKS: u32 = 1 << 12;

pub(crate) struct Intervals {
    /// The end of each interval, ascending. A last interval without end follows the given ones.
    ends: Vec<u32>,
    /// The interval in which each chunk of `1 << shift` numbers begins.
    chunks: Vec<u32>,
    shift: u32,
}

impl Intervals {
    /// A table for the intervals with these ascending `ends`, and for numbers up to `limit`.
    ///
    /// The table has up to [`CACHED_CHUNKS`] chunks, or up to `most_chunks` if that is more. More chunks are for intervals so
    /// numerous that a binary search within a larger chunk would miss the cache.
    pub fn new(mut ends: Vec<u32>, limit: u32, most_chunks: usize) -> Result<Self, Error> {
        ends.push(u32::MAX);
        let shift = (limit / CACHED_CHUNKS.max(most_chunks as u32)).max(1).ilog2() + 1;
        let mut interval = 0;
        let chunks = collected((0..(limit >> shift) + 2).map(|chunk| {
            while ends[interval] <= chunk << shift {
                interval += 1;
            }
            interval as u32
        }))?;
        Ok(Self { chunks, ends, shift })
    }

    /// The index of the interval that contains `number`: the first that ends after it.
    #[inline(always)]
    pub fn find(&self, number: u32) -> usize {
        let chunk = (number >> self.shift) as usize;
        let first = self.chunks[chunk] as usize;
        if number < self.ends[first] {
            return first;
        }
        let last = self.chunks[chunk + 1] as usize;
        first + self.ends[first..last].partition_point(|&end| end <= number)
    }

    /// The numbers in the interval with this index.
    #[inline(always)]
    pub fn get(&self, interval: usize) -> std::ops::Range<u32> {
        self.ends.get(interval.wrapping_sub(1)).map_or(0, |&start| start)..self.ends[interval]
    }
}

#[test]
fn finds_what_a_search_finds() {
    for limit in [0, 1, 100, 5000, 70_000] {
        let ends: Vec<u32> =
            (0..300).map(|root| root * root / 7).filter(|&end| end <= limit).collect();
        let intervals = Intervals::new(ends.clone(), limit, 0).unwrap();
        for number in 0..=limit {
            assert_eq!(intervals.find(number), ends.partition_point(|&end| end <= number));
            assert!(intervals.get(intervals.find(number)).contains(&number));
        }
    }
}
