//! A cache of long matches, which keeps the comparisons of neighbouring factors from taking quadratic
//! time on runs.
//!
//! In `a^k b a^k b`, each `a` of the first run is compared with the start of the second run. Going
//! from right to left, each match is one byte longer than the last, so comparing afresh would read
//! about `k²/2` bytes. The cache remembers the last match with each right-hand position. If the run
//! extends one more period to the left, that match holds there too, and only the new bytes are
//! compared.

use crate::scan::Scanner;

/// Up to this length, comparing inline is quicker than the cache or a call.
const SHORT: usize = 64;
const SLOTS: usize = 16;

/// Compares a text with itself, and remembers the long matches.
pub(super) struct MatchCache<'a> {
    scanner: Scanner,
    bytes: &'a [u8],
    /// The last long match with each of `SLOTS` right-hand positions.
    slots: [Match; SLOTS],
    /// The number of bytes that long comparisons have read, which counts towards the work limit.
    pub compared: usize,
}

/// The `length` bytes from `left` equal those from `right`. They have this `period`, or 0 if none is
/// known.
#[derive(Clone, Copy, Default)]
struct Match {
    left: usize,
    right: usize,
    length: usize,
    period: usize,
}

impl<'a> MatchCache<'a> {
    pub fn new(scanner: Scanner, bytes: &'a [u8]) -> Self {
        Self { scanner, bytes, slots: Default::default(), compared: 0 }
    }

    /// The length of the common prefix of the positions `left` and `right`, up to `most`.
    #[inline(always)]
    pub fn common_prefix(&mut self, left: usize, right: usize, most: usize) -> usize {
        let (slot, last) = (right % SLOTS, self.slots[right % SLOTS]);
        if last.right == right && (left + 1..=left + last.length).contains(&last.left) {
            let period = last.left - left;
            // The last match moves to `left` if the text there repeats it. If the match is known to
            // have this period, one period is enough to check.
            let unchecked = if period == last.period { period } else { last.length };
            if self.compare(left, last.left, unchecked) == unchecked {
                let known = last.length.min(most);
                let common = known + self.compare(left + known, right + known, most - known);
                self.slots[slot] =
                    Match { left, right, length: common.min(known + period), period };
                return common;
            }
        }
        let common = self.compare(left, right, most);
        if common >= SHORT {
            self.slots[slot] = Match { left, right, length: common, period: 0 };
        }
        common
    }

    /// Like [`Self::common_prefix`], by reading the text.
    #[inline(always)]
    fn compare(&mut self, left: usize, right: usize, most: usize) -> usize {
        let mut common = 0;
        while common < SHORT
            && let Some(&theirs) = self.bytes[right + common..].first_chunk()
            && let Some(&ours) = self.bytes[left + common..].first_chunk()
        {
            let difference = u64::from_le_bytes(ours) ^ u64::from_le_bytes(theirs);
            if difference != 0 || most <= common + 8 {
                return most.min(common + difference.trailing_zeros() as usize / 8);
            }
            common += 8;
        }
        self.compare_long(left, right, most)
    }

    #[inline(never)]
    fn compare_long(&mut self, left: usize, right: usize, most: usize) -> usize {
        let common =
            self.scanner.common_prefix(&self.bytes[left..][..most], &self.bytes[right..][..most]);
        self.compared += common;
        common
    }
}
