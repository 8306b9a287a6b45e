//! The queries: counting patterns, and locating them at once or a part at a time.
//!
//! `search.rs` finds the rows of a pattern. This file adds what an index of records needs: it normalizes the
//! patterns for FASTA, and drops the occurrences that span two records.

use std::collections::VecDeque;

use super::occurrences::{Occurrences, Pattern, Positions, ranges};
use super::{Body, Index, RecordKind};
use crate::Error;
use crate::memory::{extend_thriftily, reserved};

/// The most occurrences in a [`Part`].
const LARGEST_PART: usize = 1 << 14;
/// A sparsely sampled index has smaller parts, so that the walks of one part take about this many steps.
const STEPS_PER_PART: usize = 1 << 22;
/// Smaller parts would be slow, because many walks must step together to hide their cache misses.
const SMALLEST_PART: usize = 256;

/// The occurrences of some patterns, counted but not yet located. [`Index::find`] returns them.
///
/// This is an iterator over [parts](Part) of a few thousand occurrences, which can be located one after another
/// or on several threads. Together they hold the occurrences of the first pattern, then those of the second, and
/// so on. The occurrences of one pattern come in no particular order.
///
/// ```
/// use galois_words::Order;
/// use galois_words::index::{Index, Kind};
///
/// let index = Index::new(Order::Alternating, Kind::default(), b"banana")?;
/// let found = index.find(&["ban", "x", "nan"])?;
/// assert_eq!(found.counts, [1, 0, 1]);
/// let mut offsets = Vec::new();
/// for part in found {
///     offsets.extend(part.locate()?);
/// }
/// assert_eq!(offsets, [0, 2]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub struct Found<'a> {
    /// How often each pattern occurs.
    pub counts: Vec<usize>,
    index: &'a Index<'a>,
    waiting: VecDeque<Occurrences>,
}

/// Some of the occurrences that were [`Found`]: few enough to be located within a moment, in little memory.
pub struct Part<'a> {
    index: &'a Index<'a>,
    occurrences: Vec<Occurrences>,
}

impl<'a> Iterator for Found<'a> {
    type Item = Part<'a>;

    fn next(&mut self) -> Option<Part<'a>> {
        let longest_walk = self.index.longest_walk().max(1);
        let mut room = (STEPS_PER_PART / longest_walk).clamp(SMALLEST_PART, LARGEST_PART);
        let mut occurrences = Vec::new();
        while room > 0
            && let Some(mut next) = self.waiting.pop_front()
        {
            if next.count() > room {
                let taken = next.take(room);
                self.waiting.push_front(std::mem::replace(&mut next, taken));
            }
            room -= next.count();
            occurrences.push(next);
        }
        (!occurrences.is_empty()).then_some(Part { index: self.index, occurrences })
    }
}

impl Part<'_> {
    /// The offsets of the occurrences. A run-length index is fastest if the parts are located in about the order
    /// in which they came.
    pub fn locate(self) -> Result<Vec<usize>, Error> {
        Ok(self.index.positions(&self.occurrences)?.concat())
    }
}

