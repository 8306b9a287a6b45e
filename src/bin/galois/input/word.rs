//! A word: its bytes as they were read, and its symbols as they compare.

use std::ops::Range;

use anyhow::{Result, anyhow};

use super::Bytes;
use crate::args::SymbolKind;

/// What surrounds a word in its input, and must again in the output.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framing<'a> {
    Raw,
    Line,
    Fasta { header: &'a [u8] },
    Fastq { header: &'a [u8], separator: &'a [u8], scores: &'a [u8] },
}

#[derive(Clone, Copy)]
pub enum Symbols<'a> {
    Bytes(&'a [u8]),
    /// UTF-8, padded with zeros. It sorts as code points do, and needs no alignment in a spool.
    Chars(&'a [[u8; 4]]),
}

impl Symbols<'_> {
    pub fn len(self) -> usize {
        match self {
            Symbols::Bytes(bytes) => bytes.len(),
            Symbols::Chars(chars) => chars.len(),
        }
    }

    /// How many bytes of the text these symbols take.
    pub fn byte_length(self, range: Range<usize>) -> usize {
        match self {
            Symbols::Bytes(_) => range.len(),
            Symbols::Chars(chars) => {
                chars[range].iter().map(|[lead, ..]| lead.leading_ones().max(1) as usize).sum()
            }
        }
    }
}

pub struct Word<'a> {
    pub text: &'a [u8],
    pub framing: Framing<'a>,
    coding: Coding,
}

enum Coding {
    AsRead,
    Bytes(Bytes),
    Chars(Bytes),
}

impl<'a> Word<'a> {
    pub fn new(
        text: &'a [u8],
        kind: SymbolKind,
        prefix: Option<u64>,
        framing: Framing<'a>,
    ) -> Result<Self> {
        let text = prefix.map_or(text, |prefix| {
            first_symbols(text, kind, prefix.try_into().unwrap_or(usize::MAX))
        });
        let is_sequence = matches!(framing, Framing::Fasta { .. } | Framing::Fastq { .. });
        let coding = match kind {
            // Sequences are ASCII, on which all kinds of symbol agree.
            _ if is_sequence && text.iter().any(u8::is_ascii_lowercase) => {
                Coding::Bytes(Bytes::spooled(text.iter().map(u8::to_ascii_uppercase))?)
            }
            SymbolKind::Bytes => Coding::AsRead,
            _ if text.is_ascii() => Coding::AsRead,
            SymbolKind::SignedBytes => {
                Coding::Bytes(Bytes::spooled(text.iter().map(|byte| byte ^ 0x80))?)
            }
            SymbolKind::Chars => {
                let text = str::from_utf8(text).map_err(|error| {
                    anyhow!(
                        "not valid Unicode at byte {}; use --symbols bytes to take it as it is",
                        error.valid_up_to()
                    )
                })?;
                Coding::Chars(Bytes::spooled(text.chars().flat_map(padded))?)
            }
        };
        Ok(Self { text, framing, coding })
    }

    pub fn symbols(&self) -> Symbols<'_> {
        match &self.coding {
            Coding::AsRead => Symbols::Bytes(self.text),
            Coding::Bytes(bytes) => Symbols::Bytes(bytes),
            Coding::Chars(bytes) => Symbols::Chars(bytes.as_chunks().0),
        }
    }
}

fn padded(character: char) -> [u8; 4] {
    let mut bytes = [0; 4];
    character.encode_utf8(&mut bytes);
    bytes
}

fn first_symbols(text: &[u8], kind: SymbolKind, count: usize) -> &[u8] {
    let end = match kind {
        SymbolKind::Chars => {
            (0..text.len()).filter(|&index| text[index].leading_ones() != 1).nth(count)
        }
        SymbolKind::Bytes | SymbolKind::SignedBytes => Some(count),
    };
    end.and_then(|end| text.get(..end)).unwrap_or(text)
}
