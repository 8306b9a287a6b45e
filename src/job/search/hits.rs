//! Locating the occurrences of a batch a part at a time, so that memory does not grow with their number.

use std::collections::VecDeque;

use galois_words::index::{Error, Found, Index};

use crate::system::threads::{Pending, Pool};

/// The number of occurrences that are located together.
const PART: usize = 1 << 14;

/// A stream of the positions of all queries in a batch, query by query.
pub struct Hits<'a> {
    index: &'a Index<'a>,
    located: std::vec::IntoIter<usize>,
    under_way: VecDeque<Pending<Result<Vec<usize>, Error>>>,
    waiting: VecDeque<Found>,
}

impl<'a> Hits<'a> {
    /// Locates the first part, which is the only part of most batches.
    pub fn new(index: &'a Index<'a>, found: Vec<Found>) -> Result<Self, Error> {
        let mut waiting: VecDeque<_> =
            found.into_iter().filter(|found| found.count() > 0).collect();
        let located = locate(index, &next_part(&mut waiting))?.into_iter();
        Ok(Self { index, located, under_way: VecDeque::new(), waiting })
    }

    /// Fills `positions` with the next query's hits, ascending. The slice must be as long as its count.
    pub fn take(&mut self, positions: &mut [usize], pool: &mut Pool<'_, 'a>) -> Result<(), Error> {
        for position in &mut *positions {
            if self.located.len() == 0 {
                self.located = self.next_located(pool)?.into_iter();
            }
            *position = self.located.next().ok_or(Error::Damaged)?;
        }
        positions.sort_unstable();
        Ok(())
    }

    fn next_located(&mut self, pool: &mut Pool<'_, 'a>) -> Result<Vec<usize>, Error> {
        while self.under_way.len() < super::jobs_ahead(pool) && !self.waiting.is_empty() {
            let (index, part) = (self.index, next_part(&mut self.waiting));
            self.under_way.push_back(pool.start(move || locate(index, &part)));
        }
        pool.wait_for(self.under_way.pop_front().ok_or(Error::Damaged)?)
    }
}

fn next_part(waiting: &mut VecDeque<Found>) -> Vec<Found> {
    let (mut part, mut room) = (Vec::new(), PART);
    while room > 0
        && let Some(mut found) = waiting.pop_front()
    {
        if found.count() > room {
            let taken = found.take(room);
            waiting.push_front(std::mem::replace(&mut found, taken));
        }
        room -= found.count();
        part.push(found);
    }
    part
}

fn locate(index: &Index, part: &[Found]) -> Result<Vec<usize>, Error> {
    let mut positions = Vec::new();
    for located in index.locate_found(part) {
        positions.extend(located?);
    }
    Ok(positions)
}
