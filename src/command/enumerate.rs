//! `galois enumerate`: all Galois (or Lyndon) words of one length or content, a line each.

use std::collections::HashMap;
use std::io::{self, Write};

use anyhow::{Context, Result, bail, ensure};
use clap::builder::RangedU64ValueParser;
use clap::{ArgAction, Args};
use galois_words::words::Selection;
use itertools::Itertools;

use crate::args::{Kind, OrderArgs, OutputArgs, ThreadArgs};
use crate::input::{LetterOrder, notation};
use crate::output::Output;
use crate::status::Status;
use crate::terminal::escape;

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
        let size = self.content.as_ref().map_or(2, Vec::len);
        let alphabet = self.alphabet.as_deref().or(DEFAULT_LETTERS.get(..size)).with_context(|| {
            format!("--content has {size} counts, and the letters a to z are too few; name {size} letters with --alphabet")
        })?;
        let letters = self.letters(alphabet)?;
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
            self.list(&letters, &selection, &mut output)?;
        }
        output.finish_with(Status::Success)
    }

    /// The distinct letters of `alphabet`, ascending.
    fn letters(&self, alphabet: &str) -> Result<Vec<char>> {
        ensure!(!alphabet.is_empty(), "--alphabet is empty");
        ensure!(!alphabet.contains(escape::is_control), "--alphabet holds a control character");
        let order = self.order.letters();
        let listed =
            str::from_utf8(&order.bytes).ok().context("--letter-order is not valid Unicode")?;
        notation::check_alphabet(alphabet);
        notation::check_letters("--letter-order", &order.typed);
        let order = LetterOrder::new(listed.chars())?;
        Ok(alphabet.chars().sorted_by_key(|&letter| order.rank(letter)).dedup().collect())
    }

    /// Selects the words. The counts of `--content` follow `alphabet` as it was typed, and the selection follows the
    /// ascending `letters`.
    fn selection(&self, alphabet: &str, letters: &[char]) -> Result<Selection> {
        let length = self.length.unwrap_or_default();
        let Some(counts) = &self.content else {
            return Ok(Selection::of_length(letters.len(), length));
        };
        if let Some(letter) = alphabet.chars().duplicates().next() {
            bail!("--alphabet names {letter:?} twice, so --content cannot follow it");
        }
        let (needed, given, sum) = (letters.len(), counts.len(), counts.iter().sum::<usize>());
        ensure!(
            given == needed,
            "--content needs a count for each letter of --alphabet {alphabet}: {needed}, not {given}"
        );
        ensure!(
            self.length.is_none_or(|length| length == sum),
            "--content adds up to {sum}, but --length is {length}; leave out --length"
        );
        ensure!(
            sum <= LONGEST,
            "--content adds up to {sum}, and a word may have at most {LONGEST} letters"
        );
        let count_of: HashMap<_, _> = alphabet.chars().zip(counts).collect();
        Ok(Selection::of_content(letters.iter().map(|letter| *count_of[letter]).collect()))
    }

    fn list(&self, letters: &[char], selection: &Selection, output: &mut Output) -> io::Result<()> {
        if letters.iter().all(char::is_ascii) {
            let mut words = selection.enumerate(self.kind.order(), |rank| letters[rank] as u8);
            while let Some(word) = words.next_word() {
                output.write_all(word)?;
                output.write_all(b"\n")?;
            }
        } else {
            let mut words = selection.enumerate(self.kind.order(), |rank| letters[rank]);
            let mut line = String::new();
            while let Some(word) = words.next_word() {
                line.clear();
                line.extend(word);
                writeln!(output, "{line}")?;
            }
        }
        Ok(())
    }
}
