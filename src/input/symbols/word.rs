//! A word as commands get it: the text that was read, for output, and its symbols, for comparison.

use std::ops::Range;

use super::Alphabet;
use crate::input::records::Framing;

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a [u8],
    pub framing: Framing<'a>,
    pub symbols: Symbols<'a>,
    /// The alphabet that mapped `text` to `symbols`.
    pub alphabet: &'a Alphabet,
}

#[derive(Clone, Copy)]
pub enum Symbols<'a> {
    Bytes(&'a [u8]),
    /// Used only for a word that is not all ASCII. For each character, its rank in three big-endian
    /// bytes and then its length in UTF-8. Unlike `u32`, a byte array needs no alignment, so it can be
    /// stored in a spool.
    Chars(&'a [[u8; 4]]),
}

impl<'a> Symbols<'a> {
    pub fn len(self) -> usize {
        match self {
            Symbols::Bytes(bytes) => bytes.len(),
            Symbols::Chars(chars) => chars.len(),
        }
    }

    pub fn part(self, range: Range<usize>) -> Self {
        match self {
            Symbols::Bytes(bytes) => Symbols::Bytes(&bytes[range]),
            Symbols::Chars(chars) => Symbols::Chars(&chars[range]),
        }
    }

    /// The symbols as raw bytes. That is one byte per symbol only if the caller has ruled out `Chars`.
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Symbols::Bytes(bytes) => bytes,
            Symbols::Chars(chars) => chars.as_flattened(),
        }
    }

    /// How many bytes of the text the symbols in `range` take.
    pub fn byte_length(self, range: Range<usize>) -> usize {
        match self {
            Symbols::Bytes(_) => range.len(),
            Symbols::Chars(chars) => {
                chars[range].iter().map(|&[.., length]| usize::from(length)).sum()
            }
        }
    }
}
