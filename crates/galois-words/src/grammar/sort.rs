//! Sorts the symbols of a linked grammar by their words, without reading the text.
//!
//! The *family* of a symbol `u` is `u` itself and the families of all rules `(u, v)`. The members of a
//! family are neighbours in the order. A word is *odd* if the order is alternating and its length is
//! odd. An odd word reverses the order of whatever follows it, so with `v1 < v2 < v3` a family looks
//! like this:
//!
//! ```text
//! u is even:    u    family of (u, v1)    family of (u, v2)    family of (u, v3)
//! u is odd:     family of (u, v3)    family of (u, v2)    family of (u, v1)    u
//! ```
//!
//! The sort outputs the symbols from the greatest down. Each symbol has a queue, in which the rules that have it
//! as their left child line up by descending right child:
//!
//! ```text
//! to output v:          also append each rule (u, v) to the queue of u
//! to visit an odd u:    output u, and then visit its queue backwards
//! to visit an even u:   visit its queue until that is empty, and then output u
//! ```
//!
//! The queue of an even `u` grows while it is visited, since `v` may belong to the family of `u`. A *round* takes
//! the items that the queue has at its start. Each step of a head run (`chains.rs`) is the right child of the next,
//! so the run stays in the queue for one round for each step. Its steps are not output, but counted in a [`Gap`].
//! `docs/internals/grammar.md` has the proof.

use super::allowance::{Allowance, Growing};
use super::chains::Hidden;
use super::rules::{Kind, NO_RULE, Symbols};
use super::{Id, Stop, TERMINATOR};

/// Hidden steps of head runs that are neighbours in the order. All of them repeat the same symbol.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// How often the steps occur, all together. Each occurrence is a row of the BWT.
    pub rows: usize,
    pub least: Step,
    pub greatest: Step,
}

/// A hidden step: the word of a head `run`, without its first `dropped` copies.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub run: Id,
    pub dropped: usize,
}

/// The sort's record for one symbol, indexed by the three constants below. The record is not a struct,
/// because an array in huge pages holds only plain numbers.
type Note = [Id; 3];
/// The first rule whose right child is this symbol.
const FIRST_PARENT: usize = 0;
/// The last rule in this symbol's queue.
const LAST_QUEUED: usize = 1;
/// The next rule with the same right child as this rule. Once this rule is in a queue, the rule before it there.
const LINK: usize = 2;

/// Sorts linked `symbols`, whose last ones are the `runs`. Returns the symbols from the greatest to the least, and the
/// gaps. A head run among the sorted symbols stands for the next gap.
pub(super) fn sorted(
    symbols: &Symbols,
    runs: Growing<Hidden>,
    allowance: &mut Allowance,
) -> Result<(Growing<Id>, Growing<Gap>), Stop> {
    let (count, first_run) = (symbols.nodes.len(), symbols.nodes.len() - runs.len());
    let mut array = allowance.array::<Note>(count)?;
    let notes = &mut *array;
    for rule in symbols.letters..count {
        let first = &mut notes[symbols.nodes[rule].right as usize][FIRST_PARENT];
        notes[rule][LINK] = std::mem::replace(first, rule as Id);
    }
    let letters = Vec::from_iter([TERMINATOR].into_iter().chain(0..TERMINATOR));
    let to_visit = allowance.copy(&letters)?;
    let (sorted, gaps) = (allowance.vector(count)?, Growing::default());
    let mut sort = Sort { symbols, notes, runs, first_run, to_visit, sorted, gaps, allowance };
    while let Some(symbol) = sort.to_visit.pop() {
        sort.visit(symbol)?;
    }
    let Sort { runs, to_visit, sorted, gaps, .. } = sort;
    allowance.free(to_visit);
    allowance.free(runs);
    allowance.free_array(array);
    Ok((sorted, gaps))
}

struct Sort<'a> {
    symbols: &'a Symbols,
    notes: &'a mut [Note],
    /// A record for each symbol from `first_run` on.
    runs: Growing<Hidden>,
    first_run: usize,
    /// A stack in place of recursion, since families can nest deeply. The next symbol to visit is the last.
    to_visit: Growing<Id>,
    sorted: Growing<Id>,
    gaps: Growing<Gap>,
    allowance: &'a mut Allowance,
}

