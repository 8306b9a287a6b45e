//! The Galois grammar and the Lyndon grammar of a word.
//!
//! A Galois (or Lyndon) word of two or more letters splits into two such words: its longest proper suffix of
//! that kind, and the rest. Splitting each factor of a text down to its letters gives the *standard
//! bracketing*. The grammar has one *rule* for each distinct pair of brackets, and its *roots* are the
//! factors. Copies of earlier text add few rules. A run can add a rule for each repetition, but only a few of those
//! are stored. The BWT of a repetitive text is [derived from the rules](crate::Method::Grammar).
//!
//! ```
//! use galois_words::Order;
//! use galois_words::grammar::{Grammar, Symbol::*};
//!
//! // banana = b [[a,n],[[a,n],a]]
//! let grammar = Grammar::new(Order::Alternating, b"banana")?;
//! let rules = [(Letter(b'a'), Letter(b'n')), (Rule(0), Letter(b'a')), (Rule(0), Rule(1))];
//! assert!(grammar.rules().eq(rules));
//! assert!(grammar.roots().eq([Letter(b'b'), Rule(2)]));
//! # Ok::<(), galois_words::Error>(())
//! ```
//!
//! In the source, these files hold the algorithms to learn from: `stack.rs` is the definition, `chains.rs` hides the
//! rules of runs, `sort.rs` sorts the symbols, and `rows.rs` and `levels.rs` derive the BWT. `forest.rs` connects them.
//! Each other file adds one way to save time or memory, and `reader.rs` is the one that matters most.
//! `docs/internals/grammar.md` has the proofs, and says what is due to Olbrich.

pub(crate) mod allowance;
mod chains;
mod circle;
mod effort;
mod estimate;
mod forest;
mod levels;
mod lists;
mod numbering;
mod parts;
mod pieces;
mod positions;
mod predictions;
mod reader;
mod rows;
mod rules;
pub(crate) mod runs;
mod sample;
mod sort;
mod stack;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use estimate::{memory_of_random_text, memory_to_ask_for, most_runs};
pub(crate) use forest::Forest;
pub(crate) use positions::Ends;
pub(crate) use sample::distinct_grams;

use crate::bytes::{as_bytes, into_symbols};
use crate::{Error, Order, factor_array, memory};
use allowance::{Allowance, Growing};
use numbering::Numbering;
use rules::{Rules, Symbols};
use stack::{Stack, Word};

/// The grammar of a word whose letters have the type `T`. See the [module](self) for an example.
#[derive(Clone, Debug)]
pub struct Grammar<T = u8> {
    /// The letters, ascending. The first symbols stand for them.
    alphabet: Vec<T>,
    numbering: Numbering,
}

/// A letter or a rule of a [`Grammar`]. See the [module](self) for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol<T = u8> {
    /// A letter of the word.
    Letter(T),
    /// The rule with this index in [`Grammar::rules`].
    Rule(usize),
}

impl Grammar {
    pub(crate) fn of_forest(forest: Forest) -> Result<Self, Stop> {
        Ok(Self { alphabet: Vec::from_iter(0..=u8::MAX), numbering: Numbering::new(forest)? })
    }
}

impl<T: Ord + Clone> Grammar<T> {
    /// The grammar of a word.
    ///
    /// Bytes may have any length, and take up to about 100 bytes of memory for each rule.
    /// [`Config::grammar`](crate::Config::grammar) limits that memory. Other letters also need the memory of
    /// the [factor array](crate::array::factors), and have its limit on the length.
    pub fn new(order: Order, word: &[T]) -> Result<Self, Error> {
        Self::within(order, word, usize::MAX)
    }

    /// Like [`Self::new`], but refuses a word of bytes whose grammar would allocate more than `memory` bytes.
    pub(crate) fn within(order: Order, word: &[T], memory: usize) -> Result<Self, Error> {
        let Some(text) = as_bytes(word) else {
            // The factor array takes 16 bytes for each letter, and each letter can add a rule.
            let refusal = || Error::needing_about(word.len().saturating_mul(64 + size_of::<T>()));
            return Self::by_factor_array(order, word).map_err(|error| error.or_refusal(refusal));
        };
        let refusal = || {
            let most = memory_of_random_text(text).max(4 << 20);
            let estimate = memory_to_ask_for(text, 1, memory);
            Error::needing_about(if most > memory { estimate.min(most) } else { estimate })
        };
        let forest = Forest::of_text(Source { memory, ..Source::new(order, text) });
        let grammar = forest.and_then(Grammar::of_forest).map_err(Error::from);
        let Grammar { alphabet, numbering } = grammar.map_err(|error| error.or_refusal(refusal))?;
        Ok(Self { alphabet: into_symbols(alphabet), numbering })
    }

