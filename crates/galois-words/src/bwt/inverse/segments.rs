//! Walking along the LF mapping from many rows at once.
//!
//! A single walk waits for one cache miss after another. So some rows are made *splitters*, which cut
//! their cycles into *segments*. Several walks, the *lanes*, take turns, each on a segment of its own.
//! They write the letters that they read to a buffer, the *tape*, which they take a *page* at a time:
//!
//! ```text
//! step in all lanes, and prefetch their next rows
//! for each lane:
//!     write the letter on the lane's page of the tape
//!     if its row is a splitter: note that segment as the successor, and begin a new one
//! ```
//!
//! Following the successors then spells the cycles, a long copy at a time. A walk goes backwards
//! through its word, so pages and words are filled from the end.

use std::ops::Range;

use crate::Error;
use crate::bwt::letter::Letter;
use crate::memory::{push, zeroed};
use crate::rank::{BATCH, RowQuery};

/// The LF mapping, with a flag for each row that says whether a walk has visited it.
pub trait Mapping<L> {
    fn is_visited(&self, row: usize) -> bool;
    fn visit(&mut self, row: usize);
    /// Replaces each row by its last letter and the row that it maps to, and
    /// prefetches for the next step.
    fn step(&mut self, steps: &mut [RowQuery<L>]);
}

/// The length of the tape for a BWT of `rows` letters. Up to two walks are on the tape at a time, and
/// each may leave a page unfinished in every lane.
pub fn tape_length(rows: usize) -> usize {
    rows + 2 * BATCH.min(rows) * page_length(rows)
}

/// The length that a lane takes at a time. The added 64 keeps pages from starting a large power of two apart, and so
/// competing for one cache set.
fn page_length(rows: usize) -> usize {
    rows / 8192 + rows.min(64)
}

/// The result of a walk: the letters of each segment, and the segment that follows it in its cycle.
pub struct Segments<'a, L> {
    /// The segment of each splitter, in their order. After these come the segments that continue a walk
    /// whose page was full.
    list: Vec<Segment>,
    tape: &'a [L],
}

#[derive(Clone, Default)]
struct Segment {
    on_tape: Range<usize>,
    successor: usize,
    /// The least row in the segment.
    least: Start,
}

/// A place at which to begin spelling a cycle.
#[derive(Clone, Copy, Default)]
pub struct Start {
    pub row: usize,
    segment: usize,
    /// The row's letter is on the tape just before this offset.
    on_tape: usize,
}

struct Lane {
    /// The unwritten part of the lane's page.
    free: Range<usize>,
    /// The least row so far in the lane's segment.
    least: Start,
}

impl<'a, L: Letter> Segments<'a, L> {
    /// Walks all cycles that hold one of the `splitters`, which must be ascending, in a `mapping` that has
    /// `rows` rows. Also returns the part of the `tape` that the walk did not use.
    pub fn walk(
        mapping: &mut impl Mapping<L>,
        rows: usize,
        splitters: &[usize],
        tape: &'a mut [L],
    ) -> Result<(Self, &'a mut [L]), Error> {
        for &row in splitters {
            mapping.visit(row);
        }
        let mut list: Vec<Segment> = zeroed(splitters.len())?;
        let (page, mut used) = (page_length(rows), 0);
        let mut next_page = || {
            used += page;
            used - page..used
        };
        let mut waiting = splitters.iter().copied().enumerate();
        let (mut lanes, mut steps) = (Vec::new(), Vec::new());
        for (segment, row) in waiting.by_ref().take(BATCH) {
            lanes.push(Lane::begin(&mut list, segment, row, next_page()));
            steps.push(RowQuery { symbol: L::default(), place: row });
        }
        while !lanes.is_empty() {
            mapping.step(&mut steps);
            let mut idle = Vec::new();
            for (index, (lane, step)) in lanes.iter_mut().zip(&mut steps).enumerate() {
                lane.free.end -= 1;
                tape[lane.free.end] = step.symbol;
                let is_splitter = mapping.is_visited(step.place);
                mapping.visit(step.place);
                if !is_splitter && !lane.free.is_empty() {
                    if step.place < lane.least.row {
                        (lane.least.row, lane.least.on_tape) = (step.place, lane.free.end);
                    }
                    continue;
                }
                let (successor, next) = if is_splitter {
                    // A visited row is a splitter, unless the BWT is in a file that changed meanwhile.
                    let successor = splitters.binary_search(&step.place);
                    (successor.or(Err(Error::NotATransform))?, waiting.next())
                } else {
                    push(&mut list, Segment::default())?;
                    (list.len() - 1, Some((list.len() - 1, step.place)))
                };
                let done = &mut list[lane.least.segment];
                (done.on_tape.start, done.successor, done.least) =
                    (lane.free.end, successor, lane.least);
                match next {
                    Some((segment, row)) => {
                        let free =
                            if lane.free.is_empty() { next_page() } else { lane.free.clone() };
                        (*lane, step.place) = (Lane::begin(&mut list, segment, row, free), row);
                    }
                    None => idle.push(index),
                }
            }
            for index in idle.into_iter().rev() {
                lanes.swap_remove(index);
                steps.swap_remove(index);
            }
        }
        let (written, rest) = tape.split_at_mut(used);
        Ok((Self { list, tape: written }, rest))
    }

    /// How many rows were visited.
    pub fn length(&self) -> usize {
        self.list.iter().map(|segment| segment.on_tape.len()).sum()
    }

    /// The start at the splitter `row`, whose index among the splitters is `segment`.
    pub fn start(&self, segment: usize, row: usize) -> Start {
        Start { row, segment, on_tape: self.list[segment].on_tape.end }
    }

    /// The least row of each cycle, ascending.
    pub fn least_rows(&self) -> Result<Vec<Start>, Error> {
        let (mut is_seen, mut starts) = (zeroed::<bool>(self.list.len())?, Vec::new());
        for first in 0..self.list.len() {
            if is_seen[first] {
                continue;
            }
            let (mut segment, mut best) = (first, self.list[first].least);
            while !is_seen[segment] {
                is_seen[segment] = true;
                let Segment { least, successor, .. } = self.list[segment];
                (best, segment) = (std::cmp::min_by_key(best, least, |start| start.row), successor);
            }
            push(&mut starts, best)?;
        }
        starts.sort_unstable_by_key(|start| start.row);
        Ok(starts)
    }

    /// Writes the cycle of `start` at the end of `word`, and returns the offset at which it begins. The first `strings`
    /// splitters are the rows of terminators, and end the spelling early.
    pub fn spell(&self, start: Start, strings: usize, word: &mut [L]) -> usize {
        let mut end = word.len();
        let mut write = |on_tape: Range<usize>| {
            end -= on_tape.len();
            word[end..][..on_tape.len()].copy_from_slice(&self.tape[on_tape]);
        };
        let first = &self.list[start.segment];
        write(first.on_tape.start..start.on_tape);
        let mut next = first.successor;
        while next != start.segment && next >= strings {
            write(self.list[next].on_tape.clone());
            next = self.list[next].successor;
        }
        write(start.on_tape..first.on_tape.end);
        end
    }
}

impl Lane {
    fn begin(list: &mut [Segment], segment: usize, row: usize, free: Range<usize>) -> Self {
        list[segment].on_tape.end = free.end;
        Self { least: Start { row, segment, on_tape: free.end }, free }
    }
}
