//! From rows to positions: walk back to a row that is sampled, or to the start of a factor.

use super::{Error, Index};
use crate::rank::{BATCH, RowQuery, last_to_first};

struct Walk<'s> {
    row: usize,
    steps: usize,
    result: &'s mut usize,
}

impl Walk<'_> {
    /// Ends it at a row whose `position` is known.
    fn finish(self, position: usize, text_length: usize) -> Result<(), Error> {
        *self.result = position.saturating_add(self.steps);
        if *self.result < text_length { Ok(()) } else { Err(Error::Damaged) }
    }
}

impl Index<'_> {
    /// Replaces each row by its position. The walks go side by side, as searches do.
    pub(super) fn rows_to_positions<'s>(
        &self,
        mut rows: impl Iterator<Item = &'s mut usize>,
    ) -> Result<(), Error> {
        let (digits, samples) = (self.column.digits(), self.samples.as_slices());
        let most_steps = self.len().min(self.options.sample_rate.get() as usize);
        let (mut walks, mut at_samples) = (Vec::new(), Vec::new());
        let mut queries = [RowQuery { symbol: 0, place: 0 }; BATCH];
        loop {
            let free = BATCH - walks.len();
            walks.extend(rows.by_ref().take(free).map(|result| Walk {
                row: *result,
                steps: 0,
                result,
            }));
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
                    return Err(Error::Damaged);
                }
            }
            queries.iter_mut().zip(&walks).for_each(|(query, walk)| query.place = walk.row);
            self.column.read_all(&mut queries[..walks.len()]);
            for (walk, query) in walks.iter_mut().zip(&queries) {
                let bucket = &self.buckets[usize::from(query.symbol)];
                if query.place >= bucket.len() {
                    return Err(Error::Damaged);
                }
                let rank = query.place..query.place + 1;
                walk.row = last_to_first(self.options.order, bucket, rank).start;
                walk.steps += 1;
                samples.prefetch(walk.row);
            }
            // By now their positions have come.
            for (walk, sample) in at_samples.drain(..) {
                walk.finish(samples.position(sample), self.len())?;
            }
        }
    }
}