    /// Reads the grammar off the factor array, which says how far each new word on the stack must grow.
    fn by_factor_array(order: Order, word: &[T]) -> Result<Self, Error> {
        let lengths = factor_array::factors(order, word)?;
        let mut alphabet = memory::collected(word.iter().cloned())?;
        alphabet.sort_unstable();
        alphabet.dedup();
        alphabet.shrink_to_fit();

        let mut allowance = Allowance(usize::MAX);
        let rules = Rules::new(Symbols::new(order, alphabet.len(), &mut allowance)?, allowance)?;
        let mut stack = Stack { rules, factors: Growing::default() };
        for (letter, &first_factor) in word.iter().zip(lengths.iter()).rev() {
            let symbol = alphabet.partition_point(|other| other < letter) as Id;
            stack
                .push(Word { symbol, length: 1 }, |word, _| word.length < first_factor as usize)?;
        }
        Ok(Self { alphabet, numbering: Numbering::new(Forest::of_stack(stack))? })
    }

    /// The left and the right child of each rule. A rule comes after its children, in the order in which
    /// the definition makes the rules while it reads the word from right to left.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (Symbol<T>, Symbol<T>)> {
        (0..self.numbering.rules).map(|index| self.children(index))
    }

    /// The left and the right child of the rule with this `index`, if there is one.
    pub fn rule(&self, index: usize) -> Option<(Symbol<T>, Symbol<T>)> {
        (index < self.numbering.rules).then(|| self.children(index))
    }

    /// The symbol of each factor of the word, from left to right.
    pub fn roots(&self) -> impl Iterator<Item = Symbol<T>> {
        let copies = |&(symbol, repeats): &_| std::iter::repeat_n(self.symbol(symbol), repeats);
        self.numbering.roots.iter().flat_map(copies)
    }

    fn children(&self, index: usize) -> (Symbol<T>, Symbol<T>) {
        self.numbering.rule(index).map(|child| self.symbol(child)).into()
    }

    fn symbol(&self, number: usize) -> Symbol<T> {
        match self.alphabet.get(number) {
            Some(letter) => Symbol::Letter(letter.clone()),
            None => Symbol::Rule(number - self.numbering.letters),
        }
    }
}

/// Why the work on a grammar has stopped early. Unlike an [`Error`], this is one byte, which the inner loops can
/// return at no cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The work needs more memory than it was given, or than could be allocated.
    OutOfMemory,
    /// The grammar would have 2^32 symbols or more.
    TooManyRules,
    /// The work has exceeded the limit on its steps, or an inverse has too many runs.
    SortingIsFaster,
    /// An inverse has found that its column is no plain BWT.
    NotATransform,
}

/// An allocation is the only part of the work that fails with an [`Error`].
impl From<Error> for Stop {
    fn from(_: Error) -> Self {
        Self::OutOfMemory
    }
}

/// A lack of memory names no amount yet. The caller adds that with `Error::or_refusal`.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::OutOfMemory => Self::needing(0),
            Stop::NotATransform => Self::NotATransform,
            _ => Self::TooLarge("the grammar would have 2^32 rules or more"),
        }
    }
}

/// The number of a symbol. The letters come first, and then the rules.
type Id = u32;

/// In a grammar of bytes, the letter that is less than all bytes. No text holds it.
const TERMINATOR: Id = 1 << u8::BITS;

/// A run of equal factors.
#[derive(Clone, Copy, Debug)]
struct Factor {
    symbol: Id,
    /// The length of one factor.
    length: usize,
    repeats: usize,
}

/// A text of bytes whose grammar is to be read, with the limits of that work, and the sizes that tests make smaller.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source<'a> {
    pub order: Order,
    pub text: &'a [u8],
    /// The bytes that the grammar and its transform may allocate.
    pub memory: usize,
    /// The steps of `reader.rs` that are worth taking before sorting instead. A letter that is not skipped takes
    /// two steps on average. `effort.rs` adds steps for each rule, and lets a text that is nearly read exceed this budget.
    pub step_budget: usize,
    /// The number of steps after which `effort.rs` first checks whether the budget will suffice.
    pub first_check: usize,
    pub threads: usize,
    /// The least number of bytes that is worth a thread.
    pub shortest_part: usize,
    /// The bytes of context from which a symbol is predicted. Even in a genome, most stretches of 24
    /// letters occur only once.
    pub window: usize,
}

impl<'a> Source<'a> {
    /// A source without limits, for one thread.
    pub fn new(order: Order, text: &'a [u8]) -> Self {
        let [memory, step_budget, first_check] = [usize::MAX; 3];
        let (threads, shortest_part, window) = (1, 4 << 20, 24);
        Self { order, text, memory, step_budget, first_check, threads, shortest_part, window }
    }
}

/// A quick hash of a few numbers. Its high bits are the best mixed.
#[inline(always)]
fn hash(numbers: impl IntoIterator<Item = u64>) -> u32 {
    let mix = |hash: u64, number| {
        let sum: u64 = hash ^ number;
        (sum ^ sum >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    (numbers.into_iter().fold(0, mix) >> 32) as u32
}
