//! Backward search: from the rows that begin with a pattern's last byte to the rows that begin with the
//! whole pattern.
//!
//! Nearly always the rows are one range, and a batch of patterns step together so that their cache
//! misses overlap. A range that holds a *first row*, where a factor starts, needs the corrections of
//! corrections.rs. Its pattern then steps alone, until its rows are again one range without a first row.

use super::corrections::normalize;
use super::occurrences::Pattern;
use super::run_length::MapSearch;
use super::{Body, Index};
use crate::rank::{BATCH, RankQuery, last_to_first};
use crate::{Error, Order};

/// The most boundaries that the corrected steps of one pattern may map: about a minute's work.
const MOST_WORK: usize = if cfg!(test) { 1000 } else { 1 << 30 };

struct Search<'p> {
    pattern: usize,
    /// The prefix of the pattern that has yet to be matched.
    rest: &'p [u8],
    rows: [usize; 2],
    /// The boundaries mapped so far, to be held against `MOST_WORK`.
    work: usize,
}

/// Space that is reused from one pattern to the next.
#[derive(Default)]
struct Buffers {
    /// The rows and the queries of `step_alone`.
    boundaries: Vec<usize>,
    queries: Vec<RankQuery>,
    /// The rank queries of a run-length index, while they are under way.
    in_maps: Vec<MapSearch>,
}

impl Index<'_> {
    /// Calls `found` with the number of each pattern and the boundaries of its rows. The patterns finish
    /// in any order.
    pub(super) fn search(
        &self,
        patterns: &[Pattern],
        mut found: impl FnMut(usize, &[usize]),
    ) -> Result<(), Error> {
        // A run-length index does its own prefetching.
        let digits = match &self.body {
            Body::Ordinary(body) => Some(body.column.digits()),
            Body::RunLength(_) => None,
        };
        let is_linear = !self.options.kind.is_circular();
        let mut waiting = patterns.iter().enumerate();
        let mut searches = Vec::with_capacity(BATCH.min(patterns.len()));
        let mut buffers = Buffers::default();
        let mut queries = [RankQuery { byte: 0, places: [0; 2] }; BATCH];
        // The searches before this index have an answered query. The others have just begun.
        let mut stepped = 0;
        loop {
            while searches.len() < BATCH
                && let Some((pattern, bytes)) = waiting.next()
            {
                let Some((&last, rest)) = bytes.split_last() else {
                    return Err(Error::Invalid("the pattern is empty"));
                };
                let bucket = &self.buckets[usize::from(last)];
                searches.push(Search { pattern, rest, rows: [bucket.start, bucket.end], work: 0 });
            }
            if searches.is_empty() {
                return Ok(());
            }
            // Go from the back, so that `swap_remove` moves only a search that has had its turn.
            for index in (0..searches.len()).rev() {
                let search = &mut searches[index];
                if index < stepped {
                    search.rows = self.rows_after(queries[index]);
                }
                let [start, end] = search.rows;
                let mut boundaries = &search.rows[..];
                let goes_on = start < end && !search.rest.is_empty();
                if is_linear && goes_on && self.first_rows.any_in(start..end) {
                    self.step_alone(search, &mut buffers)?;
                    boundaries = &buffers.boundaries;
                }
                match (boundaries, search.rest) {
                    (&[start, end], [rest @ .., byte]) if start < end => {
                        if let Some(digits) = &digits {
                            digits.prefetch(start);
                            digits.prefetch(end);
                        }
                        queries[index] = RankQuery { byte: *byte, places: [start, end] };
                        search.rest = rest;
                    }
                    _ => {
                        found(search.pattern, boundaries);
                        searches.swap_remove(index);
                        queries[index] = queries[searches.len()];
                    }
                }
            }
            stepped = searches.len();
            self.rank_all(&mut queries[..stepped], &mut buffers.in_maps);
        }
    }

    /// Steps with corrections until the search ends or its rows are one range that needs none. Leaves
    /// the boundaries of the rows in the `buffers`.
    #[inline(never)]
    fn step_alone(&self, search: &mut Search, buffers: &mut Buffers) -> Result<(), Error> {
        let Buffers { boundaries, queries, in_maps } = buffers;
        search.rows[..].clone_into(boundaries);
        while let [rest @ .., byte] = search.rest {
            match boundaries[..] {
                [] => break,
                [start, end] if !self.first_rows.any_in(start..end) => break,
                _ => self.first_rows.correct(boundaries),
            }
            search.work += boundaries.len();
            if search.work > MOST_WORK {
                return Err(Error::TooLarge(
                    "the pattern crosses so many factors that the search would take minutes; use a shorter one, or an index that is not bijective",
                ));
            }
            let query = |&places| RankQuery { byte: *byte, places };
            queries.extend(boundaries.as_chunks().0.iter().map(query));
            queries.chunks_mut(BATCH).for_each(|batch| self.rank_all(batch, in_maps));
            if self.options.order == Order::Alternating {
                queries.reverse();
            }
            boundaries.clear();
            boundaries.extend(queries.drain(..).flat_map(|query| self.rows_after(query)));
            normalize(boundaries);
            search.rest = rest;
        }
        Ok(())
    }

    /// Answers up to [`BATCH`] queries, in place.
    fn rank_all(&self, queries: &mut [RankQuery], in_maps: &mut Vec<MapSearch>) {
        match &self.body {
            Body::Ordinary(body) => body.column.rank_all(queries),
            Body::RunLength(body) => body.rank_all(queries, in_maps),
        }
    }

    /// The range of rows that an answered `query` leads to by the LF mapping.
    #[inline(always)]
    fn rows_after(&self, query: RankQuery) -> [usize; 2] {
        let bucket = &self.buckets[usize::from(query.byte)];
        let [start, end] = query.places.map(|rank| rank.min(bucket.end - bucket.start));
        let rows = last_to_first(self.options.order, bucket, start..end);
        [rows.start, rows.end]
    }
}

#[test]
fn a_pattern_with_too_many_corrections_is_refused() {
    let kind = super::large_tests::sampled(crate::bwt::Form::Bijective, 32);
    let index = Index::new(Order::Alternating, kind, &[7; 2000]).unwrap();
    assert!(matches!(index.count(&[7; 1000]), Err(Error::TooLarge(_))));
    assert_eq!(index.count(&[7; 10]), Ok(1991));
}
