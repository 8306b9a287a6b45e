//! A word: its bytes as they were read, and its symbols as they compare.

use std::ops::Range;

use super::Alphabet;
use crate::input::records::Framing;

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a [u8],
    pub framing: Framing<'a>,
    pub symbols: Symbols<'a>,
    /// What made the symbols of the text.
    pub alphabet: &'a Alphabet,
}

#[derive(Clone, Copy)]
pub enum Symbols<'a> {
    Bytes(&'a [u8]),
    /// Three bytes of rank, then the length in UTF-8. They need no alignment in a spool.
    Chars(&'a [[u8; 4]]),
}

impl<'a> Symbols<'a> {
    pub fn len(self) -> usize {
        match self {
            Symbols::Bytes(bytes) => bytes.len(),
            Symbols::Chars(chars) => chars.len(),
        }
    }

    /// The symbols as they are stored, for a caller that has ruled out wide ones.
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Symbols::Bytes(bytes) => bytes,
            Symbols::Chars(chars) => chars.as_flattened(),
        }
    }

    /// How many bytes of the text these symbols take.
    pub fn byte_length(self, range: Range<usize>) -> usize {
        match self {
            Symbols::Bytes(_) => range.len(),
            Symbols::Chars(chars) => {
                chars[range].iter().map(|&[.., length]| usize::from(length)).sum()
            }
        }
    }
}
