//! `galois enumerate`.

use std::collections::BTreeSet;
use std::io::Write;

use anyhow::{Context, Result, ensure};
use clap::Args;
use clap::builder::RangedU64ValueParser;
use galois_words::words;

use crate::args::{Kind, OrderArgs, OutputArgs};
use crate::input::LetterOrder;
use crate::status::Status;
use crate::terminal::escape;

/// List every Galois (or Lyndon) word of one length, from the least to the greatest
#[derive(Args)]
#[command(after_help = "\
Examples:
  galois enumerate --length 5 --alphabet ab
  galois enumerate --length 40 --alphabet ACGT --count")]
pub struct Enumerate {
    /// The number of letters in each word
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(0..=100_000))]
    length: usize,
    /// The letters, which compare by code point unless --letter-order says otherwise
    #[arg(long, value_name = "LETTERS", default_value = "ab")]
    alphabet: String,
    /// Which kind of word to list
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Print only how many there are
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    order: OrderArgs,
    #[command(flatten)]
    target: OutputArgs,
}

impl Enumerate {
    pub fn run(self) -> Result<Status> {
        let letters = Vec::from_iter(self.alphabet.chars().collect::<BTreeSet<_>>());
        ensure!(!letters.is_empty(), "--alphabet is empty");
        ensure!(
            !letters.iter().copied().any(escape::is_control),
            "--alphabet holds a control character"
        );
        let listed = str::from_utf8(self.order.letters())
            .ok()
            .context("--letter-order is not valid Unicode")?;
        let order = LetterOrder::new(listed.chars())?;
        let mut ranked: Vec<_> =
            letters.iter().map(|&letter| (order.rank(letter), letter)).collect();
        ranked.sort_unstable();
        let mut output = self.target.open()?;
        if self.count {
            let count = words::count(letters.len(), self.length)
                .context("--length is too large to count: there are 2^128 words or more")?;
            writeln!(output, "{count}")?;
        } else {
            for word in words::enumerate(self.kind.order(), &ranked, self.length) {
                writeln!(output, "{}", String::from_iter(word.iter().map(|(_, letter)| letter)))?;
            }
        }
        output.finish_with(Status::Success)
    }
}
