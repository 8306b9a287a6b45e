//! From rows to positions: walk back to a row that is sampled, or to the start of a factor.

use super::{Error, Index};
use crate::rank::{BATCH, RowQuery, last_to_first};

struct Walk<'s> {
    row: usize,
    steps: usize,
    result: &'s mut usize,
}

impl Index<'_> {
    /// Replaces each row by its position. The walks go side by side, as searches do.
    pub(super) fn rows_to_positions<'s>(
        &self,
        mut rows: impl Iterator<Item = &'s mut usize>,
    ) -> Result<(), Error> {
        let (digits, samples) = (self.column.digits(), self.samples.as_slices());
        let most_steps = self.len().min(self.options.sample_rate.get() as usize);
        let mut walks = Vec::new();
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
                match samples.position(row).or_else(|| self.first_rows.position(row)) {
                    Some(position) if position < self.len().saturating_sub(steps) => {
                        *walks.swap_remove(index).result = position + steps;
                    }
                    None if steps < most_steps => digits.prefetch(row),
                    _ => return Err(Error::Damaged),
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
        }
    }
}
