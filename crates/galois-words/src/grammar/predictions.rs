//! A table that predicts which symbol ends at an offset of the text, from the *context* that follows.
//!
//! Each use of a rule `(u, v)` teaches the table that `u` came before the context at `v`. A prediction is
//! only a guess, and `reader.rs` compares it with the text before using it.

use super::allowance::Allowance;
use super::{Id, Stop, hash};
use crate::memory::Array;

/// Up to this many slots, which take 4 MiB, the table has two slots for each rule. A larger table has
/// one slot for two to four rules, since only the rules of long words teach it.
const ROOMY: usize = 1 << 18;

/// A symbol that has been seen before some context.
#[derive(Clone, Copy)]
pub(super) struct Prediction {
    pub symbol: Id,
    /// The offset in the text at which the symbol ended.
    pub end: usize,
}

/// The hash of a context. It is never 0, which marks an empty slot.
#[derive(Clone, Copy)]
pub(super) struct Context(u32);

impl Context {
    /// The context that consists of the next bytes of the text, and roughly the length of the next
    /// factor. The length tells the levels of a nested repeat apart, whose next bytes are all the same.
    #[inline(always)]
    pub fn new(bytes: &[u8], factor_length: usize) -> Self {
        let words = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
        Self(hash(words.chain([factor_length.ilog2().into()])) | 1)
    }
}

/// A hash table without probing: a new context takes the slot of an old one.
pub(super) struct Predictions {
    /// The first number has the context in its high half, and the symbol in its low half. The second number
    /// is the symbol's end.
    slots: Array<[u64; 2]>,
}

impl Predictions {
    pub fn new(allowance: &mut Allowance) -> Result<Self, Stop> {
        Ok(Self { slots: allowance.array(16)? })
    }

    #[inline(always)]
    fn index(&self, Context(context): Context) -> usize {
        ((u64::from(context) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    pub fn get(&self, context: Context) -> Option<Prediction> {
        let [tagged, end] = self.slots[self.index(context)];
        let prediction = Prediction { symbol: tagged as Id, end: end as usize };
        ((tagged >> 32) as u32 == context.0).then_some(prediction)
    }

    #[inline(always)]
    pub fn set(&mut self, context: Context, Prediction { symbol, end }: Prediction) {
        let index = self.index(context);
        self.slots[index] = [u64::from(context.0) << 32 | u64::from(symbol), end as u64];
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
            let index = self.index(Context((slot[0] >> 32) as u32));
            self.slots[index] = slot;
        }
        allowance.free_array(old);
        Ok(())
    }

    pub fn free(self, allowance: &mut Allowance) {
        allowance.free_array(self.slots);
    }
}
