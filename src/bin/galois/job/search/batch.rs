//! Patterns that wait to be searched for together, and what they mean in an index.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use galois_words::index::{Found, IndexFile, RecordKind};

use crate::input::strand::Molecule;
use crate::terminal::message;

/// A batch is full at so many patterns, or so many bytes.
const MOST_PATTERNS: usize = 4096;
const MOST_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strands {
    Indexed,
    Both,
}

/// Places in the batch's bytes.
pub struct Pattern {
    pub name: Option<Range<usize>>,
    pub typed: Range<usize>,
    compared: Range<usize>,
    /// Its reverse complement, if the other strand is searched and can hold it.
    reversed: Option<Range<usize>>,
}

pub struct Batch {
    strands: Strands,
    pub patterns: Vec<Pattern>,
    pub bytes: Vec<u8>,
}

/// What patterns mean in one index.
pub struct Reading {
    reversed: Vec<u8>,
    is_against_fasta: bool,
    /// The bytes that the searched strands have.
    letters: Vec<u8>,
    /// That of the text. It alone decides what the other strand is.
    molecule: Molecule,
    may_tell_of_letters: bool,
}

impl Reading {
    pub fn new(file: &IndexFile, strands: Strands) -> Self {
        let mut letters: Vec<u8> =
            (0..=u8::MAX).filter(|&byte| file.index.count(&[byte]) != Ok(0)).collect();
        let is_against_fasta = super::holds_sequences(file);
        let is_nucleic =
            letters.iter().all(|letter| b"ACGTUN\n".contains(&letter.to_ascii_uppercase()));
        let molecule = Molecule::of(&letters).unwrap_or(Molecule::Dna);
        if strands == Strands::Both {
            if molecule == Molecule::Dna && letters.iter().any(|letter| b"Uu".contains(letter)) {
                message::note(
                    "the text has both T and U; its other strand is read as DNA, in which U has no complement",
                );
            }
            let table = molecule.complements();
            letters.extend(letters.clone().into_iter().map(|letter| table[usize::from(letter)]));
        }
        Self {
            reversed: Vec::new(),
            is_against_fasta,
            molecule,
            may_tell_of_letters: is_against_fasta || is_nucleic,
            letters,
        }
    }

    /// Once, since a user of sequences may expect U to match T, or R to match A.
    pub fn tell_of_a_foreign_letter(&mut self, batch: &Batch, pattern: &Pattern) {
        let query = &batch.bytes[pattern.compared.clone()];
        let is_foreign =
            |letter: &&u8| letter.is_ascii_alphabetic() && !self.letters.contains(letter);
        if self.may_tell_of_letters
            && let Some(&letter) = query.iter().find(is_foreign)
        {
            self.may_tell_of_letters = false;
            message::note(format_args!(
                "the text has no letter {}, and letters match only themselves",
                char::from(letter)
            ));
        }
    }
}

impl Batch {
    pub fn new(strands: Strands) -> Self {
        Self { strands, patterns: Vec::new(), bytes: Vec::new() }
    }

    pub fn push(&mut self, reading: &mut Reading, name: Option<&[u8]>, typed: &[u8]) -> Result<()> {
        self.bytes
            .try_reserve(name.unwrap_or_default().len() + 3 * typed.len())
            .context("it is too long")?;
        let name = name.map(|name| append(&mut self.bytes, name));
        let as_typed = append(&mut self.bytes, typed);
        let mut compared = as_typed.clone();
        if reading.is_against_fasta {
            self.bytes.extend(RecordKind::Fasta.compared(typed));
            compared = compared.end..self.bytes.len();
        }
        ensure!(!compared.is_empty(), "it is empty");
        let mut reversed = None;
        if self.strands == Strands::Both {
            let letters = &self.bytes[compared.clone()];
            let molecule = Molecule::of(letters).unwrap_or(reading.molecule);
            molecule.reverse_complement(letters, &mut reading.reversed)?;
            // Neither strand of DNA has a U, and neither of RNA a T.
            reversed =
                (molecule == reading.molecule).then(|| append(&mut self.bytes, &reading.reversed));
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

    pub fn queries_per_pattern(&self) -> usize {
        if self.strands == Strands::Both { 2 } else { 1 }
    }

    /// Each pattern as it compares, and on both strands its reverse complement after it.
    fn queries(&self) -> impl Iterator<Item = Option<&Range<usize>>> {
        self.patterns.iter().flat_map(|pattern| {
            let on_each_strand = [Some(&pattern.compared), pattern.reversed.as_ref()];
            on_each_strand.into_iter().take(self.queries_per_pattern())
        })
    }

    /// What `file` holds of each query.
    pub fn find_in(&self, file: &IndexFile) -> Result<Vec<Found>> {
        let queries = self.queries().flatten().map(|query| &self.bytes[query.clone()]);
        let mut found = file.find_many(&Vec::from_iter(queries)).into_iter();
        let results = self.queries().map(|query| query.and_then(|_| found.next()));
        Ok(results.map(|found| found.unwrap_or(Ok(Found::default()))).collect::<Result<_, _>>()?)
    }
}

fn append(bytes: &mut Vec<u8>, more: &[u8]) -> Range<usize> {
    bytes.extend_from_slice(more);
    bytes.len() - more.len()..bytes.len()
}
