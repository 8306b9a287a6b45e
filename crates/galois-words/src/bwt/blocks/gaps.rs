//! The gap array of a block, and the merge that it directs.
//!
//! The *gap* of a row is the number of rotations of earlier blocks that sort between the previous row of
//! the block and that row. One more gap follows the last row.

use crate::Error;
use crate::bwt::sort::LOOKAHEAD;
use crate::memory::Array;
use crate::prefetch::prefetch_far;

/// A gap up to this length is copied as if it had this length, because a copy of fixed size is faster.
const SHORT_GAP: usize = 16;

pub(super) struct Gaps {
    /// The length of each gap, modulo 256.
    counters: Array<u8>,
    /// The row of a counter, once for each time that the counter has wrapped round.
    overflows: Array<u32>,
    overflow_count: usize,
}

impl Gaps {
    pub fn new(rows: usize, finished: usize) -> Result<Self, Error> {
        let (counters, overflows) = (Array::zeroed(rows + 1)?, Array::zeroed(finished / 256)?);
        Ok(Self { counters, overflows, overflow_count: 0 })
    }

    /// Adds one to the gap of each of the `rows`.
    pub fn add(&mut self, rows: &[u32]) {
        let counters = &mut *self.counters;
        for (index, &row) in rows.iter().enumerate() {
            let ahead = rows.get(index + 3 * LOOKAHEAD).map_or(0, |&ahead| ahead as usize);
            prefetch_far(counters, ahead);
            let counter = &mut counters[row as usize];
            *counter = counter.wrapping_add(1);
            if *counter == 0 {
                self.overflows[self.overflow_count] = row;
                self.overflow_count += 1;
            }
        }
    }

    /// Sorts the overflows. Call this after the last `add`, and before the gaps are read.
    pub fn finish(&mut self) {
        self.overflows.truncate(self.overflow_count);
        self.overflows.sort_unstable();
    }

    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        let mut overflows = &*self.overflows;
        self.counters.iter().zip(0..).map(move |(&counter, row)| {
            let mut length = usize::from(counter);
            while let [first, rest @ ..] = overflows
                && *first == row
            {
                (length, overflows) = (length + 256, rest);
            }
            length
        })
    }

    /// Merges the two BWTs in `column`, which holds the block's own BWT and then the finished BWT.
    pub fn merge(&self, column: &mut [u8]) -> Result<(), Error> {
        let own = &mut *Array::zeroed(self.counters.len() - 1)?;
        own.copy_from_slice(&column[..own.len()]);
        let (mut read, mut written) = (own.len(), 0);
        for (&byte, gap) in own.iter().zip(self.lengths()) {
            match column[read..].first_chunk::<SHORT_GAP>() {
                Some(&bytes) if gap <= SHORT_GAP && written + SHORT_GAP <= read => {
                    column[written..][..SHORT_GAP].copy_from_slice(&bytes)
                }
                _ => column.copy_within(read..read + gap, written),
            }
            column[written + gap] = byte;
            (read, written) = (read + gap, written + gap + 1);
        }
        Ok(())
    }
}
