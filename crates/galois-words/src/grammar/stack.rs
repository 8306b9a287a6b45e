//! The definition of the grammar.
//!
//! Read the text from right to left, with a stack that holds the factors of the suffix read so far:
//!
//! ```text
//! for each letter u, from the last to the first:
//!     while u is less than the top v of the stack:
//!         pop v, and replace u by uv, with the rule uv → (u, v)
//!     push u
//! ```
//!
//! If `u < v` are Galois (or Lyndon) words, and `u` is a letter or its right child is at least `v`, then `uv`
//! is such a word too. The loop meets that condition, because the right child of `u` lay directly on `v` in the
//! stack. So the stack holds such words, and they never increase from top to bottom: they are the factorization.
//! Galois words need the condition: `aba < b`, but `abab` is a square. `docs/internals/grammar.md` has the proof.
//!
//! While the letters of a word `uv` are read, nothing to their right is touched. So the word splits into
//! the same `u` and `v` wherever it is made, and equal words get the same symbol.

use super::allowance::{Allowance, Growing};
use super::rules::{Rules, Symbols};
use super::{Factor, Id, Stop};

/// The factorization of the suffix that has been read, and the rules that it took.
pub(super) struct Stack {
    pub rules: Rules,
    /// The runs of equal factors, from right to left.
    pub factors: Growing<Factor>,
}

/// A word that is about to be pushed: the `u` of the definition.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub symbol: Id,
    pub length: usize,
}

impl Stack {
    /// Reads `word`, which is the letter before the suffix. It may also be a rule, if its right child
    /// is not less than the top of the stack (see `reader.rs`).
    ///
    /// `is_less(u, v, depth)` compares a word with the top of the stack. `depth` is the number of runs on
    /// the stack, which the caller may use as the key of a cache for its comparisons with `v`.
    #[inline(always)]
    pub fn push(
        &mut self,
        mut word: Word,
        mut is_less: impl FnMut(Word, Factor, usize) -> bool,
    ) -> Result<(), Stop> {
        while let Some(&top) = self.factors.last() {
            if word.symbol == top.symbol {
                self.top().repeats += 1;
                return Ok(());
            }
            if !is_less(word, top, self.factors.len()) {
                break;
            }
            Factor::pop_one(&mut self.factors);
            word.length += top.length;
            word.symbol = self.rules.name(word.symbol, top.symbol, word.length as u32)?;
        }
        let factor = Factor { symbol: word.symbol, length: word.length, repeats: 1 };
        self.rules.allowance.push(&mut self.factors, factor)
    }

    /// The first run of factors. The stack must not be empty.
    #[inline(always)]
    pub fn top(&mut self) -> &mut Factor {
        self.factors.last_mut().expect("the stack has a factor")
    }

    /// Empties the stack into `factors`, from right to left.
    pub fn move_to(&mut self, factors: &mut Growing<Factor>) -> Result<(), Stop> {
        self.factors.drain(..).try_for_each(|factor| self.rules.allowance.push(factors, factor))
    }

    /// Frees all but the symbols, and returns them with what is left of the allowance.
    pub fn finish(mut self) -> (Symbols, Allowance) {
        self.rules.allowance.free(self.factors);
        self.rules.finish()
    }
}
