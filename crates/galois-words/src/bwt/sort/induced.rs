//! Induced sorting (SA-IS) of the rotations of many cyclic words at once, after Bannai,
//! Kärkkäinen, Köppl and Piątkowski (CPM 2021).
//!
//! A position is *S* if its rotation is smaller than the next position's, *L* if it is larger, and
//! *LMS* if it is S after an L. Once the LMS positions are in order, one pass upwards places every L
//! position and one downwards every S position. The same two passes order the *LMS substrings*, which
//! lie between LMS positions. Naming those substrings gives words of half the length at most, which are
//! sorted in turn.
//!
//! Each word is stored as its Lyndon rotation, so its start is LMS and its last position is L. Only the
//! step back from a start has to wrap around. A word of one symbol is neither L nor S, and belongs
//! between the two.

use std::ops::Range;

use super::buckets::Buckets;
use super::{LOOKAHEAD, PositionSet};
use crate::bwt::Error;
use crate::bwt::letter::Letter;
use crate::prefetch::prefetch;

/// Sorts the rotations of Lyndon words that lie end to end. The words need not be sorted or distinct.
pub(super) struct InducedSort<'a, T> {
    symbols: &'a [T],
    starts: &'a PositionSet,
    has_dense_starts: bool,
    alphabet_size: usize,
}

/// Marks an entry whose predecessor is S.
const AFTER_S: u32 = 1 << 31;
const EMPTY: u32 = AFTER_S - 1;

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    SortSubstrings,
    SortRotations,
}

impl<'a, T: Letter> InducedSort<'a, T> {
    pub fn new(symbols: &'a [T], starts: &'a PositionSet, alphabet_size: usize) -> Self {
        Self { symbols, has_dense_starts: starts.is_dense(), starts, alphabet_size }
    }

