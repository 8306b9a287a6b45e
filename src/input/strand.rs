//! Reverse complements of DNA and RNA sequences, for `--both-strands`.

use crate::system::memory;
use anyhow::{Result, bail, ensure};
use serde::Serialize;

use super::{Framing, Spool, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Strand {
    #[serde(rename = "+")]
    Forward,
    #[serde(rename = "-")]
    Reverse,
}

impl std::fmt::Display for Strand {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

/// The complement of each IUPAC code, in upper and lower case, and of the gaps `-` and `.`. Other bytes
/// have no complement and map to 0.
const fn complements(of_adenine: u8) -> [u8; 256] {
    let pairs = [
        [b'A', of_adenine],
        *b"CG",
        *b"RY",
        *b"KM",
        *b"BV",
        *b"DH",
        *b"SS",
        *b"WW",
        *b"NN",
        *b"--",
        *b"..",
    ];
    let (mut table, mut index) = ([0; 256], 0);
    while index < 2 * pairs.len() {
        let (letter, partner) = (pairs[index / 2][index % 2], pairs[index / 2][1 - index % 2]);
        table[letter as usize] = partner;
        table[letter.to_ascii_lowercase() as usize] = partner.to_ascii_lowercase();
        index += 1;
    }
    table
}

static DNA: [u8; 256] = complements(b'T');
static RNA: [u8; 256] = complements(b'U');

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

    /// Puts the reverse complement of `word` into `reversed`. For a word that may not fit in memory,
    /// use [`OtherStrand`].
    pub fn reverse_complement(self, word: &[u8], reversed: &mut Vec<u8>) -> Result<()> {
        let table = self.complements();
        reversed.clear();
        memory::reserve(reversed, word.len())?;
        reversed.extend(word.iter().rev().map(|&letter| table[usize::from(letter)]));
        ensure_complemented(word, reversed)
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
        let table = Molecule::of(word.text).unwrap_or(Molecule::Dna).complements();
        self.text.clear();
        self.text.extend(word.text.iter().rev(), |&letter| table[usize::from(letter)])?;
        let text = self.text.bytes()?;
        ensure_complemented(word.text, text)?;
        let mut framing = word.framing;
        if let Framing::Fastq { scores, .. } = &mut framing {
            self.scores.clear();
            self.scores.extend(scores[..text.len()].iter().rev(), |&score| score)?;
            *scores = self.scores.bytes()?;
        }
        word.alphabet.word(text, framing, &mut self.symbols)
    }
}
