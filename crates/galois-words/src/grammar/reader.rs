//! Reads bytes into the stack of `stack.rs`, and takes many at a time where the text repeats.
//!
//! Pushing one letter after another gives the right grammar. This file adds two shortcuts, and neither changes the
//! roots or the words that they split into. The text is read from right to left, so the *unread* text is a prefix.
//!
//! ```text
//! until the text is read:
//!     if a known symbol is predicted to end the unread text:
//!         push its word in a few large pieces, as far as the text agrees with it       (follow)
//!     otherwise push the next letter
//!
//! after each push:
//!     if the top of the stack begins with a run that goes on in the unread text:
//!         add the further copies to the top                                            (jump)
//! ```
//!
//! A *head* is a word `u … u p`, which `stack.rs` stores as one rule. `circle.rs` explains *positions* and the *seam*.
//!
//! **Following** makes an edit in a copy cost a number of steps that depends on the depth of the tree, and not on the
//! distance to the next edit. **Jumping** makes a run cost a few steps, however long it is. Both still compare each byte
//! that they pass, but at the speed of memory. `docs/internals/grammar.md` says why they are right.

use std::ops::Range;

use super::allowance::{Allowance, Growing};
use super::circle::{Comparer, common_suffix};
use super::effort::Effort;
use super::pieces::Pieces;
use super::predictions::{Prediction, Predictions};
use super::rules::{Kind, Node, Rules, Symbols};
use super::stack::{Stack, Word};
use super::{Factor, Id, Source, Stop, TERMINATOR};

/// The bytes and the terminator.
const LETTERS: usize = TERMINATOR as usize + 1;
/// Splitting a known word may take this many steps, and two more for each of its bytes. So a deep tree costs
/// little more than reading letters.
const FREE_STEPS: usize = 64;
/// Comparing this many bytes counts as one step.
const BYTES_PER_STEP: usize = 128;
/// After `n` bytes without a prediction, only a factor of `n / NEW_BYTES_PER_LETTER` letters asks for one.
const NEW_BYTES_PER_LETTER: usize = 64;
/// A factor of this length always asks for a prediction.
const ALWAYS_ASKS: usize = 128;
/// Each copy in a head takes `sort.rs` about two steps. It skips most copies of a longer run than this.
const CHARGED_COPIES: usize = 128;

pub(super) struct Reader<'a> {
    text: &'a [u8],
    pub stack: Stack,
    pub comparer: Comparer<'a>,
    /// The factors that `parts.rs` has found for the unread text, from left to right. Empty on one thread.
    pub known: Growing<Factor>,
    predictions: Predictions,
    pieces: Pieces,
    /// The offsets of the slice that is being read. No shortcut crosses its ends.
    slice: Range<usize>,
    /// The unread text ends at this offset.
    offset: usize,
    /// The same place, as a position in the circle (`circle.rs`).
    position: usize,
    /// The number of comparisons and splits so far, and the steps that [`CHARGED_COPIES`] adds.
    steps: usize,
    effort: Effort,
}

impl<'a> Reader<'a> {
    /// A reader for `length` bytes of the `source` in all.
    pub fn new(source: Source<'a>, length: usize) -> Result<Self, Stop> {
        let Source { order, text, step_budget, first_check, .. } = source;
        let mut allowance = Allowance(source.memory);
        let predictions = Predictions::new(source.window, &mut allowance)?;
        let symbols = Symbols::new(order, LETTERS, &mut allowance)?;
        Ok(Self {
            text,
            predictions,
            stack: Stack { rules: Rules::new(symbols, allowance)?, factors: Growing::default() },
            comparer: Comparer::new(order, text),
            known: Growing::default(),
            pieces: Pieces::default(),
            slice: 0..0,
            offset: 0,
            position: 0,
            steps: 0,
            effort: Effort { step_budget, length, begun: 0, next_check: first_check },
        })
    }

    /// Frees all but the symbols, and returns them with what is left of the allowance.
    pub fn finish(self) -> (Symbols, Allowance) {
        let (symbols, mut allowance) = self.stack.rules.finish();
        allowance.free_array(self.predictions.slots);
        allowance.free(self.pieces.0);
        allowance.free(self.stack.factors);
        (symbols, allowance)
    }