impl Sort<'_> {
    #[inline(always)]
    fn visit(&mut self, u: Id) -> Result<(), Stop> {
        if self.symbols[u].kind() == Kind::Head {
            if self.pass_steps(u, 1)? > 0 { self.enqueue(u) } else { self.enqueue_parents(u) }
        } else if self.symbols.is_odd(u) {
            self.output(u)?;
            let start = self.take_queue(u)?;
            self.to_visit[start..].reverse();
        } else if self.notes[u as usize][LAST_QUEUED] == NO_RULE {
            self.output(u)?;
        } else {
            // After this round, `u` is visited again.
            self.allowance.push(&mut self.to_visit, u)?;
            let start = self.take_queue(u)?;
            self.skip_rounds(start)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn output(&mut self, symbol: Id) -> Result<(), Stop> {
        self.enqueue_parents(symbol);
        self.allowance.push(&mut self.sorted, symbol)
    }

    /// Appends each rule `(u, right)` to the queue of its `u`.
    #[inline(always)]
    fn enqueue_parents(&mut self, right: Id) {
        let mut rule = self.notes[right as usize][FIRST_PARENT];
        while rule != NO_RULE {
            let next = self.notes[rule as usize][LINK];
            self.enqueue(rule);
            rule = next;
        }
    }

    #[inline(always)]
    fn enqueue(&mut self, rule: Id) {
        let last = &mut self.notes[self.symbols[rule].left as usize][LAST_QUEUED];
        self.notes[rule as usize][LINK] = std::mem::replace(last, rule);
    }

    /// Moves the queue of `u` to `to_visit`, with its first item on top. Returns the index at which its items start.
    #[inline(always)]
    fn take_queue(&mut self, u: Id) -> Result<usize, Stop> {
        let start = self.to_visit.len();
        let mut rule = std::mem::replace(&mut self.notes[u as usize][LAST_QUEUED], NO_RULE);
        while rule != NO_RULE {
            self.allowance.push(&mut self.to_visit, rule)?;
            rule = self.notes[rule as usize][LINK];
        }
        Ok(start)
    }

    /// If the round from `start` on has only head runs, then so have the next rounds, until a run ends. Takes all
    /// but the last of those rounds at once.
    #[inline(always)]
    fn skip_rounds(&mut self, start: usize) -> Result<(), Stop> {
        let mut rounds = usize::MAX;
        for &item in &self.to_visit[start..] {
            let run = self.runs.get((item as usize).wrapping_sub(self.first_run));
            match run.filter(|run| run.steps > 1 && self.symbols[item].kind() == Kind::Head) {
                Some(run) => rounds = rounds.min(run.steps - 1),
                None => return Ok(()),
            }
        }
        let mut round = (start..self.to_visit.len()).rev();
        round.try_for_each(|index| self.pass_steps(self.to_visit[index], rounds).map(drop))
    }

    /// Adds the next `count` steps of a head `run` to the gap at the end of the output, or to a new gap. Returns the
    /// number of steps that the run has left.
    ///
    /// All steps in a gap repeat the same `u`. The rounds of `u` output a pair `(u, v)` before their first step, and
    /// `u` itself after their last.
    fn pass_steps(&mut self, run: Id, count: usize) -> Result<usize, Stop> {
        let hidden = &mut self.runs[run as usize - self.first_run];
        let (steps, rows) = (hidden.steps, count * hidden.weight);
        hidden.steps -= count;
        // A step with fewer copies is greater.
        let [greatest, least] = [1, count].map(|nth| Step { run, dropped: steps - nth });
        let is_open = |&last: &Id| self.symbols[last].kind() == Kind::Head;
        match self.gaps.last_mut() {
            // Threads leave rules that the text does not use.
            _ if rows == 0 => {}
            Some(gap) if self.sorted.last().is_some_and(is_open) => {
                *gap = Gap { rows: gap.rows + rows, least, ..*gap };
            }
            _ => {
                self.allowance.push(&mut self.sorted, run)?;
                self.allowance.push(&mut self.gaps, Gap { rows, least, greatest })?;
            }
        }
        Ok(steps - count)
    }
}
