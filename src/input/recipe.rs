//! Recipes for generated words: a family, an alphabet and a seed. A recipe comes from the arguments of
//! `galois generate`, or from a corpus manifest.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use galois_words::words;
use serde::Deserialize;

use super::{Bytes, Spool};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Family {
    /// abaababa...
    Fibonacci,
    /// abbabaab...
    ThueMorse,
    /// abaaabab...
    PeriodDoubling,
    /// Uniform and independent letters
    Random,
}

#[derive(Args, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    /// The kind of word to write
    family: Family,
    /// Use these letters: any number for a random word, and two for the other families [default: ab]
    #[arg(long, value_name = "LETTERS")]
    pub alphabet: Option<String>,
    /// Seed the random word; a seed gives the same word on every machine [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Recipe {
    fn letters(&self) -> Vec<char> {
        self.alphabet.as_deref().unwrap_or("ab").chars().collect()
    }

    pub fn validate(&self) -> Result<()> {
        let letter_count = self.letters().len();
        ensure!(letter_count > 0, "--alphabet is empty");
        ensure!(
            self.family == Family::Random || letter_count == 2,
            "this family needs an --alphabet of two letters, not {letter_count}"
        );
        ensure!(
            self.family == Family::Random || self.seed.is_none(),
            "only a random word has a --seed; leave it out"
        );
        Ok(())
    }

    /// Writes the first `length` letters of a valid recipe's word.
    pub fn write(&self, length: u64, output: &mut impl Write) -> io::Result<()> {
        let letters = self.letters();
        let rename = |letter: u8| letters[usize::from(letter - b'a')];
        match self.family {
            Family::Fibonacci => write_letters(words::fibonacci().map(rename), length, output),
            Family::ThueMorse => write_letters(words::thue_morse().map(rename), length, output),
            Family::PeriodDoubling => {
                write_letters(words::period_doubling().map(rename), length, output)
            }
            Family::Random => {
                write_letters(words::random(&letters, self.seed.unwrap_or(0)), length, output)
            }
        }
    }

    /// The first `length` letters of the word, collected in a [`Spool`].
    pub fn spooled(&self, length: u64) -> io::Result<Bytes> {
        let mut spool = Spool::default();
        self.write(length, &mut spool)?;
        spool.finish()
    }
}

fn write_letters(
    mut letters: impl Iterator<Item = char>,
    length: u64,
    output: &mut impl Write,
) -> io::Result<()> {
    const CHUNK: u64 = 1 << 16;
    let mut chunk = String::new();
    for start in (0..length).step_by(CHUNK as usize) {
        chunk.clear();
        chunk.extend(letters.by_ref().take(CHUNK.min(length - start) as usize));
        output.write_all(chunk.as_bytes())?;
    }
    Ok(())
}
