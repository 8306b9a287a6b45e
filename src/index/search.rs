//! Backward search: from the rows that begin with the end of a pattern to those that begin with all of it.
//!
//! Nearly always the rows are one range, and many patterns step together. A pattern whose range
//! holds a first row steps alone, with its corrections, until it has one range without any again.

use super::corrections::normalize;
use super::{Error, Index, Topology};
use crate::Order;
use crate::rank::{BATCH, RankQuery, last_to_first};

/// How many boundaries the corrected steps of one pattern may map: about a minute's worth.
const MOST_WORK: usize = if cfg!(test) { 1000 } else { 1 << 30 };

struct Search<'p> {
    pattern: usize,
    /// What has yet to be matched.
    rest: &'p [u8],
    rows: [usize; 2],
    work: usize,
}

/// The memory for stepping alone, which serves one pattern after another.
#[derive(Default)]
struct CorrectionBuffers {
    boundaries: Vec<usize>,
    queries: Vec<RankQuery>,
}

impl Index<'_> {
    /// Tells `found` each pattern's number and the boundaries of its rows, in any order.
    pub(super) fn search<P: AsRef<[u8]>>(
        &self,
        patterns: &[P],
        mut found: impl FnMut(usize, Result<&[usize], Error>),
    ) {
        let digits = self.column.digits();
        let is_linear = self.options.topology == Topology::Linear;
        let mut waiting = patterns.iter().enumerate();
        let mut searches = Vec::with_capacity(BATCH.min(patterns.len()));
        let mut buffers = CorrectionBuffers::default();
        let mut queries = [RankQuery { byte: 0, places: [0; 2] }; BATCH];
        // The searches up to here have a query that has been answered.
        let mut stepped = 0;
        loop {
            while searches.len() < BATCH
                && let Some((pattern, bytes)) = waiting.next()
            {
                match bytes.as_ref().split_last() {
                    Some((&last, rest)) => {
                        let bucket = &self.buckets[usize::from(last)];
                        searches.push(Search {
                            pattern,
                            rest,
                            rows: [bucket.start, bucket.end],
                            work: 0,
                        });
                    }
                    None => found(pattern, Err(Error::EmptyPattern)),
                }
            }
            if searches.is_empty() {
                return;
            }
            // From the back, so that the search that fills a gap has had its turn.
            for index in (0..searches.len()).rev() {
                let search = &mut searches[index];
                if index < stepped {
                    search.rows = self.rows_after(queries[index]);
                }
                let [start, end] = search.rows;
                let mut outcome = Ok(&search.rows[..]);
                if is_linear
                    && start < end
                    && !search.rest.is_empty()
                    && self.first_rows.any_in(start..end)
                {
                    outcome = self.step_alone(search, &mut buffers);
                }
                match (outcome, search.rest) {
                    (Ok(&[start, end]), [rest @ .., byte]) if start < end => {
                        digits.prefetch(start);
                        digits.prefetch(end);
                        queries[index] = RankQuery { byte: *byte, places: [start, end] };
                        search.rest = rest;
                    }
                    _ => {
                        found(search.pattern, outcome);
                        searches.swap_remove(index);
                        queries[index] = queries[searches.len()];
                    }
                }
            }
            stepped = searches.len();
            self.column.rank_all(&mut queries[..stepped]);
        }
    }

    /// Returns the boundaries of the final rows, or of one range that needs no correction.
    #[inline(never)]
    fn step_alone<'b>(
        &self,
        search: &mut Search,
        CorrectionBuffers { boundaries, queries }: &'b mut CorrectionBuffers,
    ) -> Result<&'b [usize], Error> {
        search.rows[..].clone_into(boundaries);
        while let [rest @ .., byte] = search.rest {
            match boundaries[..] {
                [] => break,
                [start, end] if !self.first_rows.any_in(start..end) => break,
                _ => self.first_rows.correct(boundaries),
            }
            search.work += boundaries.len();
            if search.work > MOST_WORK {
                return Err(Error::TooManyCorrections);
            }
            let ranges = boundaries.as_chunks::<2>().0.iter();
            queries.extend(
                ranges.map(|&[start, end]| RankQuery { byte: *byte, places: [start, end] }),
            );
            queries.chunks_mut(BATCH).for_each(|batch| self.column.rank_all(batch));
            if self.options.order == Order::Alternating {
                queries.reverse();
            }
            boundaries.clear();
            boundaries.extend(queries.drain(..).flat_map(|query| self.rows_after(query)));
            normalize(boundaries);
            search.rest = rest;
        }
        Ok(boundaries)
    }

    /// The range that a step leads to.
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
    use super::{Form, Options};
    let index = Index::new(&[7; 2000], Options::new(Order::Alternating, Form::Bijective)).unwrap();
    let counts = index.count_many(&[&[7; 1000][..], &[7; 10]]);
    assert_eq!(counts, [Err(Error::TooManyCorrections), Ok(1991)]);
}
