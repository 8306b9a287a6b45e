//! The hits of a batch: locating them a part at a time, and sorting those of one pattern.

use std::collections::VecDeque;

use anyhow::{Context, Result};
use galois_words::Error;
use galois_words::index::Found;
use memmap2::MmapMut;

use super::{has_room, refusal};
use crate::system::mapping::Mapping;
use crate::system::temporary;
use crate::system::threads::{Pending, Pool};
use crate::terminal::{message, units};

/// A stream of the positions of all queries in a batch, query by query. Its memory does not grow with their number.
pub struct Hits<'a> {
    located: std::vec::IntoIter<usize>,
    under_way: VecDeque<Pending<Result<Vec<usize>, Error>>>,
    waiting: Found<'a>,
}

impl<'a> Hits<'a> {
    /// Locates the first part, which is the only part of most batches.
    pub fn new(mut found: Found<'a>) -> Result<Self, Error> {
        let located = found.next().map_or(Ok(Vec::new()), |part| part.locate())?.into_iter();
        Ok(Self { located, under_way: VecDeque::new(), waiting: found })
    }

    /// Fills `positions` with the next query's hits, ascending. The slice must be as long as its count.
    pub fn take(&mut self, positions: &mut [usize], pool: &mut Pool<'_, 'a>) -> Result<()> {
        for position in &mut *positions {
            if self.located.len() == 0 {
                self.locate_more(pool)?;
            }
            *position =
                self.located.next().context("damaged: the index has fewer hits than it counts")?;
        }
        positions.sort_unstable();
        Ok(())
    }

    fn locate_more(&mut self, pool: &mut Pool<'_, 'a>) -> Result<(), Error> {
        while self.under_way.len() < super::jobs_ahead(pool)
            && let Some(part) = self.waiting.next()
        {
            self.under_way.push_back(pool.start(move || part.locate()));
        }
        if let Some(oldest) = self.under_way.pop_front() {
            self.located = pool.wait_for(oldest)?.into_iter();
        }
        Ok(())
    }
}

/// The space in which the hits of one pattern are sorted. Each pattern reuses it.
#[derive(Default)]
pub struct HitBuffer {
    heap: Vec<usize>,
    file: Option<Mapping<MmapMut>>,
}

impl HitBuffer {
    /// Space for `count` positions. A refusal suggests a limit that is enough for `most` of them.
    pub fn for_positions(&mut self, count: usize, most: usize) -> Result<&mut [usize]> {
        /// More hits than this go to a temporary file, if one can be made.
        const MOST_ON_THE_HEAP: usize = 1 << 21;
        /// This many hits come out of the spare memory, which saves asking the system.
        const FEW: usize = 1 << 15;
        self.file = None;
        let (bytes, mut obstacle) = (count * size_of::<usize>(), String::new());
        if count > MOST_ON_THE_HEAP && has_room(0, bytes) {
            match temporary::reserve(bytes) {
                Ok(file) => return Ok(bytemuck::cast_slice_mut(self.file.insert(file))),
                // The heap may still have room.
                Err(error) => {
                    obstacle = format!(", and the search {}", message::describe(&error.into()))
                }
            }
        }
        if count > self.heap.len() {
            self.heap = Vec::new();
            if count > FEW && !has_room(bytes, 0) || self.heap.try_reserve_exact(count).is_err() {
                let needs = format!(
                    "the {count} hits of one pattern need {}{obstacle}",
                    units::size(bytes as u64)
                );
                return Err(refusal(needs, most * size_of::<usize>()));
            }
            self.heap.resize(count, 0);
        }
        Ok(&mut self.heap[..count])
    }
}