    /// Reads the letters at `positions`, which lie directly before the stack and on one side of the seam.
    pub fn read(&mut self, positions: Range<usize>) -> Result<(), Stop> {
        self.slice = self.comparer.select(positions.clone());
        self.effort.begun += positions.len();
        (self.offset, self.position) = (self.slice.end, positions.end);
        self.read_factors()?;
        let mut last_prediction = self.offset;
        while self.offset > self.slice.start {
            if let Some(prediction) = self.predict(last_prediction - self.offset) {
                self.follow(prediction)?;
                last_prediction = self.offset;
            } else {
                self.predictions.prefetch(&self.text[self.offset.saturating_sub(8)..]);
                self.push_letter()?;
            }
            let rules = self.stack.rules.symbols.nodes.len() - LETTERS;
            self.predictions.keep_up(rules, &mut self.stack.rules.allowance)?;
            self.check_effort()?;
        }
        Ok(())
    }

    /// Reads the [known](Self::known) factors of the slice. They spell all of it, or there are none.
    #[inline(never)]
    fn read_factors(&mut self) -> Result<(), Stop> {
        let mut start = self.offset;
        while start > self.slice.start
            && let Some(factor) = self.known.pop()
        {
            let word = start - factor.length * factor.repeats..start;
            start = word.start;
            self.pieces.begin(factor.symbol, &mut self.stack.rules.allowance)?;
            self.read_known(start, word.end, word.len())?;
            self.check_effort()?;
        }
        Ok(())
    }

    /// A symbol that may end the unread text, after so many `new_bytes` for which there was none. At least its last
    /// letter agrees with the text.
    ///
    /// Each lookup misses the cache. So in a long stretch of new text, only long factors ask.
    #[inline(always)]
    fn predict(&self, new_bytes: usize) -> Option<Prediction> {
        let least_length = (new_bytes / NEW_BYTES_PER_LETTER).min(ALWAYS_ASKS);
        let top = self.stack.factors.last().filter(|top| top.length >= least_length)?;
        let prediction = self.predictions.get(&self.text[self.offset..], top.length)?;
        (self.text[prediction.end - 1] == self.text[self.offset - 1]).then_some(prediction)
    }

    /// Reads as much of the predicted word as agrees with the text. A single substituted letter does not end the
    /// agreement, if enough letters agree beyond it.
    ///
    /// ```text
    ///          start        end                                prediction.end
    /// ……………………│ unread text │ the stack …………………│ predicted word │……………
    /// ```
    #[inline(never)]
    fn follow(&mut self, prediction: Prediction) -> Result<(), Stop> {
        let (text, end, length) =
            (self.text, self.offset, self.stack.rules.symbols[prediction.symbol].length());
        let start = end - length.min(end - self.slice.start);
        // The offset from which the text agrees with the prediction, up to `offset`.
        let agreement = |offset: usize| {
            offset - common_suffix(&text[start..offset], &text[..prediction.end - (end - offset)])
        };
        self.pieces.begin(prediction.symbol, &mut self.stack.rules.allowance)?;
        self.read_known(agreement(end), end, length)?;
        while self.offset > start {
            let agreed = agreement(self.offset - 1);
            if self.offset - 1 - agreed < self.predictions.shortest {
                break;
            }
            self.push_letter()?;
            self.read_known(agreed, end, length)?;
            self.check_effort()?;
        }
        Ok(())
    }

    /// Reads the text down to the offset `goal`, or farther by a jump. Those letters must agree with the word in
    /// `self.pieces`, which has `length` letters and ends at the offset `end`.
    #[inline(always)]
    fn read_known(&mut self, goal: usize, end: usize, length: usize) -> Result<(), Stop> {
        let most_work = self.work() + FREE_STEPS + 2 * self.offset.saturating_sub(goal);
        while self.offset > goal && self.work() < most_work {
            let letters_left = length - (end - self.offset);
            let piece = self.pieces.before(letters_left, &self.stack.rules.symbols);
            let node = self.stack.rules.symbols[piece.symbol];
            let fits =
                piece.start + node.length() == letters_left && node.length() <= self.offset - goal;
            if fits && self.can_push_whole(node) {
                self.push(Word { symbol: piece.symbol, length: node.length() })?;
            } else {
                self.steps += 1;
                self.pieces.split(piece, &mut self.stack.rules)?;
            }
        }
        while self.offset > goal {
            self.push_letter()?;
            self.check_effort()?;
        }
        Ok(())
    }

    /// Whether pushing a symbol that ends the unread text has the same effect as pushing its letters. That holds if
    /// its right child is greater than the top of the stack, for then no part of its word joins the top.
    #[inline(always)]
    fn can_push_whole(&mut self, node: Node) -> bool {
        let Stack { rules: Rules { symbols, .. }, factors } = &self.stack;
        let Some(top) = factors.last() else { return true };
        // In the definition, the right child of a head is all but its first copy.
        let right_length = match node.kind() {
            Kind::Letter => return true,
            Kind::Head => node.length() - symbols[node.left].length(),
            // The word would continue a tail, and must get its name from `Stack::push`.
            _ if node.right == top.symbol => return false,
            _ => symbols[node.right].length(),
        };
        self.comparer.compare(self.position - right_length, self.position, top.length).is_gt()
    }

