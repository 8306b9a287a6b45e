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

use std::hint::select_unpredictable;
use std::ops::Range;

use super::{LOOKAHEAD, PositionSet};
use crate::Error;
use crate::bwt::letter::Letter;
use crate::memory::Array;
use crate::prefetch::prefetch;

/// The induced sort of the rotations of some words, at one level of the recursion.
pub(super) struct InducedSort<'a, T> {
    symbols: &'a [T],
    starts: &'a PositionSet,
    has_dense_starts: bool,
    /// The LMS positions, and the starts of the words of one symbol.
    boundaries: PositionSet,
    alphabet_size: usize,
}

/// Marks an entry whose predecessor is S.
const AFTER_S: u32 = 1 << 31;
const EMPTY: u32 = AFTER_S - 1;
/// The entries in a cache line. A pass fills thousands of buckets at once, which is too many for the CPU's own
/// prefetcher, so it prefetches the next line of each.
const LINE: usize = 16;

/// The output of an induced sort: the value that each row holds after the L pass and the S pass.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The LMS positions, ordered by their substrings only. The other rows hold no position.
    Substrings,
    /// The position at which the row's rotation starts.
    Positions,
    /// The last symbol of the row's rotation. The passes read that symbol anyway, so it costs no cache miss.
    LastSymbols,
}

impl Goal {
    /// The entry of a row whose `position` has induced its predecessor, which has this `symbol`.
    #[inline(always)]
    fn finished(self, position: u32, symbol: impl Letter) -> u32 {
        match self {
            Self::Substrings => EMPTY,
            Self::Positions => position,
            Self::LastSymbols => symbol.into(),
        }
    }
}

impl<'a, T: Letter> InducedSort<'a, T> {
    /// Prepares to sort the rotations of the Lyndon words that begin at `starts`. The words need not be sorted or distinct.
    /// All `symbols` are below `sigma`.
    pub fn new(symbols: &'a [T], starts: &'a PositionSet, sigma: usize) -> Result<Self, Error> {
        let (boundaries, has_dense_starts) = (boundaries(symbols, starts)?, starts.is_dense());
        Ok(Self { symbols, starts, has_dense_starts, boundaries, alphabet_size: sigma.max(1) })
    }

    /// Sorts the rotations, and returns what the `goal` asks of each row. Equal rotations go by position.
    pub fn rows(&self, goal: Goal) -> Result<Array<u32>, Error> {
        let mut sorted = Array::zeroed(self.symbols.len())?;
        self.sort(goal, &mut sorted).map(|()| sorted)
    }

    /// The rows for [`Goal::Positions`]. Also fills `bwt`, which may be empty, with the `byte` of each row's last symbol.
    pub fn positions(&self, bwt: &mut [u8], byte: impl Fn(T) -> u8) -> Result<Array<u32>, Error> {
        let rows = self.rows(Goal::Positions)?;
        let positions = &*rows;
        for (index, (slot, &position)) in bwt.iter_mut().zip(positions).enumerate() {
            self.prefetch(positions.get(index + LOOKAHEAD).map_or(0, |&ahead| ahead as usize));
            *slot = byte(self.symbol_before(position as usize));
        }
        Ok(rows)
    }

    /// Prefetches the symbol at `position`, and the bit that says whether a word starts there.
    #[inline(always)]
    fn prefetch(&self, position: usize) {
        prefetch(self.symbols, position);
        if self.has_dense_starts {
            self.starts.prefetch(position);
        }
    }

    #[inline(always)]
    fn symbol_before(&self, position: usize) -> T {
        self.symbols[self.starts.after_predecessor(position) - 1]
    }

    /// Sorts all rotations by their infinite repetitions, and fills `sorted` with what the `goal` asks for.
    /// Equal rotations go by position: they end up as words of one symbol, and inducing keeps their order.
    fn sort(&self, goal: Goal, sorted: &mut [u32]) -> Result<(), Error> {
        let mut buckets = Buckets::new(self.symbols, self.alphabet_size)?;
        let lms_count = self.sort_substrings(&mut buckets, sorted);
        // Large tables would break the memory bound if they stayed during the recursion.
        let buckets = Some(buckets).filter(|_| self.alphabet_size <= 1 << 16);
        let (lms, scratch) = sorted.split_at_mut(lms_count);
        self.sort_lms_positions(lms, scratch)?;
        scratch.fill(EMPTY);

        let mut buckets =
            buckets.map_or_else(|| Buckets::new(self.symbols, self.alphabet_size), Ok)?;
        let tails = buckets.tails();
        for index in (0..lms_count).rev() {
            self.prefetch(sorted[index.saturating_sub(LOOKAHEAD)] as usize);
            let position = std::mem::replace(&mut sorted[index], EMPTY) as usize;
            self.seed(position, tails, sorted);
        }
        let heads = buckets.heads();
        self.induce_l(goal, heads, sorted);
        for lone in self.starts.ranges().filter(|word| word.len() == 1) {
            let head = &mut heads[self.symbols[lone.start].index()];
            sorted[*head as usize] = goal.finished(lone.start as u32, self.symbols[lone.start]);
            *head += 1;
        }
        self.induce_s(goal, buckets.tails(), sorted);
        Ok(())
    }

