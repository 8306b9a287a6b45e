//! The hits of a batch: locating them a part at a time, and sorting those of one pattern.

use anyhow::{Context, Result};
use galois_words::Error;
use galois_words::index::Found;
use memmap2::MmapMut;

use super::{has_room, refusal};
use crate::system::mapping::Mapping;
use crate::system::temporary;
use crate::system::threads::Jobs;
use crate::terminal::{message, units};

/// A stream of the positions of all queries in a batch, query by query. Its memory does not grow with their number.
pub struct Hits<'s, 'a> {
    /// The rest of the part that was located last.
    pub located: std::vec::IntoIter<usize>,
    pub under_way: Jobs<'s, 'a, Result<Vec<usize>, Error>>,
    pub waiting: Found<'a>,
}

impl Hits<'_, '_> {
    /// Fills `positions` with the next query's hits, ascending. The slice must be as long as its count.
    pub fn take(&mut self, positions: &mut [usize]) -> Result<()> {
        for position in &mut *positions {
            if self.located.len() == 0 {
                self.locate_more()?;
            }
            *position =
                self.located.next().context("damaged: the index has fewer hits than it counts")?;
        }
        positions.sort_unstable();
        Ok(())
    }

    fn locate_more(&mut self) -> Result<(), Error> {
        while !self.under_way.are_enough()
            && let Some(part) = self.waiting.next()
        {
            self.under_way.start(move || part.locate());
        }
        self.located = self.under_way.oldest().transpose()?.unwrap_or_default().into_iter();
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
                let size = units::size(bytes as u64);
                let needs = format!("the {count} hits of one pattern need {size}{obstacle}");
                return Err(refusal(needs, most * size_of::<usize>()));
            }
            self.heap.resize(count, 0);
        }
        Ok(&mut self.heap[..count])
    }
}
