//! From the runs of a BWT to a grammar of its text, by the Rauzy induction of `exchange.rs`.
//!
//! Moving a rotation's first letter to its end is the inverse of the LF mapping. It takes an interval of the first
//! column to a run of the last column, so it is an interval exchange. Here each interval has a *word*: the
//! rotations in its source rows begin with that word, and moving the word to their end gives its target rows.
//! At first there is an interval for each run, and its word is the run's letter.
//!
//! ```text
//! until no row is left:
//!     if one interval has the bottom rows on both sides: its word is a whole cycle, so remove it
//!     else: take a step of the induction, and concatenate the words of the two intervals as the loser's new word
//! ```
//!
//! A cycle closes when only its least row is left. So the cycles of a bijective BWT come as the factors of the
//! text, from left to right. For a plain BWT, the rows above the text's row are first moved to the bottom. The text's
//! row is then the last one left, and its word is the text. `docs/internals/bwt.md` has an example.
//!
//! With terminators, the induction stops at the rows that begin with one. Each word then leads from a terminator
//! through a string, and its target is the row of that string's own terminator.

use super::OfColumn;
use super::rules::{Cycle, Rules, Word};
use crate::Order;
use crate::bwt::Form;
use crate::exchange::{ABOVE, BELOW, END, Exchange, SOURCE, TARGET};
use crate::grammar::Stop;
use crate::scan::Scanner;

/// The first intervals are empty. Each marks the place of one letter among the sources.
const MARKERS: usize = 256;

#[derive(Clone, Copy, Default)]
struct Label {
    word: Word,
    /// 1 if the target has the rows in the reverse order of the source, and else 0. In the alternating order, a word of
    /// odd length reverses them. So a direction XOR `flip` is the matching direction on the other side.
    flip: u8,
    /// The latest loss of this interval.
    loss: Option<Loss>,
    /// How often that loss has recurred without being joined to `word`. A long run in the text makes an interval
    /// lose to one word many times, and a rule for each loss would fill the memory.
    pending: usize,
}

/// The effect of one step of the induction on the loser: the winner's word is joined to its own.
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

impl Label {
    /// The word, with the pending copies joined to it.
    #[inline(always)]
    fn word(&mut self, rules: &mut Rules) -> Result<Word, Stop> {
        if self.pending > 0
            && let Some(loss) = self.loss
        {
            let copies = rules.power(loss.word, std::mem::take(&mut self.pending))?;
            self.word = Loss { word: copies, ..loss }.join(self.word, rules)?;
        }
        Ok(self.word)
    }
}

/// Adds the text of a `bwt` to `rules`. The BWT has this many `runs`.
pub fn induce(bwt: OfColumn, runs: usize, rules: &mut Rules) -> Result<(), Stop> {
    let mut exchange = of_runs(bwt, runs, rules)?;
    if bwt.row > 0 {
        begin_at(&mut exchange, SOURCE, bwt.row);
        begin_at(&mut exchange, TARGET, bwt.row);
    }
    while exchange.rows > bwt.strings {
        let Some((winner, side)) = exchange.winner() else {
            close(exchange.bottom(SOURCE), &mut exchange, rules)?;
            if bwt.strings > 0 || bwt.form == Form::Plain && exchange.rows > 0 {
                return Err(Stop::NotATransform);
            }
            continue;
        };
        let label = &mut exchange.intervals[winner].label;
        let (loss, flip) =
            (Loss { word: label.word(rules)?, is_appended: side == TARGET }, label.flip);
        exchange.shorten((winner, side), flip.into(), bwt.strings, |loser, rounds, _| {
            let label = &mut loser.label;
            if label.loss == Some(loss) {
                label.pending += rounds;
            } else {
                (label.word, label.loss) = (loss.join(label.word(rules)?, rules)?, Some(loss));
            }
            label.flip ^= flip;
            Ok(())
        })?;
    }
    while let string @ 1.. = exchange.neighbour(TARGET, END, BELOW) {
        close(string, &mut exchange, rules)?;
    }
    rules.allowance.free(exchange.intervals);
    Ok(())
}

/// Removes an `interval`, and appends its word to the text, once for each row.
fn close(interval: usize, exchange: &mut Exchange<Label>, rules: &mut Rules) -> Result<(), Stop> {
    exchange.remove(interval);
    let interval = &mut exchange.intervals[interval];
    let (word, copies) = (interval.label.word(rules)?, interval.rows);
    let power = rules.power(word, copies)?;
    rules.allowance.push(&mut rules.cycles, Cycle { word, copies, power })
}

fn of_runs(bwt: OfColumn, runs: usize, rules: &mut Rules) -> Result<Exchange<Label>, Stop> {
    // Each `begin_at` may split an interval.
    let mut exchange = Exchange::new(MARKERS + runs + 2, &mut rules.allowance)?;
    for letter in 0..=u8::MAX {
        let marker = exchange.add(0, Label::default());
        exchange.link(SOURCE, marker, if letter == bwt.least { BELOW } else { ABOVE }, END);
    }
    let (scanner, flip, mut column) =
        (Scanner::new(), u8::from(bwt.order == Order::Alternating), bwt.column);
    while let [letter, ref rest @ ..] = *column
        && exchange.intervals.len() <= MARKERS + runs
    {
        let rows = 1 + scanner.common_prefix(column, rest);
        let run = exchange.add(rows, Label { word: letter.into(), flip, ..Label::default() });
        exchange.link(TARGET, run, ABOVE, END);
        // Each run goes next to its letter's marker. From below, that reverses the order of the runs.
        exchange.link(SOURCE, run, ABOVE ^ usize::from(flip), 1 + usize::from(letter));
        column = &column[rows..];
    }
    (1..=MARKERS).for_each(|marker| exchange.unlink(SOURCE, marker));
    // Rows are left only if the BWT is in a mapped file that has changed since its runs were counted.
    if column.is_empty() { Ok(exchange) } else { Err(Stop::NotATransform) }
}

/// Makes `row` the top row of one side, by moving the rows above it to the bottom.
fn begin_at(exchange: &mut Exchange<Label>, side: usize, mut row: usize) {
    let mut top = END;
    while row >= exchange.intervals[top].rows {
        row -= exchange.intervals[top].rows;
        top = exchange.neighbour(side, top, BELOW);
    }
    if row > 0 {
        let label = exchange.intervals[top].label;
        let upper_part = exchange.add(0, label);
        exchange.intervals[upper_part].rows = row;
        exchange.intervals[top].rows -= row;
        exchange.link(side, upper_part, ABOVE, top);
        exchange.link(1 - side, upper_part, ABOVE ^ usize::from(label.flip), top);
    }
    exchange.unlink(side, END);
    exchange.link(side, END, ABOVE, top);
}