    /// The substrings that start at LMS positions: all but the words of one symbol.
    #[inline(always)]
    fn lms_substrings(&self) -> impl Iterator<Item = Range<usize>> {
        self.boundaries.ranges().filter(|substring| substring.len() > 1)
    }

    /// Moves the LMS positions to the front, ordered by their substrings, and returns how many there are.
    fn sort_substrings(&self, buckets: &mut Buckets<T>, sorted: &mut [u32]) -> usize {
        sorted.fill(EMPTY);
        let tails = buckets.tails();
        self.lms_substrings().for_each(|substring| self.seed(substring.start, tails, sorted));
        self.induce_l(Goal::Substrings, buckets.heads(), sorted);
        self.induce_s(Goal::Substrings, buckets.tails(), sorted);
        let mut count = 0;
        for index in 0..sorted.len() {
            let entry = sorted[index];
            sorted[count] = entry;
            count += usize::from(entry < EMPTY);
        }
        count
    }

    /// Refines the order of `lms` from substrings to rotations. No two LMS positions are adjacent, so
    /// each has a slot of its own at `scratch[position / 2]`.
    fn sort_lms_positions(&self, lms: &mut [u32], scratch: &mut [u32]) -> Result<(), Error> {
        self.lms_substrings()
            .for_each(|substring| scratch[substring.start / 2] = substring.len() as u32);
        let mut name_count = 0;
        let mut previous: &[T] = &[];
        for (index, &position) in lms.iter().enumerate() {
            let ahead = lms.get(index + LOOKAHEAD).map_or(0, |&ahead| ahead as usize);
            prefetch(self.symbols, ahead);
            prefetch(scratch, ahead / 2);
            let slot = &mut scratch[position as usize / 2];
            let substring = &self.symbols[position as usize..][..*slot as usize];
            let differs = || substring.iter().zip(previous).any(|(a, b)| a != b);
            name_count += u32::from(substring.len() != previous.len() || differs());
            *slot = name_count - 1;
            previous = substring;
        }
        if name_count as usize == lms.len() {
            return Ok(());
        }

        let mut starts = PositionSet::new(lms.len())?;
        for (index, substring) in self.lms_substrings().enumerate() {
            scratch[index] = scratch[substring.start / 2];
            if self.starts.contains(substring.start) {
                starts.insert(index);
            }
        }
        InducedSort::new(&scratch[..lms.len()], &starts, name_count as usize)?
            .sort(Goal::Positions, lms)?;
        for (slot, substring) in scratch.iter_mut().zip(self.lms_substrings()) {
            *slot = substring.start as u32;
        }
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
            self.prefetch_for::<false>(sorted, heads, index);
            let entry = sorted[index];
            if entry < EMPTY {
                let position = entry as usize - 1;
                let symbol = self.symbols[position];
                sorted[index] = goal.finished(entry, symbol);
                let mark = if self.symbols[position - 1] < symbol { AFTER_S } else { 0 };
                let head = &mut heads[symbol.index()];
                sorted[*head as usize] = position as u32 | mark;
                prefetch(sorted, *head as usize + LINE);
                *head += 1;
            }
        }
    }

    fn induce_s(&self, goal: Goal, tails: &mut [u32], sorted: &mut [u32]) {
        for index in (0..sorted.len()).rev() {
            self.prefetch_for::<true>(sorted, tails, index);
            let entry = sorted[index];
            if entry >= AFTER_S {
                let position = (entry - AFTER_S) as usize - 1;
                let symbol = self.symbols[position];
                sorted[index] = goal.finished(entry - AFTER_S, symbol);
                // A start is LMS: the last symbol of a Lyndon word is greater than its first.
                let before = self.symbol_before(position);
                let lms_entry =
                    if goal == Goal::LastSymbols { before.into() } else { position as u32 };
                let tail = &mut tails[symbol.index()];
                *tail -= 1;
                sorted[*tail as usize] =
                    select_unpredictable(before <= symbol, position as u32 | AFTER_S, lms_entry);
                prefetch(sorted, (*tail as usize).wrapping_sub(LINE));
            }
        }
    }

    /// Prefetches for the entries that the S pass, or else the L pass, reaches after `row`. An entry points to a symbol, and the
    /// symbol to a bucket, and both loads are likely cache misses.
    #[inline(always)]
    fn prefetch_for<const IS_S: bool>(&self, sorted: &[u32], cursors: &[u32], row: usize) {
        let ahead = |distance| if IS_S { row.wrapping_sub(distance) } else { row + distance };
        let position_at = |distance| {
            let entry = sorted.get(ahead(distance)).copied().unwrap_or(EMPTY);
            let induces = if IS_S { entry >= AFTER_S } else { entry < EMPTY };
            select_unpredictable(induces, (entry & !AFTER_S).wrapping_sub(1), 0) as usize
        };
        prefetch(sorted, ahead(8 * LOOKAHEAD));
        prefetch(self.symbols, position_at(2 * LOOKAHEAD));
        if size_of::<T>() == 4 && self.alphabet_size > 1 << 16 {
            let symbol = self.symbols.get(position_at(LOOKAHEAD));
            prefetch(cursors, symbol.map_or(0, |symbol| symbol.index()));
        }
        if IS_S && self.has_dense_starts {
            self.starts.prefetch(position_at(2 * LOOKAHEAD));
        }
    }
}

