//! Reads bytes into the stack of `stack.rs`, and takes a whole symbol at a time where the text repeats.
//!
//! Suppose that the unread text ends in the word of a known rule `(u, v)`, and that `v` is not less than
//! the top of the stack. Then reading the word letter by letter would only make that rule again, so the
//! rule can be pushed at once. That takes one comparison of bytes, which runs at the speed of memory.
//!
//! ```text
//! until the text is read:
//!     ask which symbol came before this context the last time            (predictions.rs)
//!     if there is none: push the next letter
//!     otherwise compare the symbol's word with the text, from right to left:
//!         push the symbol if it fits, or else its two children in the same way
//!         stop at the first difference, unless it is a single substituted letter
//!     if the top of the stack is a power: count its further copies
//! ```
//!
//! An edit in a copy thus costs a number of steps that follows the depth of the tree, and not the
//! distance to the next edit.

use std::ops::Range;

use super::allowance::{Allowance, Growing};
use super::circle::{Circle, Comparer};
use super::effort::Effort;
use super::predictions::{Context, Prediction, Predictions};
use super::rules::Rules;
use super::stack::{Stack, Word};
use super::{Factor, Id, Settings, Stop};
use crate::Order;
use crate::prefetch::prefetch;

/// The work that splitting a symbol may take before any of it has been pushed. Each byte that is known
/// to match allows two more steps. So a wrong guess at a deep tree costs no more than reading letters.
const FREE_STEPS: usize = 64;
/// Comparing this many bytes counts as one step.
const BYTES_PER_STEP: usize = 128;
/// Making a new rule counts as this many further steps, since it writes to new memory.
const STEPS_PER_RULE: usize = 3;
/// From this many bytes of equal factors on, it pays to look for more of them.
const LONG_POWER: usize = 16;

pub(super) struct Reader<'a> {
    text: &'a [u8],
    pub stack: Stack,
    comparer: Comparer<'a>,
    predictions: Predictions,
    /// The offsets of the slice that is being read. No symbol is predicted across its ends.
    slice: Range<usize>,
    /// The slice has been read from this offset on.
    offset: usize,
    /// The same place, as a position in the circle.
    position: usize,
    /// The parts of a symbol that have yet to be pushed, from left to right.
    pending: Growing<Id>,
    steps: usize,
    /// The number of bytes in this slice and all earlier ones.
    selected: usize,
    effort: Effort,
    /// See [`Settings::window`].
    window: usize,
}

impl<'a> Reader<'a> {
    /// A reader for `length` bytes of `text` in all.
    pub fn new(
        order: Order,
        text: &'a [u8],
        length: usize,
        settings: Settings,
    ) -> Result<Self, Stop> {
        let mut allowance = Allowance(settings.memory);
        Ok(Self {
            text,
            predictions: Predictions::new(&mut allowance)?,
            stack: Stack {
                rules: Rules::new(1 << u8::BITS, settings.most_rules, allowance)?,
                factors: Growing::default(),
            },
            comparer: Comparer::new(order, text),
            slice: 0..0,
            offset: 0,
            position: 0,
            pending: Growing::default(),
            steps: 0,
            selected: 0,
            effort: Effort::new(settings, length),
            window: settings.window,
        })
    }

    /// Turns to a new word. The stack must be empty.
    pub fn begin(&mut self, circle: Circle) {
        self.comparer.circle = circle;
    }

    /// Frees all but the stack.
    pub fn finish(mut self) -> Stack {
        self.predictions.free(&mut self.stack.rules.allowance);
        self.stack.rules.allowance.free(self.pending);
        self.stack
    }

    /// Reads the letters at `positions`, which lie directly before the stack and on one side of the seam.
    pub fn read(&mut self, positions: Range<usize>) -> Result<(), Stop> {
        self.select(positions);
        let mut last_prediction = self.offset;
        while self.offset > self.slice.start {
            match self.predict(last_prediction - self.offset) {
                Some(prediction) => {
                    self.follow(prediction)?;
                    last_prediction = self.offset;
                }
                None => self.push_letter()?,
            }
            self.skip_power();
            let rules = &mut self.stack.rules;
            self.predictions.keep_up(rules.symbols.rules().len(), &mut rules.allowance)?;
        }
        Ok(())
    }

