//! From the runs of a BWT to a grammar of its text, by Rauzy induction. Each step handles a whole interval of
//! rows. Real texts take a few steps for each run, and the worst case is linear in the rows.
//!
//! Moving a rotation's first letter to its end is the inverse of the LF mapping. It takes an interval of the first
//! column to a run of the last column, so it is an *interval exchange*. Here each interval has a *word*: the
//! rotations in its *source* rows begin with that word, and moving the word to their end gives its *target* rows.
//! At first there is an interval for each run, and its word is the run's letter.
//!
//! The induction removes rows from the bottom. The bottom rows are the source of one interval and the target of
//! another. The longer of the two is the *winner*, and the other is the *loser*:
//!
//! ```text
//! until no row is left:
//!     if the two intervals are the same: its word is a whole cycle, so remove it
//!     else: remove as many bottom rows as the loser has, which shortens the winner
//!           if those rows were the loser's target, its new target is where the winner sent them; likewise for a source
//!           concatenate the words of the two intervals, as the loser's new word
//! ```
//!
//! A cycle closes when only its least row is left. So the cycles of a bijective BWT come as the factors of the
//! text, from left to right. For a plain BWT, the rows above the text's row are first moved to the bottom. The text's
//! row is then the last one left, and its word is the text. `docs/internals/bwt.md` has an example.

use super::OfColumn;
use super::rules::{Rules, Word};
use crate::Order;
use crate::bwt::Form;
use crate::grammar::Stop;
use crate::grammar::allowance::Growing;
use crate::prefetch::prefetch;
use crate::scan::Scanner;

/// The two *sides* of an interval. For each side, a circular list holds the intervals in the order of their rows.
const SOURCE: usize = 0;
const TARGET: usize = 1;
/// The two neighbours of an interval in a list.
const ABOVE: usize = 0;
const BELOW: usize = 1;

/// The entry that lies below the bottom interval of each list, and above the top interval.
const END: usize = 0;
/// The entries before the intervals: [`END`], and one for each letter, which marks its place among the sources.
const MARKERS: usize = 1 + 256;

#[derive(Clone, Copy, Default)]
struct Interval {
    rows: u64,
    /// The neighbours, by side and then by direction.
    links: [[u32; 2]; 2],
    word: Word,
    /// 1 if the target has the rows in the reverse order of the source, and else 0. In the alternating order, a word of
    /// odd length reverses them. So a direction XOR `flip` is the matching direction on the other side.
    flip: u8,
    /// The latest loss of this interval.
    loss: Option<Loss>,
    /// How often that loss has recurred without being joined to `word`. A long run in the text makes an interval
    /// lose to one word many times, and a rule for each loss would fill the memory.
    pending: u64,
}

/// The effect of one step of the induction on the shorter interval: the longer interval's word is joined to its own.
#[derive(Clone, Copy, PartialEq)]
struct Loss {
    /// The winner's word.
    word: Word,
    /// Whether the loser's word comes first. It does if the removed rows were the loser's target.
    is_appended: bool,
}

impl Loss {
    fn join(self, loser: Word, rules: &mut Rules) -> Result<Word, Stop> {
        rules.join(if self.is_appended { [loser, self.word] } else { [self.word, loser] })
    }
}

struct Exchange<'a> {
    intervals: Growing<Interval>,
    rules: &'a mut Rules,
}

/// Adds the text of a `bwt` to `rules`. The BWT has this many `runs`. A power fills several equal rows, and the
/// BWT's row must be the topmost of them.
pub fn induce(bwt: OfColumn, runs: usize, rules: &mut Rules) -> Result<(), Stop> {
    let OfColumn { order, form, column, row } = bwt;
    let mut exchange = Exchange::of_runs(order, column, runs, rules)?;
    if row > 0 {
        exchange.begin_at(SOURCE, row as u64);
        exchange.begin_at(TARGET, row as u64);
    }
    while let [source, target] = [SOURCE, TARGET].map(|side| exchange.bottom(side))
        && source != END
    {
        let rows = exchange.intervals[source].rows;
        if source == target {
            let word = exchange.word(source)?;
            exchange.rules.push_cycle(word, rows)?;
            exchange.remove(source);
            if form == Form::Plain && exchange.bottom(SOURCE) != END {
                return Err(Stop::NotATransform);
            }
        } else if rows >= exchange.intervals[target].rows {
            exchange.shorten::<TARGET>(source)?;
        } else {
            exchange.shorten::<SOURCE>(target)?;
        }
    }
    exchange.rules.allowance.free(exchange.intervals);
    Ok(())
}

