//! Remembers the long duels, so that a periodic text such as the Fibonacci word is compared only once.
//!
//! A position that has matched the start for `common` bytes is a copy of the start that far. So the duels within
//! the copy end as they did after the start, unless they reach the end of the copy. The first duel that reaches it
//! begins at the copy's longest *border*, which is a suffix that is also a prefix. That duel need not compare the
//! border again. This is the idea of Morris and Pratt's search, but with a table of long borders only.
//!
//! The next start also matches a prefix of the old start, so the duels within that prefix stay valid.
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use std::ops::Range;

use crate::Order;
use crate::cut::Cut;

/// The table keeps the first duels of a start, up to this many, so that its space is constant.
const MOST_DUELS: usize = if cfg!(test) { 4 } else { 1024 };

/// A position that has at least `common` bytes in common with the start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub position: usize,
    pub common: usize,
}

#[derive(Default)]
pub(super) struct Borders {
    /// The bytes that each long duel has matched, counted from the start. Both ends of the ranges ascend.
    duels: Vec<Range<usize>>,
    /// A duel is long if it has matched more bytes than this.
    short: usize,
    /// The next start, as a copy of the start of `duels`.
    next_start: Option<Match>,
}

impl Borders {
    /// Moves on to `start`, and returns the first position that may be its cut. All duels that match more than
    /// `short` bytes must then be [noted](Self::note).
    pub fn begin(&mut self, start: usize, short: usize) -> Match {
        let copy = self.next_start.take().filter(|copy| copy.position == start);
        let copy = copy.unwrap_or(Match { position: start, common: 0 });
        self.short = short;
        let (settled, border) = self.longest_border(copy);
        self.duels.truncate(settled);
        border
    }

    /// Notes a finished duel at this `distance` from the start.
    pub fn note(&mut self, distance: usize, common: usize) {
        let reaches_further = self.duels.last().is_none_or(|last| last.end < distance + common);
        if common > self.short && reaches_further && self.duels.len() < MOST_DUELS {
            self.duels.push(distance..distance + common);
        }
    }

    /// Notes the `cut` of `start`, for the search from the next start.
    pub fn note_cut(&mut self, order: Order, start: usize, cut: Cut) {
        let position = cut.run(order, start).end();
        let common = start + cut.period + cut.common - position;
        self.next_start = Some(Match { position, common });
    }

    /// The next position that a `loser` does not settle by being a copy of the start.
    pub fn after_loser(&self, order: Order, loser: Match) -> Match {
        let border = self.longest_border(loser).1;
        let period = border.position - loser.position;
        // An odd period of the alternating order ends in a cut within two periods, so it has few borders.
        if border.common <= period || order == Order::Alternating && period % 2 == 1 {
            return border;
        }
        // The next borders are a period apart, and lose as the loser did, because the shift keeps the order.
        let skipped = border.common / period * period - period;
        Match { position: border.position + skipped, common: border.common - skipped }
    }

    /// The number of noted duels that end within a `copy` of the start, and the copy's longest border. If that
    /// border is short, the result is the first position at which it could begin, with no common bytes.
    fn longest_border(&self, Match { position, mut common }: Match) -> (usize, Match) {
        if let Some(last) = self.duels.get(MOST_DUELS - 1) {
            common = common.min(last.end);
        }
        let settled = self.duels.partition_point(|duel| duel.end < common);
        let near_end = common.saturating_sub(self.short);
        let long = self.duels.get(settled).filter(|duel| duel.start < near_end);
        let (shift, common) = long.map_or((near_end, 0), |duel| (duel.start, common - duel.start));
        (settled, Match { position: position + shift, common })
    }
}

#[test]
fn the_borders_of_a_short_period_are_skipped_at_once() {
    for (order, period) in [(Order::Lexicographic, 3), (Order::Alternating, 4)] {
        let mut borders = Borders::default();
        borders.begin(0, 256);
        borders.note(period, 1200);
        let next = borders.after_loser(order, Match { position: period, common: 1200 });
        assert_eq!((next.position, next.common), (1200, period));
    }
}
