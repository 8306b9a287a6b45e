//! `galois enumerate`.

use std::io::Write;

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::RangedU64ValueParser;
use galois_words::words;

use crate::args::{Kind, OrderArgs, OutputArgs, ThreadArgs};
use crate::job::enumerate;
use crate::status::Status;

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
        let letters = enumerate::letters(&self.alphabet, &self.order)?;
        let mut output = self.target.open(ThreadArgs::default())?;
        if self.count {
            let count = words::count(letters.len(), self.length)
                .context("--length is too large to count: there are 2^128 words or more")?;
            writeln!(output, "{count}")?;
        } else {
            enumerate::write(self.kind.order(), letters, self.length, &mut output)?;
        }
        output.finish_with(Status::Success)
    }
}
