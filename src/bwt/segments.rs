//! Many LF walks at once.
//!
//! One walk waits for one cache miss after another. So some rows are made *splitters*, which cut
//! their cycles into segments, and several lanes walk a segment each, in turns:
//!
//! ```text
//! for each lane in turn:
//!     if its row is a splitter: note that segment as the successor, and begin a new one
//!     write the row's byte on the lane's tape, step, and prefetch the next row
//! ```
//!
//! Following the successors then spells the cycles, a long copy at a time.

use super::Error;
use super::last_to_first::{LastToFirst, VISITED};
use crate::memory::{push, reserved, zeroed};
use crate::prefetch::prefetch;

/// About as many cache misses as a core can wait for at once.
const LANES: usize = 32;

pub(super) struct Segments {
    /// In the order of their splitters.
    list: Vec<Segment>,
    tapes: [Vec<u8>; LANES],
}

#[derive(Clone, Copy, Default)]
struct Segment {
    lane: u32,
    start: u32,
    end: u32,
    successor: u32,
    /// The least row above its place on the tape, so that one comparison keeps both.
    least: u64,
}

/// A place at which to begin spelling a cycle.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub row: u32,
    segment: u32,
    on_tape: u32,
}

struct Lane {
    row: u32,
    segment: usize,
    least: u64,
    tape: Vec<u8>,
}

impl Segments {
    /// Visits all cycles that hold a splitter, which are expected to have `length` rows.
    pub fn walk(lf: &mut LastToFirst, splitters: &[u32], length: usize) -> Result<Self, Error> {
        let mut second_rows = reserved(splitters.len())?;
        second_rows.extend(splitters.iter().zip(0..).map(|(&row, segment)| {
            std::mem::replace(&mut lf.rows[row as usize], VISITED | segment)
        }));
        let mut segments = Self { list: zeroed(splitters.len())?, tapes: Default::default() };
        let mut lanes = Vec::new();
        for (lane, &row) in splitters.iter().take(LANES).enumerate() {
            let mut tape = reserved(length / LANES + length / 512 + 64 * lane)?;
            // Tapes that all began a page would compete for one set of the cache.
            tape.resize(64 * lane, 0);
            segments.list[lane].lane = lane as u32;
            lanes.push(Lane { row, segment: lane, least: u64::MAX, tape });
        }
        for lane in &mut lanes {
            segments.list[lane.segment].start = lane.tape.len() as u32;
            lane.step(lf, second_rows[lane.segment])?;
        }

        let mut waiting = lanes.len()..splitters.len();
        while !lanes.is_empty() {
            let mut idle = None;
            for (index, lane) in lanes.iter_mut().enumerate() {
                let entry = &mut lf.rows[lane.row as usize];
                if *entry < VISITED {
                    let next = std::mem::replace(entry, VISITED);
                    lane.step(lf, next)?;
                    continue;
                }
                let done = &mut segments.list[lane.segment];
                (done.end, done.successor, done.least) =
                    (lane.tape.len() as u32, *entry - VISITED, lane.least);
                let Some(segment) = waiting.next() else {
                    segments.tapes[done.lane as usize] = std::mem::take(&mut lane.tape);
                    idle = Some(index);
                    break;
                };
                segments.list[segment] = Segment { start: done.end, ..*done };
                (lane.row, lane.segment, lane.least) = (splitters[segment], segment, u64::MAX);
                lane.step(lf, second_rows[segment])?;
            }
            if let Some(index) = idle {
                lanes.swap_remove(index);
            }
        }
        segments.tapes.iter_mut().for_each(Vec::shrink_to_fit);
        Ok(segments)
    }

    /// How many rows were visited.
    pub fn length(&self) -> usize {
        self.list.iter().map(|segment| (segment.end - segment.start) as usize).sum()
    }

    /// The first splitter, which is `row`.
    pub fn first(&self, row: u32) -> Start {
        Start { row, segment: 0, on_tape: self.list[0].start }
    }

    /// The least row of each cycle, ascending.
    pub fn least_rows(&self) -> Result<Vec<Start>, Error> {
        let (mut is_seen, mut starts) = (zeroed(self.list.len())?, Vec::new());
        for first in 0..self.list.len() {
            let (mut segment, mut best) = (first, None);
            while !std::mem::replace(&mut is_seen[segment], true) {
                let Segment { least, successor, .. } = self.list[segment];
                let start = Start {
                    row: (least >> 32) as u32,
                    segment: segment as u32,
                    on_tape: least as u32,
                };
                if best.is_none_or(|best: Start| start.row < best.row) {
                    best = Some(start);
                }
                segment = successor as usize;
            }
            if let Some(start) = best {
                push(&mut starts, start)?;
            }
        }
        starts.sort_unstable_by_key(|start| start.row);
        Ok(starts)
    }

    /// Appends the bytes of one cycle, in the order of the walk: from last to first.
    pub fn spell(&self, start: Start, bytes: &mut Vec<u8>) {
        let tape = |segment: Segment, from: u32, to: u32| {
            &self.tapes[segment.lane as usize][from as usize..to as usize]
        };
        let first = self.list[start.segment as usize];
        bytes.extend_from_slice(tape(first, start.on_tape, first.end));
        let mut next = first.successor;
        while next != start.segment {
            let segment = self.list[next as usize];
            bytes.extend_from_slice(tape(segment, segment.start, segment.end));
            next = segment.successor;
        }
        bytes.extend_from_slice(tape(first, first.start, start.on_tape));
    }
}

impl Lane {
    #[inline(always)]
    fn step(&mut self, lf: &LastToFirst, next: u32) -> Result<(), Error> {
        prefetch(lf.rows, next as usize);
        self.least = self.least.min(u64::from(self.row) << 32 | self.tape.len() as u64);
        self.row = next;
        if self.tape.len() == self.tape.capacity() {
            self.tape.try_reserve_exact(self.tape.len() / 8 + 1024)?;
        }
        self.tape.push(lf.first_byte(next));
        Ok(())
    }
}