impl<'a> Exchange<'a> {
    fn of_runs(
        order: Order,
        mut column: &[u8],
        runs: usize,
        rules: &'a mut Rules,
    ) -> Result<Self, Stop> {
        // Each `begin_at` may split an interval.
        let entries = u32::try_from(MARKERS + runs + 2).or(Err(Stop::TooManyRules))?;
        let mut exchange = Self { intervals: Growing::default(), rules };
        exchange.rules.allowance.reserve(&mut exchange.intervals, entries as usize)?;
        exchange.intervals.resize(MARKERS, Interval::default());
        (1..MARKERS).for_each(|marker| exchange.link(SOURCE, marker, ABOVE, END));

        let (scanner, flip) = (Scanner::new(), u8::from(order == Order::Alternating));
        while let [letter, ref rest @ ..] = *column
            && exchange.intervals.len() < MARKERS + runs
        {
            let rows = 1 + scanner.common_prefix(column, rest);
            let word = letter.into();
            let run =
                exchange.add(Interval { rows: rows as u64, word, flip, ..Interval::default() });
            exchange.link(TARGET, run, ABOVE, END);
            // Each run goes next to its letter's marker. From below, that reverses the order of the runs.
            exchange.link(SOURCE, run, ABOVE ^ usize::from(flip), 1 + usize::from(letter));
            column = &column[rows..];
        }
        (1..MARKERS).for_each(|marker| exchange.unlink(SOURCE, marker));
        // Rows are left only if the BWT is in a mapped file that has changed since its runs were counted.
        if column.is_empty() { Ok(exchange) } else { Err(Stop::NotATransform) }
    }

    /// Makes `row` the top row of one side, by moving the rows above it to the bottom.
    fn begin_at(&mut self, side: usize, mut row: u64) {
        let mut top = END;
        while row >= self.intervals[top].rows {
            row -= self.intervals[top].rows;
            top = self.intervals[top].links[side][BELOW] as usize;
        }
        if row > 0 {
            let upper_part = self.add(Interval { rows: row, ..self.intervals[top] });
            self.intervals[top].rows -= row;
            self.link(side, upper_part, ABOVE, top);
            self.link(1 - side, upper_part, ABOVE ^ usize::from(self.intervals[top].flip), top);
        }
        self.unlink(side, END);
        self.link(side, END, ABOVE, top);
    }

    /// Leads the bottom intervals of `SIDE` through the `winner`, which is the bottom interval of the other side,
    /// for as long as they are no longer than the winner.
    #[inline(always)]
    fn shorten<const SIDE: usize>(&mut self, winner: usize) -> Result<(), Stop> {
        let loss = Loss { word: self.word(winner)?, is_appended: SIDE == TARGET };
        let Interval { rows: rows_before, flip, .. } = self.intervals[winner];
        let first_loser = self.bottom(SIDE);
        let (mut loser, mut rows, mut rounds) = (first_loser, rows_before, 1);
        self.prefetch_above(1 - SIDE, winner);
        while loser != winner && self.prefetch_above(SIDE, loser).rows <= rows {
            if self.intervals[loser].loss == Some(loss) {
                self.intervals[loser].pending += rounds;
            } else {
                let word = loss.join(self.word(loser)?, self.rules)?;
                (self.intervals[loser].word, self.intervals[loser].loss) = (word, Some(loss));
            }
            self.intervals[loser].flip ^= flip;
            rows -= rounds * self.intervals[loser].rows;
            self.unlink(SIDE, loser);
            self.link(SIDE, loser, BELOW ^ usize::from(flip), winner);
            loser = self.bottom(SIDE);
            // If the first loser is back at the bottom, the same round of losers repeats while the winner lasts. So
            // the next round stands for all those rounds. A winner with a `flip` reaches the bottom before any loser
            // returns, so its rounds never repeat.
            if loser == first_loser {
                rounds = (rows / (rows_before - rows)).max(1);
            }
        }
        self.intervals[winner].rows = rows;
        if rows == 0 {
            self.remove(winner);
        }
        Ok(())
    }

    /// The word of an interval, with the pending copies joined to it.
    #[inline(always)]
    fn word(&mut self, interval: usize) -> Result<Word, Stop> {
        let Interval { word, loss, pending, .. } = &mut self.intervals[interval];
        if *pending > 0
            && let Some(loss) = *loss
        {
            let copies = self.rules.power(loss.word, std::mem::take(pending))?;
            *word = Loss { word: copies, ..loss }.join(*word, self.rules)?;
        }
        Ok(*word)
    }

    /// An interval. The one above it is likely to be needed next, and is prefetched.
    fn prefetch_above(&self, side: usize, interval: usize) -> &Interval {
        let interval = &self.intervals[interval];
        prefetch(&self.intervals, interval.links[side][ABOVE] as usize);
        interval
    }

    fn add(&mut self, interval: Interval) -> usize {
        self.intervals.push(interval);
        self.intervals.len() - 1
    }

    fn bottom(&self, side: usize) -> usize {
        self.intervals[END].links[side][ABOVE] as usize
    }

    /// Puts `interval` directly above or below its new `neighbour`.
    fn link(&mut self, side: usize, interval: usize, direction: usize, neighbour: usize) {
        let other = self.intervals[neighbour].links[side][direction] as usize;
        for (near, far) in [(neighbour, interval), (interval, other)] {
            self.intervals[near].links[side][direction] = far as u32;
            self.intervals[far].links[side][1 - direction] = near as u32;
        }
    }

    fn unlink(&mut self, side: usize, interval: usize) {
        let [above, below] = self.intervals[interval].links[side];
        self.intervals[above as usize].links[side][BELOW] = below;
        self.intervals[below as usize].links[side][ABOVE] = above;
    }

    fn remove(&mut self, interval: usize) {
        self.unlink(SOURCE, interval);
        self.unlink(TARGET, interval);
    }
}
