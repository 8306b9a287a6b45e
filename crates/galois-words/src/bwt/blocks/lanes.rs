//! Dividing the finished positions, which are those of earlier blocks, among many walks, so that their cache misses overlap.
//!
//! A *lane* is a range of finished positions, which one walk goes through from right to left (`walk.rs`). A
//! backward step leads from a rotation to the one that starts a byte earlier in the same factor. It also leads
//! from a factor to an equal factor before it, but not to a different one. So a lane consists of *stretches*, one
//! for each run of equal factors that it touches, and a binary search finds the rank at which each stretch begins.
//!
//! ```text
//! factors      c c | b c | b c | a b c c c | a b
//! lanes       [       0       ][     1     ][ 2 ]
//! stretches   [   ][          ][           ][   ]
//! ```

use std::ops::Range;

use super::rows::Rows;
use super::sides::Sides;
use super::text::Repetition;
use crate::Run;

/// The positions that one walk goes through.
pub(super) struct Lane {
    pub positions: Range<usize>,
    /// The runs of equal factors in which the first and the last position lie.
    first: Run,
    last: Run,
    /// The rank at which the walk begins: that of the rotation after the last position. It is found before any
    /// walk, because the search for it reads bits of [`Sides`] that the walks overwrite.
    end_rank: usize,
}

/// The positions of a lane that lie in one run of equal factors, and that its walk has yet to visit.
#[derive(Clone, Default)]
pub(super) struct Stretch {
    pub positions: Range<usize>,
    /// The number of the block's rows that are less than the rotation at `positions.end`.
    pub rank: usize,
}

/// Divides the positions in `range` into at most `count` lanes.
///
/// The lanes are equally long, so that their walks end together. No two have a byte of `sides` in common, so that
/// threads can write those bits.
pub(super) fn lanes(rows: &Rows, range: Range<usize>, count: usize, sides: &Sides) -> Vec<Lane> {
    // Keep long lanes an odd number of cache lines apart in the text, or all of them could compete for
    // one cache set.
    let length = match range.len().div_ceil(count) {
        short @ ..8192 => short.next_multiple_of(8),
        long => long.next_multiple_of(64) | 64,
    };
    let mut runs = rows.runs(range.clone()).peekable();
    let mut run_at = |position: usize| {
        while runs.next_if(|run| run.end() <= position).is_some() {}
        runs.peek().copied()
    };
    let (mut lanes, mut start) = (Vec::new(), range.start);
    while start < range.end {
        let end = ((start + length).next_multiple_of(8)).min(range.end);
        let (Some(first), Some(last)) = (run_at(start), run_at(end - 1)) else { break };
        let after = Repetition { run: last, offset: (end - last.offset) % last.length };
        lanes.push(Lane { positions: start..end, first, last, end_rank: rows.rank(after, sides) });
        start = end;
    }
    lanes
}

impl Lane {
    /// The stretches of the lane, from left to right. The factors descend in that direction, so each rank bounds
    /// the search for the next.
    pub fn stretches(&self, rows: &Rows) -> impl Iterator<Item = Stretch> {
        let Range { start, end } = self.positions;
        let first = (self.first != self.last).then_some(self.first);
        let between = rows.text.runs(self.first.end().min(self.last.offset)..self.last.offset);
        let mut rank = rows.len();
        let before_last = first.into_iter().chain(between).map(move |run| {
            rank = rows.rank_of_factor(run, rank);
            Stretch { positions: run.offset.max(start)..run.end(), rank }
        });
        let positions = self.last.offset.max(start)..end;
        before_last.chain([Stretch { positions, rank: self.end_rank }])
    }
}
