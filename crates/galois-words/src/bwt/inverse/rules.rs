//! The grammar that `induction.rs` builds: each rule joins two earlier words.

use crate::grammar::Stop;
use crate::grammar::allowance::{Allowance, Growing};

/// The number of a word. The 256 letters come first, and then the rules.
pub type Word = u32;
pub const LETTERS: usize = 256;

/// The table of recent rules has `1 << RECENT_BITS` slots, and fits the second-level cache.
const RECENT_BITS: u32 = 14;

pub struct Rules {
    /// The two parts of each rule.
    pub parts: Growing<[Word; 2]>,
    /// The text, from left to right.
    pub cycles: Growing<Cycle>,
    pub allowance: Allowance,
    /// The latest rule for each hash value. Rows that begin with the same word are neighbours, so the induction
    /// asks for equal rules at about the same time. A rule that is missed here is only stored twice.
    recent: Vec<([Word; 2], Word)>,
}

/// Equal cycles of the LF mapping: a run of factors, or the roots of a power.
#[derive(Clone, Copy)]
pub struct Cycle {
    pub word: Word,
    pub copies: usize,
    /// All copies together.
    pub power: Word,
}

impl Rules {
    /// An empty grammar that may allocate `memory` bytes.
    pub fn new(memory: usize) -> Self {
        let recent = vec![([Word::MAX; 2], 0); 1 << RECENT_BITS];
        let (parts, cycles) = Default::default();
        Self { parts, cycles, allowance: Allowance(memory), recent }
    }

    /// The word that consists of these two `parts`.
    #[inline(always)]
    pub fn join(&mut self, parts: [Word; 2]) -> Result<Word, Stop> {
        let key = u64::from(parts[0]) << Word::BITS | u64::from(parts[1]);
        let slot = &mut self.recent
            [(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - RECENT_BITS)) as usize];
        if slot.0 != parts {
            // `Word::MAX` stays free, to mark an empty slot.
            let next =
                Word::try_from(LETTERS + self.parts.len() + 1).or(Err(Stop::TooManyRules))?;
            self.allowance.push(&mut self.parts, parts)?;
            *slot = (parts, next - 1);
        }
        Ok(slot.1)
    }

    /// One or more `copies` of `word`, by repeated squaring.
    pub fn power(&mut self, word: Word, copies: usize) -> Result<Word, Stop> {
        if copies == 1 {
            return Ok(word);
        }
        let half = self.power(word, copies / 2)?;
        let even = self.join([half, half])?;
        if copies % 2 == 1 { self.join([even, word]) } else { Ok(even) }
    }
}