    #[inline(always)]
    fn push_letter(&mut self) -> Result<(), Stop> {
        self.push(Word { symbol: Id::from(self.text[self.offset - 1]), length: 1 })
    }

    /// Pushes the `word` that ends the unread text, and learns a prediction from each rule that this applies.
    #[inline(always)]
    fn push(&mut self, word: Word) -> Result<(), Stop> {
        self.pass(word.length);
        let Self { text, offset, position, .. } = *self;
        self.stack.push(
            word,
            #[inline(always)]
            |Word { symbol, length }, top| {
                self.steps += 1;
                let joins = self.comparer.compare(position, position + length, top.length).is_lt();
                let end = offset + length;
                if length >= self.predictions.shortest && joins && end <= self.slice.end {
                    self.predictions.set(&text[end..], top.length, Prediction { symbol, end });
                }
                joins
            },
        )?;
        let top = *self.stack.top();
        if top.repeats > 1 {
            self.jump_over_power(top.length);
        } else if self.stack.rules.symbols[top.symbol].kind() == Kind::Head {
            self.jump_into_head(top)?;
        }
        Ok(())
    }

    /// Reads all further copies of the top of the stack, which has `length` letters. A factor never joins a copy of itself.
    #[inline(never)]
    fn jump_over_power(&mut self, length: usize) {
        let copies = self.unread_run(length, usize::MAX) / length;
        self.stack.top().repeats += copies;
        self.pass(copies * length);
    }

    /// Adds further copies of `u` to the `head` `u … u p` on top of the stack, as long as the head stays greater than
    /// the factor below it.
    #[inline(never)]
    fn jump_into_head(&mut self, head: Factor) -> Result<(), Stop> {
        let node = self.stack.rules.symbols[head.symbol];
        let period = self.stack.rules.symbols[node.left].length();
        if self.unread_run(period, period) < period {
            return Ok(());
        }
        let copies = self.room_in_head(head.length, period) / period;
        self.steps += 2 * copies.min(CHARGED_COPIES);
        let length = head.length + copies * period;
        let symbol = self.stack.rules.name(Node::new(Kind::Head, node.left, node.right, length))?;
        *self.stack.top() = Factor { symbol, length, repeats: 1 };
        self.pass(length - head.length);
        Ok(())
    }

    /// How many unread bytes continue the `period` of the head on top of the stack, and leave it greater than the factor
    /// below it.
    ///
    /// A word *forks* where it first differs from `u u u …`, or where it ends. The head is greater than `u u u …` at its
    /// fork, and each new copy of `u` moves that fork to the right.
    fn room_in_head(&mut self, head_length: usize, period: usize) -> usize {
        let (start, below_start) = (self.position, self.position + head_length);
        let fork =
            period + self.comparer.common_prefix(start, start + period, head_length - period);
        // A factor that forks earlier than the head is less than `u u u …`, and so less than every head.
        let below_length = self.stack.factors.iter().nth_back(1).map_or(0, |below| below.length);
        if below_length < fork || self.comparer.common_prefix(start, below_start, fork) < fork {
            return self.unread_run(period, usize::MAX);
        }
        // The head's fork must stay at least one letter before the fork of the factor below.
        let (most, below_fork) = (self.unread_run(period, below_length - fork), below_start + fork);
        self.comparer.common_prefix(below_fork - period, below_fork, most).saturating_sub(1)
    }

    /// How many unread bytes, up to `most`, continue the `period` with which the stack begins.
    #[inline(always)]
    fn unread_run(&self, period: usize, most: usize) -> usize {
        let unread =
            &self.text[self.slice.start.max(self.offset.saturating_sub(most))..self.offset];
        let end = self.offset + period;
        if end <= self.slice.end { common_suffix(unread, &self.text[..end]) } else { 0 }
    }

    /// Marks so many more bytes as read.
    #[inline(always)]
    fn pass(&mut self, bytes: usize) {
        self.offset -= bytes;
        self.position -= bytes;
    }

    #[inline(always)]
    fn check_effort(&mut self) -> Result<(), Stop> {
        let rules = self.stack.rules.symbols.nodes.len() - LETTERS;
        self.effort.check(self.work(), rules, self.offset - self.slice.start)
    }

    fn work(&self) -> usize {
        self.steps + self.comparer.compared / BYTES_PER_STEP
    }
}
