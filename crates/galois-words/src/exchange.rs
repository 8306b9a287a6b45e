//! Interval exchanges, and their Rauzy induction. The inverse BWT and the LZ77 parse of a repetitive text use them.
//!
//! An *interval exchange* is a permutation that cuts the *rows* `0..n` into intervals, and moves each interval as a
//! whole: from its *source* rows to its *target* rows. The induction removes rows from the bottom, and leaves the
//! permutation that skips the removed rows. Each step handles a whole interval. Real texts take a few steps for each
//! interval, and the worst case is linear in the rows.
//!
//! The bottom rows are the source of one interval and the target of another. The longer of the two is the *winner*, and
//! the other is the *loser*:
//!
//! ```text
//! remove as many bottom rows as the loser has, which shortens the winner
//! if those rows were the loser's target, its new target is where the winner sent them; likewise for a source
//! ```
//!
//! The loser now takes two moves at once, its own and the winner's. The caller notes that in the loser's *label*.

use crate::grammar::Stop;
use crate::grammar::allowance::{Allowance, Growing};
use crate::prefetch::prefetch;

/// The two *sides* of an interval. For each side, a circular list holds the intervals in the order of their rows.
pub const SOURCE: usize = 0;
pub const TARGET: usize = 1;
/// The two neighbours of an interval in a list.
pub const ABOVE: usize = 0;
pub const BELOW: usize = 1;
/// The entry that lies below the bottom interval of each list, and above the top interval.
pub const END: usize = 0;

#[derive(Clone, Copy, Default)]
pub struct Interval<L> {
    pub rows: usize,
    pub label: L,
    /// The neighbours, by side and then by direction.
    links: [[u32; 2]; 2],
}

pub struct Exchange<L> {
    pub intervals: Growing<Interval<L>>,
    /// The number of rows that have not been removed.
    pub rows: usize,
}

impl<L: Copy + Default> Exchange<L> {
    /// An exchange of no rows, with room for so many `intervals`.
    pub fn new(intervals: usize, allowance: &mut Allowance) -> Result<Self, Stop> {
        let entries = u32::try_from(1 + intervals).or(Err(Stop::TooManyRules))?;
        let mut exchange = Self { intervals: allowance.vector(entries as usize)?, rows: 0 };
        exchange.add(0, L::default());
        Ok(exchange)
    }

    /// Adds an interval, and returns its number. The caller must link it on both sides.
    pub fn add(&mut self, rows: usize, label: L) -> usize {
        self.intervals.push(Interval { rows, label, links: Default::default() });
        self.rows += rows;
        self.intervals.len() - 1
    }

    /// The winner of the bottom rows, and the side on which its losers lie. `None` if one interval has those rows on
    /// both sides.
    #[inline(always)]
    pub fn winner(&self) -> Option<(usize, usize)> {
        let [source, target] = [SOURCE, TARGET].map(|side| self.bottom(side));
        let source_wins = self.intervals[source].rows >= self.intervals[target].rows;
        (source != target).then_some(if source_wins { (source, TARGET) } else { (target, SOURCE) })
    }

    /// Leads the bottom intervals of `side` through the `winner`, for as long as they are no longer than the winner, and
    /// more than `kept` rows are left. `lose` updates the label of each loser. It also gets the number of rounds in which
    /// that loser has lost to this winner, and the rows that the winner has left.
    ///
    /// `flip` is 1 if the winner's target has the rows in the reverse order of its source, and else 0.
    #[inline(always)]
    pub fn shorten(
        &mut self,
        (winner, side): (usize, usize),
        flip: usize,
        kept: usize,
        mut lose: impl FnMut(&mut Interval<L>, usize, usize) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (first_loser, rows_before) = (self.bottom(side), self.prefetch_above(1 - side, winner));
        let (mut loser, mut rest, mut rounds) = (first_loser, rows_before, 1);
        while loser != winner && self.rows > kept && self.prefetch_above(side, loser) <= rest {
            let removed = rounds * self.intervals[loser].rows;
            (rest, self.rows) = (rest - removed, self.rows - removed);
            lose(&mut self.intervals[loser], rounds, rest)?;
            self.unlink(side, loser);
            self.link(side, loser, BELOW ^ flip, winner);
            loser = self.bottom(side);
            // If the first loser is back at the bottom, the same round of losers repeats while the winner lasts. So
            // the next round stands for all those rounds. A winner with a `flip` reaches the bottom before any loser
            // returns, so its rounds never repeat.
            if loser == first_loser {
                rounds = (rest / (rows_before - rest)).max(1);
            }
        }
        self.intervals[winner].rows = rest;
        if rest == 0 {
            self.remove(winner);
        }
        Ok(())
    }

    /// The rows of an interval. The interval above it is likely to be needed next, and is prefetched.
    fn prefetch_above(&self, side: usize, interval: usize) -> usize {
        prefetch(&self.intervals, self.neighbour(side, interval, ABOVE));
        self.intervals[interval].rows
    }

    pub fn neighbour(&self, side: usize, interval: usize, direction: usize) -> usize {
        self.intervals[interval].links[side][direction] as usize
    }

    pub fn bottom(&self, side: usize) -> usize {
        self.neighbour(side, END, ABOVE)
    }

    /// Puts `interval` directly above or below its new `neighbour`.
    pub fn link(&mut self, side: usize, interval: usize, direction: usize, neighbour: usize) {
        let other = self.neighbour(side, neighbour, direction);
        for (near, far) in [(neighbour, interval), (interval, other)] {
            self.intervals[near].links[side][direction] = far as u32;
            self.intervals[far].links[side][1 - direction] = near as u32;
        }
    }

    pub fn unlink(&mut self, side: usize, interval: usize) {
        let [above, below] = self.intervals[interval].links[side];
        self.intervals[above as usize].links[side][BELOW] = below;
        self.intervals[below as usize].links[side][ABOVE] = above;
    }

    /// Takes an interval out of both lists, with the rows that it has left.
    pub fn remove(&mut self, interval: usize) {
        self.rows -= self.intervals[interval].rows;
        self.unlink(SOURCE, interval);
        self.unlink(TARGET, interval);
    }
}