    /// Like [`Self::read`], for letters whose factorization is known. It takes as many of the `factors`,
    /// which go from right to left, as spell the letters. Each factor must be shorter than 2^32.
    pub fn read_factors(
        &mut self,
        positions: Range<usize>,
        factors: &mut impl Iterator<Item = Factor>,
    ) -> Result<(), Stop> {
        self.select(positions);
        while self.offset > self.slice.start
            && let Some(Factor { symbol, repeats, .. }) = factors.next()
        {
            for copies_left in (0..repeats).rev() {
                self.follow(Prediction { symbol, end: self.offset })?;
                if self.stack.top().symbol == symbol {
                    self.repeat_top(copies_left);
                    break;
                }
            }
        }
        Ok(())
    }

    fn select(&mut self, positions: Range<usize>) {
        let start = self.comparer.circle.rest(positions.start).start;
        self.slice = start..start + positions.len();
        self.selected += positions.len();
        (self.offset, self.position) = (self.slice.end, positions.end);
    }

    /// A symbol that may end the unread text, after so many `new_bytes` for which there was none.
    ///
    /// Each lookup misses the cache. So in a long stretch of new text, only long factors ask.
    #[inline(always)]
    fn predict(&self, new_bytes: usize) -> Option<Prediction> {
        let top =
            self.stack.factors.last().filter(|top| top.length >= (new_bytes / 16).min(128))?;
        let context = context(self.text, self.offset, top.length, self.window)?;
        let prediction = self.predictions.get(context)?;
        (self.text[prediction.end - 1] == self.text[self.offset - 1]).then_some(prediction)
    }

    /// Pushes as much of the predicted symbol as agrees with the text. Its last letter must agree.
    #[inline(never)]
    fn follow(&mut self, Prediction { symbol, end }: Prediction) -> Result<(), Stop> {
        let (text, first_offset) = (self.text, self.offset);
        let length = self.stack.rules.symbols[symbol].length as usize;
        let start = first_offset - length.min(first_offset - self.slice.start);
        // Where the text begins to agree with the symbol, going left from `offset`.
        let start_of_match = |offset: usize| {
            offset - common_suffix(&text[start..offset], &text[..end - (first_offset - offset)])
        };
        // A symbol that was seen at this very place needs no comparison.
        let mut verified = if end == first_offset { start } else { start_of_match(first_offset) };
        let mut most_work = self.work() + FREE_STEPS + 2 * (first_offset - verified);

        self.pending.clear();
        let mut next = Some(symbol);
        // Whether the next letter differs from the symbol's. It then stands alone between two matches.
        let mut is_substituted = false;
        while let Some(symbol) = next
            && self.work() < most_work
        {
            if self.offset == verified {
                if verified == start {
                    break;
                }
                let resumed = start_of_match(verified - 1);
                if verified - 1 - resumed < short_length(self.window) {
                    break;
                }
                most_work += 2 * (verified - resumed);
                (is_substituted, verified) = (true, resumed);
            }
            let symbols = &self.stack.rules.symbols;
            let node = symbols[symbol];
            let word = Word { symbol, length: node.length as usize };
            if symbols.is_letter(symbol) {
                is_substituted = false;
                self.push_letter()?;
            } else if !is_substituted
                && word.length <= self.offset - verified
                && !self.is_below_top(node.right)
            {
                self.push(word)?;
            } else {
                self.steps += 1;
                prefetch(&self.stack.rules.symbols.nodes, node.left as usize);
                self.stack.rules.allowance.push(&mut self.pending, node.left)?;
                next = Some(node.right);
                continue;
            }
            next = self.pending.pop();
        }
        // If the work has run out, the bytes that were compared must not be compared again.
        while self.offset > verified {
            self.push_letter()?;
        }
        Ok(())
    }

