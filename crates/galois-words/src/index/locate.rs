//! Locating in an ordinary index: from a row to its position in the text, by LF steps back to a sampled row or to the start
//! of a factor.

use super::occurrences::{Occurrences, Positions};
use super::samples::Samples;
use super::{Index, Ordinary, circles, contradiction};
use crate::Error;
use crate::memory::reserved;
use crate::rank::{BATCH, RowQuery, last_to_first};

/// One row that is being located: the row reached so far, and the number of LF steps that led there.
struct Walk<'s> {
    row: usize,
    steps: usize,
    result: &'s mut usize,
}

impl Walk<'_> {
    /// Ends the walk at a row whose `position` is known.
    fn finish(self, position: usize, text_length: usize) -> Result<(), Error> {
        *self.result = position.saturating_add(self.steps);
        if *self.result < text_length { Ok(()) } else { Err(contradiction()) }
    }
}

impl Index<'_> {
    /// The positions in each of `all`, in any order.
    pub(super) fn locate_by_samples(&self, body: &Ordinary, all: &[Occurrences]) -> Positions {
        let rows_of = |occurrences: &Occurrences| {
            let mut rows = reserved(occurrences.count())?;
            occurrences.ranges.iter().for_each(|range| rows.extend(range.clone()));
            Ok(rows)
        };
        let mut lists = all.iter().map(rows_of).collect::<Positions>()?;
        self.rows_to_positions(body, &mut lists)?;
        if self.options.kind.is_circular() {
            let (table, width) = (&self.first_rows.factor_runs.table, self.options.width);
            lists.iter_mut().for_each(|list| circles::turn_back(table, width, list));
        }
        Ok(lists)
    }

    /// The most steps that it takes to locate one occurrence.
    pub(super) fn longest_walk(&self) -> usize {
        self.len().min(self.options.kind.rate().get() as usize)
    }

    /// Replaces each row in the `lists` by its position.
    /// A batch of walks step together, so that their cache misses overlap.
    fn rows_to_positions(&self, body: &Ordinary, lists: &mut [Vec<usize>]) -> Result<(), Error> {
        let (digits, samples) = (body.column.digits(), Samples::new(body.sizes, &body.samples));
        let (mut rows, most_steps) = (lists.iter_mut().flatten(), self.longest_walk());
        let (mut walks, mut at_samples) = (Vec::new(), Vec::new());
        let mut queries = [RowQuery { symbol: 0, place: 0 }; BATCH];
        loop {
            let new_rows = rows.by_ref().take(BATCH - walks.len());
            walks.extend(new_rows.map(|result| Walk { row: *result, steps: 0, result }));
            if walks.is_empty() {
                return Ok(());
            }
            for index in (0..walks.len()).rev() {
                let Walk { row, steps, .. } = walks[index];
                if let Some(sample) = samples.find(row) {
                    at_samples.push((walks.swap_remove(index), sample));
                } else if let Some(position) = self.first_rows.position(row) {
                    walks.swap_remove(index).finish(position, self.len())?;
                } else if steps < most_steps {
                    digits.prefetch(row);
                } else {
                    return Err(contradiction());
                }
            }
            queries.iter_mut().zip(&walks).for_each(|(query, walk)| query.place = walk.row);
            body.column.read_all(&mut queries[..walks.len()]);
            for (walk, query) in walks.iter_mut().zip(&queries) {
                let bucket = &self.buckets[usize::from(query.symbol)];
                if query.place >= bucket.len() {
                    return Err(contradiction());
                }
                let rank = query.place..query.place + 1;
                walk.row = last_to_first(self.options.order, bucket, rank).start;
                walk.steps += 1;
                samples.prefetch(walk.row);
            }
            // These positions are read last, to give the prefetch in `samples.find` time to finish.
            for (walk, sample) in at_samples.drain(..) {
                walk.finish(samples.position(sample), self.len())?;
            }
        }
    }
}
