//! Finds the factors of more than 16 bytes, one at a time from right to left.
//!
//! The entries to the right of a position are known already. So its factor grows by *hops*: it takes
//! in the whole factor that follows it, for as long as that one is greater.
//!
//! A hop compares two factors, not two suffixes. The comparison ends with the shorter factor, whose
//! end counts as the least symbol. So a power, whose suffixes have long common prefixes, costs no more
//! than other text.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::matches::MatchCache;
use crate::scan::{Scanner, key, order};

/// The work that one hop counts as, in bytes compared.
const HOP: usize = 8;

/// The positions of one block, which stops before `end`, whose entries are only lower bounds so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Unfinished {
    pub end: usize,
    /// Bit `i` stands for the position `end - 1 - i`.
    pub bits: u64,
}

pub(super) struct LongFactors<'a, const ALTERNATING: bool> {
    /// The text from the first entry to its very end. `lengths` may stop sooner, with its stretch.
    bytes: &'a [u8],
    pub lengths: &'a mut [u32],
    /// No entry from here on is known, so a factor that gets this far stays unfinished. Setting it to
    /// 0 stops all hops, once the work limit is reached.
    frontier: usize,
    /// The factor that grew last.
    previous: Range<usize>,
    matches: MatchCache<'a>,
    hops: usize,
    /// The work limit, in bytes compared.
    most_work: usize,
}

impl<'a, const ALTERNATING: bool> LongFactors<'a, ALTERNATING> {
    /// `work` is the work limit for each entry of `lengths`, in bytes compared.
    pub fn new(scanner: Scanner, bytes: &'a [u8], lengths: &'a mut [u32], work: usize) -> Self {
        Self {
            bytes,
            frontier: if lengths.len() < bytes.len() { lengths.len() } else { usize::MAX },
            previous: usize::MAX..usize::MAX,
            matches: MatchCache::new(scanner, bytes),
            hops: 0,
            most_work: lengths.len().saturating_mul(work),
            lengths,
        }
    }

    /// Extends the factors of `blocks`, which go from right to left, and clears the bit of each
    /// position whose entry becomes final.
    #[inline(never)]
    pub fn finish(&mut self, blocks: &mut [Unfinished]) {
        let mut previous = self.previous.clone();
        for block in blocks {
            let ends_alike = self.ends_alike(*block, &previous);
            let mut bits = std::mem::take(&mut block.bits);
            while bits != 0 {
                let bit = bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let start = block.end - 1 - bit;
                let end = start + self.lengths[start] as usize;
                // Factors nest: a factor that contains the start of the previous one contains all of
                // it.
                let end = select_unpredictable(previous.start < end, previous.end, end);
                previous = start..if ends_alike { end } else { self.final_end(start, end) };
                self.lengths[start] = previous.len() as u32;
                if previous.end >= self.frontier {
                    block.bits |= 1 << bit;
                }
            }
            if HOP * self.hops + self.matches.compared > self.most_work {
                self.frontier = 0;
            }
        }
        self.previous = previous;
    }

    /// Whether a block is crowded with long factors that all end where the `previous` one does, as in
    /// a long run. Each of them contains the next, so only the leftmost needs a test.
    #[inline(always)]
    fn ends_alike(&mut self, block: Unfinished, previous: &Range<usize>) -> bool {
        let Unfinished { end, bits } = block;
        let is_crowded = (bits | bits << 1 | 1) == u64::MAX && previous.start <= end + 1;
        is_crowded && self.final_end(end - 1 - bits.ilog2() as usize, previous.end) == previous.end
    }

    /// Hops on from `end` to the end of the factor at `start`, or to the frontier.
    #[inline(always)]
    fn final_end(&mut self, start: usize, mut end: usize) -> usize {
        while end < self.frontier
            && let Some(&next_length) = self.lengths.get(end)
            && self.takes_in(start, end, next_length as usize)
        {
            end += next_length as usize;
            self.hops += 1;
        }
        end
    }

    /// Whether the factor `start..end` is below the next factor, and so takes it in.
    #[inline(always)]
    fn takes_in(&mut self, start: usize, end: usize, next_length: usize) -> bool {
        // This factor has more than 16 bytes. If the suffix at `end` differs from it within eight
        // bytes, the factor does not repeat there, and those bytes decide.
        if let Some(&next) = self.bytes[end..].first_chunk()
            && let Some(&own) = self.bytes[start..].first_chunk()
            && own != next
        {
            let key = |bytes| key::<ALTERNATING>(u64::from_le_bytes(bytes));
            return key(own) < key(next);
        }
        let length = end - start;
        let shorter = length.min(next_length);
        let common = self.matches.common_prefix(start, end, shorter);
        if common < shorter {
            let bytes = self.bytes[start + common].cmp(&self.bytes[end + common]);
            return order::<ALTERNATING>().at(common, bytes).is_lt();
        }
        if next_length <= length && end + next_length >= self.frontier {
            // The next factor may be unfinished, and then this factor must wait for it.
            self.frontier = end;
            return false;
        }
        order::<ALTERNATING>().at(shorter, length.cmp(&next_length)).is_lt()
    }
}
