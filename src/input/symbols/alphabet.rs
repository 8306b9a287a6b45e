//! Mapping text to symbols, as `--symbols`, `--prefix`, `--letter-order` and case folding require.

use std::io::Write;

use anyhow::{Context, Result, anyhow, bail};

use super::{LetterOrder, Symbols, Word};
use crate::args::{SymbolArgs, SymbolKind};
use crate::input::bytes::Spool;
use crate::input::records::{Case, Framing};
use crate::terminal::letters::Letters;

/// What a symbol is, and how symbols compare.
pub struct Alphabet {
    pub kind: SymbolKind,
    /// Whether `--symbols` has chosen the kind.
    pub is_chosen: bool,
    /// The most symbols to keep of each word.
    pub prefix: usize,
    /// Whether `--prefix` names several lengths, of which `prefix` is the greatest.
    is_series: bool,
    byte_ranks: ByteRanks,
    char_order: LetterOrder<char>,
}

/// How a byte gets its rank. The cases without a table avoid copying text that already compares
/// correctly.
enum ByteRanks {
    AsRead,
    UpperCase,
    Signed,
    Table(Box<[u8; 256]>),
}

impl Alphabet {
    /// An alphabet whose symbols have their natural order.
    pub fn new(kind: SymbolKind, args: &SymbolArgs) -> Self {
        let is_signed = kind == SymbolKind::SignedBytes;
        Self {
            kind,
            is_chosen: args.symbols.is_some(),
            prefix: args.longest().try_into().unwrap_or(usize::MAX),
            is_series: args.prefixes().len() > 1,
            byte_ranks: if is_signed { ByteRanks::Signed } else { ByteRanks::AsRead },
            char_order: LetterOrder::default(),
        }
    }

    /// Makes `letters` the least symbols, in the order given. With [`Case::Upper`], case is ignored.
    pub fn ordered(mut self, listed: &Letters, case: Case) -> Result<Self> {
        let fold = |byte: u8| if case == Case::Upper { byte.to_ascii_uppercase() } else { byte };
        if listed.bytes.is_empty() {
            // Sequences are ASCII, on which all kinds of symbol agree.
            if case == Case::Upper {
                self.byte_ranks = ByteRanks::UpperCase;
            }
            return Ok(self);
        }
        let mut letters: Vec<u8> = listed.bytes.iter().copied().map(fold).collect();
        if self.kind == SymbolKind::Chars {
            let text = str::from_utf8(&letters).ok();
            let text = text.context("--letter-order is not valid Unicode; use --symbols bytes")?;
            self.char_order = LetterOrder::new(text.chars())?;
            letters.retain(u8::is_ascii);
        } else if listed.has_wide_letter {
            bail!(
                "--letter-order names a letter of several bytes, but the symbols are bytes; use --symbols chars"
            );
        }
        let order = LetterOrder::new(letters)?;
        let mut ascending: Vec<u8> = (0..=u8::MAX).collect();
        if self.kind == SymbolKind::SignedBytes {
            ascending.rotate_left(128);
        }
        ascending.sort_by_key(|&byte| order.place(byte));
        let mut ranks = [0; 256];
        for (byte, rank) in ascending.into_iter().zip(0..=u8::MAX) {
            ranks[usize::from(byte)] = rank;
        }
        let table = std::array::from_fn(|byte| ranks[usize::from(fold(byte as u8))]);
        Ok(Self { byte_ranks: ByteRanks::Table(Box::new(table)), ..self })
    }

    /// The symbol of a `byte`, in an alphabet of unsigned bytes that keeps their case.
    pub fn rank(&self, byte: u8) -> u8 {
        if let ByteRanks::Table(ranks) = &self.byte_ranks { ranks[usize::from(byte)] } else { byte }
    }

    /// The inverse of [`Self::rank`], as a table. `None` if each byte is its own symbol.
    pub fn letters(&self) -> Option<[u8; 256]> {
        let mut letters = std::array::from_fn(|byte| byte as u8);
        letters.sort_by_key(|&byte| self.rank(byte));
        (!letters.is_sorted()).then_some(letters)
    }

