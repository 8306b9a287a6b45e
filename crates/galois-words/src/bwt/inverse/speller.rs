//! Spelling the words of a grammar from left to right, in little memory.
//!
//! The latest output stays in a ring buffer, the *window*. Each rule notes where it was last spelled. If that
//! place is still in the window, the rule is copied from there, as in LZ77. Otherwise its two parts are spelled.

use super::rules::{LETTERS, Rules, Word};
use crate::bwt::sort::wrapped;
use crate::grammar::Stop;
use crate::grammar::allowance::Growing;
use crate::memory::Array;
use crate::prefetch::prefetch;

/// A word of up to this many bytes is stored as its bytes.
const SHORT: usize = 8;
/// The window may always have this length, even if the allowance is used up.
const LEAST_WINDOW: usize = 256 << 10;

pub struct Speller {
    spellings: Growing<Spelling>,
    /// The words that have yet to be spelled, the next one last. It has room for the deepest rule.
    stack: Growing<Word>,
    window: Array<u8>,
    /// The bytes that earlier calls have spelled, and a gap of more than a window before each call.
    position: u64,
}

#[derive(Clone, Copy)]
struct Spelling {
    parts: [Word; 2],
    length: u64,
    /// The bytes of a short word, the first of them lowest. A longer word has the position of its latest copy here.
    content: u64,
}

impl Speller {
    /// Takes the rules out of `rules`. The window gets up to `window` bytes, as far as the allowance has them.
    pub fn new(rules: &mut Rules, window: usize) -> Result<Self, Stop> {
        let (parts, allowance) = (std::mem::take(&mut rules.parts), &mut rules.allowance);
        let mut spellings = allowance.vector(LETTERS + parts.len())?;
        let letter = |content| Spelling { parts: [0; 2], length: 1, content };
        spellings.extend((0..LETTERS as u64).map(letter));
        for &parts in parts.iter() {
            let [left, right] = parts.map(|part| spellings[part as usize]);
            let length = left.length + right.length;
            let is_short = length <= SHORT as u64;
            let content =
                if is_short { left.content | right.content << (8 * left.length) } else { 0 };
            spellings.push(Spelling { parts, length, content });
        }
        let stack = allowance.vector(parts.len() + 1)?;
        allowance.free(parts);
        let window = Array::zeroed(window.min(allowance.0.max(LEAST_WINDOW)))?;
        Ok(Self { spellings, stack, window, position: 0 })
    }

    /// Spells `words` one after another, and gives the bytes to `take`, a window at a time.
    pub fn spell<E>(
        &mut self,
        mut words: impl Iterator<Item = Word>,
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (spellings, window, mut end) = (&mut self.spellings[..], &mut *self.window, 0);
        self.position += window.len() as u64 + 1;
        self.stack.clear();
        while let Some(word) = self.stack.pop().or_else(|| words.next()) {
            let Spelling { parts: [left, right], length, content } = spellings[word as usize];
            let is_short = length <= SHORT as u64;
            let mut source = 0;
            if !is_short {
                spellings[word as usize].content = self.position;
                let distance = self.position - content;
                if distance > window.len() as u64 {
                    prefetch(spellings, right as usize);
                    self.stack.extend([right, left]);
                    continue;
                }
                source = wrapped(end + window.len() - distance as usize, window.len());
            }
            self.position += length;
            let mut rest = length as usize;
            while rest > 0 {
                let count = rest.min(window.len() - end.max(source));
                if is_short {
                    window[end..end + count]
                        .copy_from_slice(&content.to_le_bytes()[length as usize - rest..][..count]);
                } else {
                    window.copy_within(source..source + count, end);
                    source = wrapped(source + count, window.len());
                }
                (end, rest) = (end + count, rest - count);
                if end == window.len() {
                    take(window)?;
                    end = 0;
                }
            }
        }
        take(&window[..end])
    }
}
