//! `galois enumerate`.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use clap::builder::RangedU64ValueParser;
use clap::{ArgAction, Args};
use galois_words::words::Selection;

use crate::args::{Kind, OrderArgs, OutputArgs, ThreadArgs};
use crate::job::enumerate;
use crate::status::Status;

const LONGEST: usize = 100_000;
const DEFAULT_LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

#[derive(Args)]
#[command(after_help = "\
The words are listed from the least to the greatest, in the order of --kind.

Examples:
  galois enumerate --length 5 --alphabet ab
  galois enumerate --content 3,2,1
  galois enumerate --length 6 --powers
  galois enumerate --length 40 --alphabet ACGT --count")]
pub struct Enumerate {
    /// List the words of N letters
    #[arg(long, value_name = "N", value_parser = length(), required_unless_present = "content")]
    length: Option<usize>,
    /// List the words with these letter counts, in the order in which --alphabet names the letters
    #[arg(long, value_name = "N,N,...", value_parser = length(), value_delimiter = ',', action = ArgAction::Set)]
    content: Option<Vec<usize>>,
    /// Also list the powers of shorter words, which gives one word for each necklace
    #[arg(long)]
    powers: bool,
    /// Use these letters [default: ab, or with --content one letter of abc... for each count]
    ///
    /// Letters compare by code point, unless --letter-order is given.
    #[arg(long, value_name = "LETTERS")]
    alphabet: Option<String>,
    /// List Galois words or Lyndon words
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Print only the number of words
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    order: OrderArgs,
    #[command(flatten)]
    target: OutputArgs,
}

fn length() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(0..=LONGEST as u64)
}

impl Enumerate {
    pub fn run(self) -> Result<Status> {
        let alphabet = self.alphabet()?;
        let letters = enumerate::letters(alphabet, &self.order)?;
        let selection = self.selection(alphabet, &letters)?;
        let selection = if self.powers { selection.with_powers() } else { selection };
        let mut output = self.target.open([], ThreadArgs::default())?;
        if self.count {
            let flag = if self.content.is_some() { "--content" } else { "--length" };
            let count = selection.count().with_context(|| {
                format!("{flag} is too large to count: there are 2^128 words or more")
            })?;
            writeln!(output, "{count}")?;
        } else {
            enumerate::write(self.kind.order(), &letters, &selection, &mut output)?;
        }
        output.finish_with(Status::Success)
    }

    fn alphabet(&self) -> Result<&str> {
        let size = self.content.as_ref().map_or(2, Vec::len);
        self.alphabet.as_deref().or(DEFAULT_LETTERS.get(..size)).with_context(|| {
            format!("--content has {size} counts, and the letters a to z are too few; name {size} letters with --alphabet")
        })
    }

    fn selection(&self, alphabet: &str, letters: &[char]) -> Result<Selection> {
        let length = self.length.unwrap_or_default();
        let Some(counts) = &self.content else {
            return Ok(Selection::of_length(letters.len(), length));
        };
        let (selection, sum) =
            (enumerate::of_content(alphabet, letters, counts)?, counts.iter().sum::<usize>());
        ensure!(
            self.length.is_none_or(|length| length == sum),
            "--content adds up to {sum}, but --length is {length}; leave out --length"
        );
        ensure!(
            sum <= LONGEST,
            "--content adds up to {sum}, and a word may have at most {LONGEST} letters"
        );
        Ok(selection)
    }
}