impl Index<'_> {
    /// How often `pattern` occurs. Overlapping occurrences all count, and an empty pattern is an error.
    ///
    /// In an index of [FASTA](RecordKind::Fasta), every query first [normalizes](RecordKind::normalize) its
    /// patterns.
    pub fn count(&self, pattern: &[u8]) -> Result<usize, Error> {
        Ok(self.count_many(&[pattern])?[0])
    }

    /// How often each of the `patterns` occurs. This is several times as fast as calling [`Self::count`]
    /// for each, because the searches wait for their cache misses together.
    pub fn count_many(&self, patterns: &[impl AsRef<[u8]>]) -> Result<Vec<usize>, Error> {
        let (patterns, mut counts) = (self.normalized(patterns)?, vec![0; patterns.len()]);
        let row_count = |boundaries: &[usize]| ranges(boundaries).map(|rows| rows.len()).sum();
        self.search(&patterns, |pattern, boundaries| counts[pattern] = row_count(boundaries))?;
        for (count, pattern) in counts.iter_mut().zip(&patterns) {
            if self.may_span_records(pattern) {
                *count = self.locate_within_records(pattern, |_| Ok(()))?;
            }
        }
        Ok(counts)
    }

    /// The offsets at which `pattern` occurs, ascending. [`RecordTable::place`](super::RecordTable::place) turns
    /// an offset into a record. For many patterns, or many millions of occurrences, use [`Self::find`].
    pub fn locate(&self, pattern: &[u8]) -> Result<Vec<usize>, Error> {
        let all = Vec::from(self.find(&[pattern])?.waiting);
        let mut offsets = self.positions(&all)?.pop().unwrap_or_default();
        offsets.sort_unstable();
        Ok(offsets)
    }

    /// Counts each of the `patterns`, and lets the caller locate their occurrences a part at a time.
    pub fn find(&self, patterns: &[impl AsRef<[u8]>]) -> Result<Found<'_>, Error> {
        let patterns = self.normalized(patterns)?;
        let mut all = self.occurrences(&patterns)?;
        for (occurrences, pattern) in all.iter_mut().zip(&patterns) {
            if self.may_span_records(pattern) {
                let mut located = Vec::new();
                self.locate_within_records(pattern, |part| extend_thriftily(&mut located, part))?;
                *occurrences = Occurrences { located, ..Occurrences::default() };
            }
        }
        Ok(self.found(all))
    }

    fn found(&self, mut all: Vec<Occurrences>) -> Found<'_> {
        let counts = all.iter().map(Occurrences::count).collect();
        all.retain(|occurrences| occurrences.count() > 0);
        Found { counts, index: self, waiting: all.into() }
    }

    /// The patterns as the index compares them. Only a pattern that changes is copied.
    fn normalized<'p>(&self, patterns: &'p [impl AsRef<[u8]>]) -> Result<Vec<Pattern<'p>>, Error> {
        let is_fasta = self.records().is_some_and(|records| records.kind == RecordKind::Fasta);
        let mut normalized = reserved(patterns.len())?;
        for pattern in patterns.iter().map(AsRef::as_ref) {
            // Normalizing leaves capital letters as they are. The test has no early exit, so that it runs in vectors.
            if is_fasta && !pattern.iter().fold(true, |all, byte| all & byte.is_ascii_uppercase()) {
                let mut copy = reserved(pattern.len())?;
                copy.extend(RecordKind::Fasta.normalize(pattern));
                normalized.push(Pattern::Owned(copy));
            } else {
                normalized.push(Pattern::Borrowed(pattern));
            }
        }
        Ok(normalized)
    }

    /// The occurrences of each of the `patterns` in the joined text, including those that span records.
    pub(super) fn occurrences(&self, patterns: &[Pattern]) -> Result<Vec<Occurrences>, Error> {
        let mut all = vec![Occurrences::default(); patterns.len()];
        self.search(patterns, |index, boundaries| {
            // Most patterns have one range, and `extend` alone would allocate room for four.
            all[index].ranges.reserve_exact(ranges(boundaries).count());
            all[index].ranges.extend(ranges(boundaries));
        })?;
        if let Body::RunLength(body) = &self.body {
            body.add_toeholds(patterns, &mut all)?;
        }
        Ok(all)
    }

    /// The positions in each of `all`, in any order.
    pub(super) fn positions(&self, all: &[Occurrences]) -> Positions {
        let mut lists = match &self.body {
            Body::Ordinary(body) => self.locate_by_samples(body, all)?,
            Body::RunLength(body) => body.locate(all)?,
        };
        for (list, occurrences) in lists.iter_mut().zip(all) {
            extend_thriftily(list, &occurrences.located)?;
        }
        Ok(lists)
    }

    /// Whether the search may find `pattern` across a separator. A circular index holds no separators.
    fn may_span_records(&self, pattern: &[u8]) -> bool {
        self.records.as_ref().is_some_and(|records| pattern.contains(&records.kind.separator()))
            && !self.options.kind.is_circular()
    }

    /// Counts the occurrences that lie within one record, for a `pattern` that contains the separator. Only
    /// their positions tell them from the others, so they are located, and given to `take` a part at a time.
    fn locate_within_records(
        &self,
        pattern: &[u8],
        mut take: impl FnMut(&[usize]) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        // No line or sequence contains its separator.
        let named = self.records().filter(|records| records.kind == RecordKind::Named);
        let Some(records) = named else { return Ok(0) };
        let mut count = 0;
        for part in self.found(self.occurrences(&[pattern.into()])?) {
            let mut positions = part.locate()?;
            positions.retain(|&position| records.is_in_one_record(position, pattern.len()));
            count += positions.len();
            take(&positions)?;
        }
        Ok(count)
    }
}
