//! A table that predicts which symbol ends at an offset of the text, from the *context* that follows.
//!
//! Each use of a rule `(u, v)` teaches the table that `u` came before the context at `v`. A prediction is
//! only a guess, and `reader.rs` compares it with the text before using it.

use super::allowance::Allowance;
use super::{Id, Stop, hash};
use crate::memory::Array;
use crate::prefetch::prefetch;

/// Up to this many slots, which take 4 MiB, the table has two slots for each rule. A larger table has
/// one slot for two to four rules, since only the rules of long words teach it.
const ROOMY: usize = 1 << 18;
/// A length has fewer bits than this. It is also the least number of slots.
const LEVELS: u32 = 64;

/// A symbol that has been seen before some context.
#[derive(Clone, Copy)]
pub(super) struct Prediction {
    pub symbol: Id,
    /// The offset in the text at which the symbol ended.
    pub end: usize,
}

/// A hash table without probing: a new context takes the slot of an old one.
pub(super) struct Predictions {
    /// The first number has the hash of the context in its high half, and the symbol in its low half. The second
    /// number is the symbol's end.
    pub slots: Array<[u64; 2]>,
    /// See [`Source::window`](super::Source::window).
    window: usize,
    /// Words below this length take no part in predictions: they are too many, and save too little.
    pub shortest: usize,
}

impl Predictions {
    pub fn new(window: usize, allowance: &mut Allowance) -> Result<Self, Stop> {
        Ok(Self { slots: allowance.array(LEVELS as usize)?, window, shortest: window.div_ceil(3) })
    }

    /// The hash of the context at the start of `text`, where a factor of `factor_length` starts. The hash is never 0,
    /// which marks an empty slot.
    ///
    /// A context consists of the next bytes, and roughly the length of that factor. The length tells the levels of a
    /// nested repeat apart, whose next bytes are all the same. That length takes the low bits of the hash. A long factor gets more
    /// bytes, since source code and markup repeat the same short stretch in many places.
    #[inline(always)]
    fn context(&self, text: &[u8], factor_length: usize) -> Option<u32> {
        let window = if factor_length < 16 * self.shortest { self.window } else { 4 * self.window };
        let bytes = text.get(..window).filter(|_| factor_length >= self.shortest)?;
        let words = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
        let sum = words.fold(0, |sum: u64, word| sum.rotate_left(19).wrapping_add(word));
        Some(hash([sum]) / LEVELS * LEVELS + factor_length.ilog2() + 1)
    }

    /// The slot of a `context`. The same bytes with short factors of different lengths share a cache line.
    #[inline(always)]
    fn index(&self, context: u32) -> usize {
        ((u64::from(context) * self.slots.len() as u64) >> 32) as usize
            ^ (context % LEVELS) as usize
    }

    /// Prefetches for a call of [`Self::get`] with this `text` and a short factor.
    #[inline(always)]
    pub fn prefetch(&self, text: &[u8]) {
        if let Some(context) = self.context(text, self.shortest) {
            prefetch(&self.slots, self.index(context));
        }
    }

    /// The symbol that was last seen before a `text` which starts with a factor of `factor_length`.
    #[inline(always)]
    pub fn get(&self, text: &[u8], factor_length: usize) -> Option<Prediction> {
        let context = self.context(text, factor_length)?;
        let [tagged, end] = self.slots[self.index(context)];
        let prediction = Prediction { symbol: tagged as Id, end: end as usize };
        ((tagged >> 32) as u32 == context).then_some(prediction)
    }

    /// Teaches the table what [`Self::get`] is to return.
    #[inline(always)]
    pub fn set(&mut self, text: &[u8], factor_length: usize, prediction: Prediction) {
        if let Some(context) = self.context(text, factor_length) {
            let (index, Prediction { symbol, end }) = (self.index(context), prediction);
            self.slots[index] = [u64::from(context) << 32 | u64::from(symbol), end as u64];
        }
    }

    /// Doubles the table if a grammar of so many `rules` has outgrown it.
    #[inline(always)]
    pub fn keep_up(&mut self, rules: usize, allowance: &mut Allowance) -> Result<(), Stop> {
        let wanted = if self.slots.len() < ROOMY { 2 * rules } else { rules / 4 };
        if wanted > self.slots.len() { self.grow(allowance) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, allowance: &mut Allowance) -> Result<(), Stop> {
        let slots = allowance.array(2 * self.slots.len())?;
        let old = std::mem::replace(&mut self.slots, slots);
        for &slot in old.iter().filter(|[tagged, _]| *tagged != 0) {
            let index = self.index((slot[0] >> 32) as u32);
            self.slots[index] = slot;
        }
        allowance.free_array(old);
        Ok(())
    }
}

#[test]
fn an_empty_table_predicts_nothing_before_zeros() {
    let predictions = Predictions::new(24, &mut Allowance(usize::MAX)).unwrap();
    assert!((0..usize::BITS - 1).all(|bits| predictions.get(&[0; 100], 1 << bits).is_none()));
}