    /// Sentences that name the symbols and the prefix of one command's `alphabets`.
    pub fn describe<'a>(alphabets: impl IntoIterator<Item = &'a Self>) -> String {
        let (mut kinds, mut prefix) = (Vec::new(), "none".into());
        for alphabet in alphabets {
            kinds.push(match alphabet.kind {
                SymbolKind::Bytes => "bytes",
                SymbolKind::SignedBytes => "signed bytes",
                SymbolKind::Chars => "Unicode characters",
            });
            if alphabet.is_series {
                prefix = "each row is for the prefix of its length".into();
            } else if alphabet.prefix < usize::MAX {
                prefix = format!("the first {} symbols of each word", alphabet.prefix);
            }
        }
        kinds.dedup();
        // Only the words of `--word`, which come first, can differ from the files.
        format!("Symbols: {}. Prefix: {prefix}.", kinds.join(" in typed words, and otherwise "))
    }

    /// The most bytes that the first `--prefix` symbols can take.
    pub fn enough_bytes(&self) -> u64 {
        (self.prefix as u64).saturating_mul(if self.kind == SymbolKind::Chars { 4 } else { 1 })
    }

    /// Makes a word of `text`, shortened to `--prefix`. Its symbols are stored in `spool`, unless the
    /// text can serve as it is.
    #[inline(always)]
    pub fn word<'a>(
        &'a self,
        text: &'a [u8],
        framing: Framing<'a>,
        spool: &'a mut Spool,
    ) -> Result<Word<'a>> {
        let text = if self.prefix < text.len() { self.prefix_of(text) } else { text };
        spool.clear();
        let bytes = text.iter().copied();
        let symbols = match &self.byte_ranks {
            _ if self.kind == SymbolKind::Chars && !text.is_ascii() => self.chars(text, spool)?,
            ByteRanks::UpperCase if may_have_lower_case(text) => {
                spool.extend(bytes, |byte| byte.to_ascii_uppercase())?;
                Symbols::Bytes(spool.bytes()?)
            }
            ByteRanks::Signed if !text.is_ascii() => {
                spool.extend(bytes, |byte| byte ^ 0x80)?;
                Symbols::Bytes(spool.bytes()?)
            }
            ByteRanks::Table(ranks) => {
                spool.extend(bytes, |byte| ranks[usize::from(byte)])?;
                Symbols::Bytes(spool.bytes()?)
            }
            _ => Symbols::Bytes(text),
        };
        Ok(Word { text, framing, symbols, alphabet: self })
    }

    fn chars<'a>(&self, text: &[u8], spool: &'a mut Spool) -> Result<Symbols<'a>> {
        let text = str::from_utf8(text).map_err(|error| error.valid_up_to()).map_err(|offset| {
            anyhow!("not valid Unicode at byte {offset}; use --symbols bytes to take it as it is")
        })?;
        for character in text.chars() {
            let code = self.char_order.rank(character) << 8 | character.len_utf8() as u32;
            spool.write_all(&code.to_be_bytes())?;
        }
        Ok(Symbols::Chars(spool.bytes()?.as_chunks().0))
    }

    fn prefix_of<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        let end = match self.kind {
            SymbolKind::Chars => {
                (0..text.len()).filter(|&index| text[index].leading_ones() != 1).nth(self.prefix)
            }
            SymbolKind::Bytes | SymbolKind::SignedBytes => Some(self.prefix),
        };
        &text[..end.unwrap_or(text.len())]
    }
}

/// False only if `text` has no lower-case letter. Tests eight bytes at a time for the bits 0x60, which
/// all lower-case letters have.
#[inline]
fn may_have_lower_case(text: &[u8]) -> bool {
    let Some(last) = text.last_chunk() else { return true };
    let both_bits = |bytes: &[u8; 8]| {
        let bytes = u64::from_ne_bytes(*bytes);
        bytes & bytes >> 1 & 0x2020_2020_2020_2020
    };
    // There is no early exit inside a block, so that the compiler vectorizes the loop.
    let mut blocks = text.as_chunks().0.chunks(512);
    both_bits(last) != 0
        || blocks.any(|block| block.iter().fold(0, |any, bytes| any | both_bits(bytes)) != 0)
}
