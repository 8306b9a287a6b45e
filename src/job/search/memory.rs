//! The memory of a search: a place to sort the hits of one pattern, and a check on `ulimit`.
//!
//! A small allocation that fails aborts the process. So the search keeps some memory spare. As soon as
//! `ulimit` leaves less, the search stops with an error that suggests a sufficient limit.

use anyhow::{Error, Result, anyhow};
use memmap2::MmapMut;

use crate::system::mapping::Mapping;
use crate::system::{memory, temporary};
use crate::terminal::{message, units};

/// The memory that is kept free for one more batch, the hits being located, and a page of the table.
const SPARE: u64 = 4 << 20;
/// The headroom in the `ulimit` that an error suggests: enough for all batches that are under way at
/// once.
const PLENTY: u64 = 8 * SPARE;
/// The most hits of one pattern that are sorted on the heap. More go to a temporary file, if one can be
/// made.
const MOST_ON_THE_HEAP: usize = 1 << 21;
/// While the hits are not yet counted, a suggested limit allows for this many hits of one pattern.
const MOST_FORESEEN: usize = 1 << 24;

/// Fails unless `ulimit` leaves room for [`SPARE`] and for `bytes` more. The limit that the error
/// suggests also has room to sort `possible_hits` positions, so that the next run does not fail on those.
pub fn ensure_spare(bytes: usize, possible_hits: usize) -> Result<()> {
    if fits(bytes as u64, 0) {
        return Ok(());
    }
    let for_hits = possible_hits.min(MOST_FORESEEN) * size_of::<usize>();
    Err(refusal("the search needs more memory than ulimit allows", bytes + for_hits))
}

fn fits(allocated: u64, mapped: u64) -> bool {
    memory::allocatable(mapped) >= allocated + SPARE
}

fn refusal(cause: &str, bytes: usize) -> Error {
    // Count `bytes` twice for `ulimit -v`: under a higher limit more threads start, and their heaps may
    // take half of the address space.
    let ulimit = memory::ulimit_for(bytes as u64 + PLENTY, bytes as u64);
    let remedy = ulimit.map(|ulimit| format!("; run with `{ulimit}`")).unwrap_or_default();
    anyhow!("out of memory: {cause}{remedy}")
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
        self.file = None;
        let bytes = count * size_of::<usize>();
        let mut obstacle = String::new();
        if count > MOST_ON_THE_HEAP && fits(0, bytes as u64) {
            match temporary::reserve(bytes) {
                Ok(file) => return Ok(bytemuck::cast_slice_mut(self.file.insert(file))),
                // The heap may still have room.
                Err(error) => {
                    obstacle = format!(", and the search {}", message::describe(&error.into()))
                }
            }
        }
        if count > self.heap.len() && !self.grow_heap(count) {
            let size = units::size(bytes as u64);
            let cause = format!("the {count} hits of one pattern need {size}{obstacle}");
            return Err(refusal(&cause, most * size_of::<usize>()));
        }
        Ok(&mut self.heap[..count])
    }

    /// Whether the heap now has room for `count` positions.
    fn grow_heap(&mut self, count: usize) -> bool {
        self.heap = Vec::new();
        let bytes = (count * size_of::<usize>()) as u64;
        // A small allocation comes out of the spare memory, which saves asking the system.
        let is_allowed = bytes < SPARE / 16 || fits(bytes, 0);
        let has_grown = is_allowed && self.heap.try_reserve_exact(count).is_ok();
        if has_grown {
            self.heap.resize(count, 0);
        }
        has_grown
    }
}
