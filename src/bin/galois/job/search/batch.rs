//! Patterns that wait to be searched for together, and what they mean in an index.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use galois_words::index::{IndexFile, RecordKind};

use crate::job::strand::Molecule;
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
}

pub struct Batch {
    strands: Strands,
    pub patterns: Vec<Pattern>,
    /// What is searched for: each pattern as it compares, and maybe its reverse complement after it.
    queries: Vec<Range<usize>>,
    pub bytes: Vec<u8>,
    reversed: Vec<u8>,
    is_against_fasta: bool,
    /// The bytes that the text has.
    letters: Vec<u8>,
    molecule: Molecule,
    may_tell_of_letters: bool,
}

impl Batch {
    pub fn new(file: &IndexFile, strands: Strands) -> Self {
        let letters: Vec<u8> =
            (0..=u8::MAX).filter(|&byte| file.index.count(&[byte]) != Ok(0)).collect();
        let is_against_fasta = super::holds_sequences(file);
        let is_nucleic =
            letters.iter().all(|letter| b"ACGTUN\n".contains(&letter.to_ascii_uppercase()));
        Self {
            strands,
            patterns: Vec::new(),
            queries: Vec::new(),
            bytes: Vec::new(),
            reversed: Vec::new(),
            is_against_fasta,
            molecule: Molecule::of(&letters).unwrap_or(Molecule::Dna),
            may_tell_of_letters: is_against_fasta || is_nucleic,
            letters,
        }
    }

    /// Whether nothing of `pattern` would be compared.
    fn is_blank(&self, pattern: &[u8]) -> bool {
        pattern.is_empty()
            || self.is_against_fasta && RecordKind::Fasta.compared(pattern).next().is_none()
    }

    pub fn push(&mut self, name: Option<&[u8]>, typed: &[u8]) -> Result<()> {
        ensure!(!self.is_blank(typed), "it is empty");
        self.bytes
            .try_reserve(name.unwrap_or_default().len() + 3 * typed.len())
            .context("it is too long")?;
        let pattern = Pattern {
            name: name.map(|name| append(&mut self.bytes, name)),
            typed: append(&mut self.bytes, typed),
        };
        let mut compared = pattern.typed.clone();
        if self.is_against_fasta {
            self.bytes.extend(RecordKind::Fasta.compared(typed));
            compared = compared.end..self.bytes.len();
        }
        if self.strands == Strands::Both {
            self.molecule.reverse_complement(&self.bytes[compared.clone()], &mut self.reversed)?;
            self.queries.extend([compared, append(&mut self.bytes, &self.reversed)]);
        } else {
            self.queries.push(compared);
        }
        self.patterns.push(pattern);
        Ok(())
    }

    pub fn is_full(&self) -> bool {
        self.patterns.len() == MOST_PATTERNS || self.bytes.len() >= MOST_BYTES
    }

    pub fn queries_per_pattern(&self) -> usize {
        if self.strands == Strands::Both { 2 } else { 1 }
    }

    pub fn queries(&self) -> Vec<&[u8]> {
        self.queries.iter().map(|query| &self.bytes[query.clone()]).collect()
    }

    /// Once, since a user of sequences may expect U to match T, or R to match A.
    pub fn tell_of_a_foreign_letter(&mut self, pattern: usize) {
        let query = &self.bytes[self.queries[pattern * self.queries_per_pattern()].clone()];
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

    pub fn clear(&mut self) {
        self.patterns.clear();
        self.queries.clear();
        self.bytes.clear();
    }
}

fn append(bytes: &mut Vec<u8>, more: &[u8]) -> Range<usize> {
    bytes.extend_from_slice(more);
    bytes.len() - more.len()..bytes.len()
}
