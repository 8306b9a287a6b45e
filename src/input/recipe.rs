//! Recipes for generated words: a family and its parameters. A recipe comes from the arguments of
//! `galois generate`, or from a corpus manifest.

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use galois_words::words::{self, Extent, Generated};
use itertools::Itertools;
use serde::Deserialize;

use super::{Bytes, Spool};

const NEEDS_RULES: &str = "a morphism needs --rules, such as a=ab,b=a";
const NEEDS_DIRECTIVE: &str = "a standard word needs a --directive, such as 2,1";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Family {
    /// The morphism a=ab,b=a
    Fibonacci,
    /// The morphism a=ab,b=ba
    ThueMorse,
    /// The morphism a=ab,b=aa
    PeriodDoubling,
    /// The morphism a=ab,b=ac,c=a
    Tribonacci,
    /// The morphism of --rules
    Morphism,
    /// The standard Sturmian word of --directive
    Standard,
    /// Uniform and independent letters
    Random,
}

#[derive(Args, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    /// The kind of word to write
    family: Family,
    /// Define a morphism, as in a=ab,b=a; its word starts from the letter of the first rule
    #[arg(long)]
    rules: Option<String>,
    /// Define a standard word, as in 2,1; the numbers repeat without end
    ///
    /// s(-1) is b, and s(0) is a. Each further s(k) is s(k-1) repeated d(k) times, and then s(k-2).
    #[arg(long, value_name = "NUMBERS", value_delimiter = ',', value_parser = |number: &str| number.trim().parse::<u64>())]
    directive: Option<Vec<u64>>,
    /// Use these letters in place of ab or abc; a random word takes any number of letters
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
        let (family, count) = (self.family, self.letters().len());
        for (is_given, owner, remark) in [
            (self.rules.is_some(), Family::Morphism, "only a morphism has --rules"),
            (self.directive.is_some(), Family::Standard, "only a standard word has a --directive"),
            (self.seed.is_some(), Family::Random, "only a random word has a --seed"),
        ] {
            ensure!(!is_given || family == owner, "{remark}; leave it out");
        }
        ensure!(count > 0, "--alphabet is empty");
        if family == Family::Random {
            return Ok(());
        }
        if self.alphabet.is_some() {
            ensure!(family != Family::Morphism, "--rules names the letters; leave out --alphabet");
            let (wanted, name) =
                if family == Family::Tribonacci { (3, "three") } else { (2, "two") };
            ensure!(
                count == wanted,
                "this family needs an --alphabet of {name} letters, not {count}"
            );
        }
        // The library checks the rules or the directive.
        self.word(Extent::Iterations(0)).map(drop)
    }

    /// The word of a family that is built in steps, before `--alphabet` renames its letters.
    pub fn word(&self, extent: Extent) -> Result<Generated> {
        let rules = match self.family {
            Family::Fibonacci => "a=ab,b=a",
            Family::ThueMorse => "a=ab,b=ba",
            Family::PeriodDoubling => "a=ab,b=aa",
            Family::Tribonacci => "a=ab,b=ac,c=a",
            Family::Morphism => self.rules.as_ref().context(NEEDS_RULES)?,
            Family::Standard => {
                return Ok(words::standard(
                    self.directive.as_ref().context(NEEDS_DIRECTIVE)?,
                    extent,
                )?);
            }
            Family::Random => bail!("a random word has no --iterations; give its --length"),
        };
        let rules: Vec<_> = rules.split(',').map(parse_rule).collect::<Result<_>>()?;
        Ok(words::morphic(&rules, extent)?)
    }

    /// Writes a word of a valid recipe.
    pub fn write(&self, extent: Extent, output: &mut impl Write) -> Result<()> {
        const CHUNK: u64 = 1 << 16;
        let letters = self.letters();
        if let (Family::Random, Extent::Length(_)) = (self.family, extent) {
            let length = extent.letters_of(u64::MAX)?;
            let mut random = words::random(&letters, self.seed.unwrap_or(0));
            for start in (0..length).step_by(CHUNK as usize) {
                let chunk = random.by_ref().take(CHUNK.min(length - start) as usize);
                output.write_all(String::from_iter(chunk).as_bytes())?;
            }
            return Ok(());
        }
        for piece in self.word(extent)?.pieces() {
            let rename = |letter: u8| letters[usize::from(letter - b'a')];
            let renamed =
                self.alphabet.is_some().then(|| String::from_iter(piece.bytes().map(rename)));
            output.write_all(renamed.as_deref().unwrap_or(piece).as_bytes())?;
        }
        Ok(())
    }

    /// The first `length` letters of the word, collected in a [`Spool`].
    pub fn spooled(&self, length: u64) -> Result<Bytes> {
        let mut spool = Spool::default();
        self.write(Extent::Length(length), &mut spool)?;
        Ok(spool.finish()?)
    }
}

/// The letter and the image of a rule such as `a=ab`. Blanks around either are dropped.
fn parse_rule(rule: &str) -> Result<(char, &str)> {
    let split = |(letter, image): (&str, _)| Some((letter.trim().parse().ok()?, str::trim(image)));
    let parts = rule.split('=').collect_tuple().and_then(split);
    parts.with_context(|| format!("'{rule}' is no rule; write one letter, = and its image, with commas between the rules, as in a=ab,b=a"))
}
