//! `--reverse`: reading a word backwards.

use std::io::Write;

use anyhow::Result;

use super::{Symbols, Word};
use crate::input::bytes::Spool;

/// Buffers for the reverse of a word of any length, reused from word to word.
#[derive(Default)]
pub struct Reversal {
    text: Spool,
    symbols: Spool,
}

impl Reversal {
    /// The word with its symbols in the opposite order. A character keeps the order of its bytes.
    pub fn of<'a>(&'a mut self, word: Word<'a>) -> Result<Word<'a>> {
        self.text.clear();
        if let Symbols::Chars(_) = word.symbols {
            for character in str::from_utf8(word.text)?.chars().rev() {
                self.text.write_all(character.encode_utf8(&mut [0; 4]).as_bytes())?;
            }
        } else {
            self.text.extend(word.text.iter().rev(), |&byte| byte)?;
        }
        word.alphabet.word(self.text.bytes()?, word.framing, &mut self.symbols)
    }
}
