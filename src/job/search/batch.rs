//! A batch of patterns that are searched for together, each prepared for the letters and strands of the
//! indexed text.

use std::iter::once;
use std::ops::Range;

use anyhow::{Result, ensure};
use galois_words::index::{Index, RecordKind};

use crate::input::Spool;
use crate::input::strand::Molecule;
use crate::system::memory;
use crate::terminal::message;

/// A batch is full when it reaches either limit.
const MOST_PATTERNS: usize = 4096;
const MOST_BYTES: usize = 1 << 20;

/// The forms of one pattern, as ranges in [`Batch::bytes`].
pub struct Pattern {
    pub name: Option<Range<usize>>,
    pub typed: Range<usize>,
    /// The pattern as the index compares it: against FASTA, in upper case and without blanks.
    compared: Range<usize>,
    /// The reverse complement. `None` if one strand is searched, or if one of pattern and text is RNA
    /// and the other DNA.
    reversed: Option<Range<usize>>,
}

#[derive(Default)]
pub struct Batch {
    pub patterns: Vec<Pattern>,
    pub bytes: Vec<u8>,
}

/// The letters of the indexed text, which decide how a pattern is compared and complemented.
pub struct TextAlphabet {
    /// A buffer for the reverse complement of one pattern. `None` if one strand is searched.
    reversed: Option<Spool>,
    is_against_fasta: bool,
    /// The bytes that occur on the searched strands.
    letters: Vec<u8>,
    /// Whether the text is DNA or RNA, which decides whether A pairs with T or with U on its other
    /// strand.
    molecule: Molecule,
    may_tell_of_letters: bool,
}

impl TextAlphabet {
    pub fn new(index: &Index, both_strands: bool) -> Self {
        // Counting the separator could mean locating all its occurrences.
        let separator = index.records().map(|records| records.kind.separator());
        let is_letter = |&byte: &u8| Some(byte) != separator && index.count(&[byte]) != Ok(0);
        let mut letters: Vec<u8> = (0..=u8::MAX).filter(is_letter).collect();
        let is_against_fasta = super::holds_sequences(index);
        let is_nucleic =
            letters.iter().all(|letter| b"ACGTUN\n".contains(&letter.to_ascii_uppercase()));
        let molecule = Molecule::of(&letters).unwrap_or(Molecule::Dna);
        if both_strands {
            if molecule == Molecule::Dna && letters.iter().any(|letter| b"Uu".contains(letter)) {
                message::note(
                    "the text has both T and U; its other strand is read as DNA, in which U has no complement",
                );
            }
            let table = molecule.complements();
            letters.extend(letters.clone().into_iter().map(|letter| table[usize::from(letter)]));
        }
        let reversed = both_strands.then(Spool::default);
        let may_tell_of_letters = is_against_fasta || is_nucleic;
        Self { reversed, is_against_fasta, letters, molecule, may_tell_of_letters }
    }

    /// Prints a note, at most once, if `pattern` has a letter that the text lacks. A user of sequences may
    /// expect U to match T, or R to match A.
    pub fn tell_of_a_foreign_letter(&mut self, batch: &Batch, pattern: &Pattern) {
        let query = &batch.bytes[pattern.compared.clone()];
        let is_foreign = |byte: &&u8| byte.is_ascii_alphabetic() && !self.letters.contains(byte);
        if self.may_tell_of_letters
            && let Some(letter) = query.iter().find(is_foreign).copied().map(char::from)
        {
            self.may_tell_of_letters = false;
            message::note(format_args!(
                "the text has no letter {letter}, and letters match only themselves"
            ));
        }
    }
}

impl Batch {
    pub fn push(
        &mut self,
        alphabet: &mut TextAlphabet,
        name: Option<&[u8]>,
        typed: &[u8],
    ) -> Result<()> {
        memory::reserve(&mut self.bytes, name.unwrap_or_default().len() + 3 * typed.len())?;
        let name = name.map(|name| append(&mut self.bytes, name));
        let as_typed = append(&mut self.bytes, typed);
        let mut compared = as_typed.clone();
        if alphabet.is_against_fasta {
            self.bytes.extend(RecordKind::Fasta.normalize(typed));
            compared = compared.end..self.bytes.len();
        }
        ensure!(!compared.is_empty(), "it is empty");
        let mut reversed = None;
        if let Some(spool) = &mut alphabet.reversed {
            let letters = &self.bytes[compared.clone()];
            let molecule = Molecule::of(letters).unwrap_or(alphabet.molecule);
            let other = molecule.reverse_complement(letters, spool)?;
            // An RNA pattern cannot occur on the other strand of DNA, nor a DNA pattern on that of RNA.
            reversed = (molecule == alphabet.molecule).then(|| append(&mut self.bytes, other));
        }
        self.patterns.push(Pattern { name, typed: as_typed, compared, reversed });
        Ok(())
    }

    pub fn is_full(&self) -> bool {
        self.patterns.len() == MOST_PATTERNS || self.bytes.len() >= MOST_BYTES
    }

    pub fn is_overfull(&self) -> bool {
        self.bytes.len() >= 2 * MOST_BYTES
    }

    /// The queries: each pattern, followed by its reverse complement if that must be searched for.
    pub fn queries(&self) -> Vec<&[u8]> {
        let ranges =
            self.patterns.iter().flat_map(|forms| once(&forms.compared).chain(&forms.reversed));
        ranges.map(|query| &self.bytes[query.clone()]).collect()
    }

    /// The counts of each pattern on the indexed strand and on the other strand, given the counts `of_queries`.
    pub fn counts(&self, of_queries: &[usize]) -> Vec<[usize; 2]> {
        let mut counts = of_queries.iter().copied();
        let mut next = || counts.next().unwrap_or(0);
        let both = |pattern: &Pattern| [next(), pattern.reversed.as_ref().map_or(0, |_| next())];
        self.patterns.iter().map(both).collect()
    }
}

fn append(bytes: &mut Vec<u8>, more: &[u8]) -> Range<usize> {
    bytes.extend_from_slice(more);
    bytes.len() - more.len()..bytes.len()
}
