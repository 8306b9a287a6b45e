//! Reverse complements of DNA and RNA sequences, for `--both-strands`.

use std::sync::LazyLock;

use anyhow::{Result, bail, ensure};
use derive_more::Display;
use serde::Serialize;

use super::{Framing, Spool, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, Serialize)]
pub enum Strand {
    #[display("+")]
    #[serde(rename = "+")]
    Forward,
    #[display("-")]
    #[serde(rename = "-")]
    Reverse,
}

/// The complement of each IUPAC code, in upper and lower case, and of the gaps `-` and `.`. Other bytes
/// have no complement and map to 0.
fn complements(of_adenine: char) -> [u8; 256] {
    let (pairs, mut table) = (format!("A{of_adenine} CG RY KM BV DH SS WW NN -- .."), [0; 256]);
    for pair in pairs.split(' ').chain(pairs.to_lowercase().split(' ')).map(str::as_bytes) {
        (table[usize::from(pair[0])], table[usize::from(pair[1])]) = (pair[1], pair[0]);
    }
    table
}

static DNA: LazyLock<[u8; 256]> = LazyLock::new(|| complements('T'));
static RNA: LazyLock<[u8; 256]> = LazyLock::new(|| complements('U'));

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Molecule {
    Dna,
    Rna,
}

impl Molecule {
    /// DNA if `letters` hold a T, else RNA if they hold a U, else `None`.
    pub fn of(letters: &[u8]) -> Option<Self> {
        let has =
            |letter: u8| memchr::memchr2(letter, letter.to_ascii_lowercase(), letters).is_some();
        if has(b'T') { Some(Self::Dna) } else { has(b'U').then_some(Self::Rna) }
    }

    pub fn complements(self) -> &'static [u8; 256] {
        if self == Self::Rna { &RNA } else { &DNA }
    }

    /// The reverse complement of `word`, which `spool` holds.
    #[inline]
    pub fn reverse_complement<'a>(self, word: &[u8], spool: &'a mut Spool) -> Result<&'a [u8]> {
        let table = self.complements();
        spool.clear();
        spool.extend(word.iter().rev(), |&letter| table[usize::from(letter)])?;
        let reversed = spool.bytes()?;
        ensure_complemented(word, reversed).map(|()| reversed)
    }
}

/// Fails at the first letter of `word` without a complement, which shows as a 0 in `reversed`.
fn ensure_complemented(word: &[u8], reversed: &[u8]) -> Result<()> {
    let Some(from_end) = memchr::memrchr(0, reversed) else { return Ok(()) };
    let offset = word.len() - 1 - from_end;
    let rest = &word[offset..word.len().min(offset + 4)];
    let letter = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let letter = letter.map_or(rest[0].escape_ascii().to_string(), String::from);
    ensure!(
        !letter.eq_ignore_ascii_case("U"),
        "'{letter}' has no complement in a sequence that also has T"
    );
    bail!("'{letter}' at offset {offset} has no complement");
}

/// Buffers for the reverse complement of a word of any length, reused from word to word.
#[derive(Default)]
pub struct OtherStrand {
    text: Spool,
    scores: Spool,
    symbols: Spool,
}

impl OtherStrand {
    /// The reverse complement of `word`, with any FASTQ quality scores reversed to match.
    pub fn of<'a>(&'a mut self, word: &Word<'a>) -> Result<Word<'a>> {
        let molecule = Molecule::of(word.text).unwrap_or(Molecule::Dna);
        let text = molecule.reverse_complement(word.text, &mut self.text)?;
        let mut framing = word.framing;
        if let Framing::Fastq { scores, .. } = &mut framing {
            self.scores.clear();
            self.scores.extend(scores[..text.len()].iter().rev(), |&score| score)?;
            *scores = self.scores.bytes()?;
        }
        word.alphabet.word(text, framing, &mut self.symbols)
    }
}