/// The LMS positions of the words of `symbols`, and all their `starts`.
fn boundaries<T: Letter>(symbols: &[T], starts: &PositionSet) -> Result<PositionSet, Error> {
    let mut boundaries = PositionSet::new(symbols.len())?;
    // From the right, 64 positions at a time. The last position of a word is never S.
    let (mut next_is_s, mut next_is_start) = (false, false);
    for index in (0..symbols.len().div_ceil(64)).rev() {
        let starts = starts.bits_at(index);
        let ends = starts >> 1 | u64::from(next_is_start) << 63;
        let chunk = &symbols[64 * index..];
        let [less, at_most] = [bits_where(chunk, T::lt), bits_where(chunk, T::le)]
            .map(|bits| (bits & !ends).reverse_bits());
        // S spreads leftwards over equal symbols, as a carry does in a sum.
        let carries = at_most.wrapping_add(less).wrapping_add(next_is_s.into()) ^ at_most ^ less;
        let s_types = (less | at_most & carries).reverse_bits();
        let next_chunk_begins_with_s = next_is_s;
        (next_is_s, next_is_start) = (s_types & 1 == 1, starts & 1 == 1);
        boundaries.insert_bits(index, starts | s_types & !(s_types << 1 | 1));
        if next_chunk_begins_with_s && s_types >> 63 == 0 {
            boundaries.insert(64 * (index + 1));
        }
    }
    Ok(boundaries)
}

/// A bit for each of the first 64 `symbols`, which says whether it `relates` to the next symbol.
#[inline(always)]
fn bits_where<T>(symbols: &[T], relates: impl Fn(&T, &T) -> bool) -> u64 {
    let mut flags = [0; 64];
    for (flag, (symbol, next)) in flags.iter_mut().zip(symbols.iter().zip(&symbols[1..])) {
        *flag = relates(symbol, next).into();
    }
    // The product gathers the lowest bits of eight bytes in its highest byte.
    let gathered = |&eight| u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | gathered(eight))
}

/// For each symbol, its *bucket*: the range of rows whose rotations begin with it.
struct Buckets<'a, T> {
    symbols: &'a [T],
    cursors: Array<u32>,
    /// The size of each bucket. `None` if the alphabet is so large that this array would break the memory
    /// bound. The symbols are then counted again for each pass.
    sizes: Option<Array<u32>>,
}

impl<'a, T: Letter> Buckets<'a, T> {
    fn new(symbols: &'a [T], alphabet_size: usize) -> Result<Self, Error> {
        let mut sizes = None;
        if alphabet_size <= symbols.len() / 2 {
            count(symbols, sizes.insert(Array::zeroed(alphabet_size)?));
        }
        Ok(Self { symbols, cursors: Array::zeroed(alphabet_size)?, sizes })
    }

    /// Where each bucket starts.
    fn heads(&mut self) -> &mut [u32] {
        let tails = self.tails();
        tails.rotate_right(1);
        tails[0] = 0;
        tails
    }

    /// Where each bucket ends.
    fn tails(&mut self) -> &mut [u32] {
        match &self.sizes {
            Some(sizes) => self.cursors.copy_from_slice(sizes),
            None => count(self.symbols, &mut self.cursors),
        }
        let mut total = 0;
        for cursor in self.cursors.iter_mut() {
            total += *cursor;
            *cursor = total;
        }
        &mut self.cursors
    }
}

fn count<T: Letter>(symbols: &[T], sizes: &mut [u32]) {
    sizes.fill(0);
    symbols.iter().for_each(|symbol| sizes[symbol.index()] += 1);
}