    /// Whether `symbol`, whose word ends where the unread text does, is less than the top of the stack.
    #[inline(always)]
    fn is_below_top(&mut self, symbol: Id) -> bool {
        let Stack { rules, factors } = &self.stack;
        let start = self.position - rules.symbols[symbol].length as usize;
        factors.last().is_some_and(|top| {
            top.symbol != symbol
                && self.comparer.is_less(start, self.position, top.length, factors.len())
        })
    }

    fn work(&self) -> usize {
        self.steps + self.comparer.compared / BYTES_PER_STEP
    }

    #[inline(always)]
    fn push_letter(&mut self) -> Result<(), Stop> {
        self.push(Word { symbol: self.text[self.offset - 1].into(), length: 1 })
    }

    /// Pushes the `word` that ends the unread text, and learns from each rule that this applies.
    #[inline(always)]
    fn push(&mut self, word: Word) -> Result<(), Stop> {
        self.offset -= word.length;
        self.position -= word.length;
        let Self { text, offset, position, window, .. } = *self;
        let predictable = short_length(window)..=(self.slice.end - offset).min(u32::MAX as usize);
        self.stack.push(
            word,
            #[inline(always)]
            |Word { symbol, length }, top, depth| {
                self.steps += 1;
                let joins = self.comparer.is_less(position, position + length, top.length, depth);
                if predictable.contains(&length)
                    && joins
                    && let Some(context) = context(text, offset + length, top.length, window)
                {
                    self.predictions.set(context, Prediction { symbol, end: offset + length });
                }
                joins
            },
        )?;
        let work = self.work() + STEPS_PER_RULE * self.stack.rules.symbols.rules().len();
        if work > self.effort.next_check {
            self.effort.check(work, self.selected - (offset - self.slice.start))?;
        }
        Ok(())
    }

    /// If the stack begins with a power, skips all further copies of its factor.
    #[inline(always)]
    fn skip_power(&mut self) {
        let Factor { length, repeats, .. } = *self.stack.top();
        if (repeats - 1) * length >= LONG_POWER && self.offset + length <= self.slice.end {
            let unread = &self.text[self.slice.start..self.offset];
            self.repeat_top(common_suffix(unread, &self.text[..self.offset + length]) / length);
        }
    }

    /// Reads further `copies` of the top of the stack. A factor never joins a copy of itself.
    fn repeat_top(&mut self, copies: usize) {
        let top = self.stack.top();
        top.repeats += copies;
        self.offset -= copies * top.length;
        self.position -= copies * top.length;
    }
}

/// Words below this length take no part in predictions: they are too many, and save too little.
#[inline(always)]
fn short_length(window: usize) -> usize {
    window.div_ceil(3)
}

/// The context at `offset`, where a factor of `factor_length` starts, unless that factor is too short.
#[inline(always)]
fn context(text: &[u8], offset: usize, factor_length: usize, window: usize) -> Option<Context> {
    let bytes = text[offset..].get(..window).filter(|_| factor_length >= short_length(window))?;
    Some(Context::new(bytes, factor_length))
}

/// The length of the longest common suffix of two slices.
#[inline(always)]
fn common_suffix(left: &[u8], right: &[u8]) -> usize {
    /// Extends a `known` common suffix by whole chunks. Comparing a chunk has no branch, so the compiler
    /// turns it into vector code.
    #[inline(always)]
    fn extend<const CHUNK: usize>(left: &[u8], right: &[u8], known: usize) -> usize {
        let [left, right] = [left, right]
            .map(|bytes| bytes[..bytes.len() - known].as_rchunks::<CHUNK>().1.iter().rev());
        let is_equal = |(left, right): &(&[u8; CHUNK], &[u8; CHUNK])| {
            left.iter().zip(*right).fold(0, |bits, (left, right)| bits | left ^ right) == 0
        };
        known + CHUNK * left.zip(right).take_while(is_equal).count()
    }
    extend::<1>(left, right, extend::<8>(left, right, extend::<64>(left, right, 0)))
}
