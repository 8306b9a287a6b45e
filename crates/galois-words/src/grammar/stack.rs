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
//!
//! By this definition, a run of `k` copies can take `k` rules. Two further kinds of rule spell the same words without
//! naming the shorter ones as their children, so that a run takes only a few rules:
//!
//! | kind | spells | stands for the rules | Lyndon example |
//! | --- | --- | --- | --- |
//! | *head* | copies of `u`, and then a pair `p = (u, v)` | `(u, p)`, `(u, up)`, `(u, uup)`, … | `aaaab`, with `p = ab` |
//! | *tail* | a rule `x` whose right child is `v`, and then copies of `v` | `(x, v)`, `(xv, v)`, `(xvv, v)`, … | `abbbb`, with `x = ab` |

use super::allowance::Growing;
use super::rules::{Kind, Node, Rules};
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
    /// is greater than the top of the stack (see `reader.rs`).
    ///
    /// `is_less(u, v)` compares a word with the top of the stack.
    #[inline(always)]
    pub fn push(
        &mut self,
        mut word: Word,
        mut is_less: impl FnMut(Word, Factor) -> bool,
    ) -> Result<(), Stop> {
        while let Some(&top) = self.factors.last() {
            if word.symbol == top.symbol {
                self.top().repeats += 1;
                return Ok(());
            }
            if !is_less(word, top) {
                break;
            }
            self.factors.pop();
            word = self.join(word, top)?;
        }
        let factor = Factor { symbol: word.symbol, length: word.length, repeats: 1 };
        self.rules.allowance.push(&mut self.factors, factor)
    }

    /// The word `u` followed by all copies of `v`. If `u` is less than `v`, then so is `uv`, so every copy joins.
    ///
    /// If `v` is a pair or a head with the left child `u`, then `uv` is a head. Otherwise `uv` is a pair: a letter has no
    /// child, and the `left` of a tail is not its left child in the definition. Further copies of `v` make a tail.
    #[inline(always)]
    fn join(&mut self, u: Word, v: Factor) -> Result<Word, Stop> {
        let node = self.rules.symbols[v.symbol];
        let (kind, right) =
            if node.left != u.symbol || matches!(node.kind(), Kind::Letter | Kind::Tail) {
                (Kind::Pair, v.symbol)
            } else {
                (Kind::Head, if node.kind() == Kind::Head { node.right } else { v.symbol })
            };
        let mut symbol = self.rules.name(Node::new(kind, u.symbol, right, u.length + v.length))?;
        let length = u.length + v.repeats * v.length;
        if v.repeats > 1 {
            symbol = self.rules.name(Node::new(Kind::Tail, symbol, v.symbol, length))?;
        }
        Ok(Word { symbol, length })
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
}