    /// Prefetches the symbol at `position`, and the bit that says whether a word starts there.
    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        prefetch(self.symbols, position);
        if self.has_dense_starts {
            self.starts.prefetch(position);
        }
    }

    #[inline(always)]
    pub fn symbol_before(&self, position: usize) -> T {
        self.symbols[self.starts.after_predecessor(position) - 1]
    }

    /// Fills `sorted` with all positions, in the order of their rotations' infinite repetitions.
    /// Equal rotations go by position: they end up as words of one symbol, and inducing keeps their order.
    pub fn sort(&self, sorted: &mut [u32]) -> Result<(), Error> {
        let boundaries = self.lms_positions_and_starts()?;
        let lms_count = self.sort_substrings(&boundaries, sorted)?;
        let (lms, scratch) = sorted.split_at_mut(lms_count);
        self.sort_lms_positions(&boundaries, lms, scratch)?;
        scratch.fill(EMPTY);

        let mut buckets = Buckets::new(self.symbols, self.alphabet_size)?;
        let tails = buckets.tails();
        for index in (0..lms_count).rev() {
            self.prefetch(sorted[index.saturating_sub(LOOKAHEAD)] as usize);
            let position = std::mem::replace(&mut sorted[index], EMPTY) as usize;
            self.seed(position, tails, sorted);
        }
        let heads = buckets.heads();
        self.induce_l(Goal::SortRotations, heads, sorted);
        for lone in self.starts.ranges().filter(|word| word.len() == 1) {
            let head = &mut heads[self.symbols[lone.start].index()];
            sorted[*head as usize] = lone.start as u32;
            *head += 1;
        }
        self.induce_s(buckets.tails(), sorted);
        sorted.iter_mut().for_each(|entry| *entry &= !AFTER_S);
        Ok(())
    }

    fn lms_positions_and_starts(&self) -> Result<PositionSet, Error> {
        let mut boundaries = PositionSet::new(self.symbols.len())?;
        // From the right, without a branch per symbol. The last position of a word is never S.
        let (mut next_symbol, mut next_is_s, mut next_is_start) = (0, false, false);
        for (index, chunk) in self.symbols.chunks(64).enumerate().rev() {
            let starts = self.starts.bits_at(index);
            let ends = starts >> 1 | u64::from(next_is_start) << 63;
            let next_chunk_begins_with_s = next_is_s;
            let mut s_types = 0;
            for (bit, symbol) in chunk.iter().enumerate().rev() {
                next_is_s = (symbol.index() < next_symbol + usize::from(next_is_s))
                    & (ends >> bit & 1 == 0);
                next_symbol = symbol.index();
                s_types = s_types << 1 | u64::from(next_is_s);
            }
            next_is_start = starts & 1 == 1;
            boundaries.insert_bits(index, starts | s_types & !(s_types << 1 | 1));
            if next_chunk_begins_with_s && s_types >> 63 == 0 {
                boundaries.insert(64 * (index + 1));
            }
        }
        Ok(boundaries)
    }

    /// Moves the LMS positions to the front, ordered by their substrings, and returns how many there are.
    fn sort_substrings(
        &self,
        boundaries: &PositionSet,
        sorted: &mut [u32],
    ) -> Result<usize, Error> {
        sorted.fill(EMPTY);
        let mut buckets = Buckets::new(self.symbols, self.alphabet_size)?;
        let tails = buckets.tails();
        lms_substrings(boundaries).for_each(|substring| self.seed(substring.start, tails, sorted));
        self.induce_l(Goal::SortSubstrings, buckets.heads(), sorted);
        self.induce_s(buckets.tails(), sorted);
        let mut count = 0;
        for index in 0..sorted.len() {
            let entry = sorted[index];
            sorted[count] = entry;
            count += usize::from(entry < EMPTY);
        }
        Ok(count)
    }

    /// Refines the order of `lms` from substrings to rotations. No two LMS positions are adjacent, so
    /// each has a slot of its own at `scratch[position / 2]`.
    fn sort_lms_positions(
        &self,
        boundaries: &PositionSet,
        lms: &mut [u32],
        scratch: &mut [u32],
    ) -> Result<(), Error> {
        lms_substrings(boundaries)
            .for_each(|substring| scratch[substring.start / 2] = substring.len() as u32);
        let mut name_count = 0;
        let mut previous: &[T] = &[];
        for (index, &position) in lms.iter().enumerate() {
            let ahead = lms.get(index + LOOKAHEAD).map_or(0, |&ahead| ahead as usize);
            prefetch(self.symbols, ahead);
            prefetch(scratch, ahead / 2);
            let slot = &mut scratch[position as usize / 2];
            let substring = &self.symbols[position as usize..][..*slot as usize];
            name_count += u32::from(
                substring.len() != previous.len()
                    || substring.iter().zip(previous).any(|(a, b)| a != b),
            );
            *slot = name_count - 1;
            previous = substring;
        }
        if name_count as usize == lms.len() {
            return Ok(());
        }

        let mut starts = PositionSet::new(lms.len())?;
        for (index, substring) in lms_substrings(boundaries).enumerate() {
            scratch[index] = scratch[substring.start / 2];
            if self.starts.contains(substring.start) {
                starts.insert(index);
            }
        }
        InducedSort::new(&scratch[..lms.len()], &starts, name_count as usize).sort(lms)?;
        scratch
            .iter_mut()
            .zip(lms_substrings(boundaries))
            .for_each(|(slot, substring)| *slot = substring.start as u32);
        lms.iter_mut().for_each(|entry| *entry = scratch[*entry as usize]);
        Ok(())
    }

    /// Puts an LMS position at the end of its bucket. The stored number is one past the position's
    /// cyclic predecessor, so that `induce_l` finds the predecessor by subtracting 1.
    #[inline(always)]
    fn seed(&self, position: usize, tails: &mut [u32], sorted: &mut [u32]) {
        let tail = &mut tails[self.symbols[position].index()];
        *tail -= 1;
        sorted[*tail as usize] = self.starts.after_predecessor(position) as u32;
    }

    fn induce_l(&self, goal: Goal, heads: &mut [u32], sorted: &mut [u32]) {
        for index in 0..sorted.len() {
            self.prefetch_for(sorted, heads, |distance| index + distance, |entry| entry < EMPTY);
            let entry = sorted[index];
            if entry < EMPTY {
                if goal == Goal::SortSubstrings {
                    sorted[index] = EMPTY;
                }
                let position = entry as usize - 1;
                let symbol = self.symbols[position];
                let mark = if self.symbols[position - 1] < symbol { AFTER_S } else { 0 };
                let head = &mut heads[symbol.index()];
                sorted[*head as usize] = position as u32 | mark;
                *head += 1;
            }
        }
    }

    fn induce_s(&self, tails: &mut [u32], sorted: &mut [u32]) {
        for index in (0..sorted.len()).rev() {
            let ahead = self.prefetch_for(
                sorted,
                tails,
                |distance| index.wrapping_sub(distance),
                |entry| entry >= AFTER_S,
            );
            if self.has_dense_starts {
                self.starts.prefetch(ahead);
            }
            let entry = sorted[index];
            if entry >= AFTER_S {
                let position = (entry - AFTER_S) as usize - 1;
                let symbol = self.symbols[position];
                let is_after_s =
                    !self.starts.contains(position) && self.symbols[position - 1] <= symbol;
                let tail = &mut tails[symbol.index()];
                *tail -= 1;
                sorted[*tail as usize] = position as u32 | if is_after_s { AFTER_S } else { 0 };
            }
        }
    }

    /// Prefetches for the entries ahead of a pass. An entry points to a symbol, and the symbol to a bucket,
    /// and both loads are likely cache misses. Returns the position of the prefetched symbol.
    #[inline(always)]
    fn prefetch_for(
        &self,
        sorted: &[u32],
        cursors: &[u32],
        ahead: impl Fn(usize) -> usize,
        induces: impl Fn(u32) -> bool,
    ) -> usize {
        let position_at = |distance| {
            let entry = sorted.get(ahead(distance)).copied().unwrap_or(EMPTY);
            std::hint::select_unpredictable(induces(entry), (entry & !AFTER_S).wrapping_sub(1), 0)
                as usize
        };
        prefetch(self.symbols, position_at(2 * LOOKAHEAD));
        if size_of::<T>() == 4 && self.alphabet_size > 1 << 16 {
            prefetch(
                cursors,
                self.symbols.get(position_at(LOOKAHEAD)).map_or(0, |symbol| symbol.index()),
            );
        }
        position_at(2 * LOOKAHEAD)
    }
}

/// The substrings that start at LMS positions: all but the words of one symbol.
#[inline(always)]
fn lms_substrings(boundaries: &PositionSet) -> impl Iterator<Item = Range<usize>> {
    boundaries.ranges().filter(|substring| substring.len() > 1)
}
