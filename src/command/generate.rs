//! `galois generate`.

use std::io::Write;

use anyhow::Result;
use clap::{ArgGroup, Args};
use galois_words::words::Extent;

use crate::args::{OutputArgs, ThreadArgs};
use crate::input::{Recipe, notation};
use crate::status::Status;
use crate::terminal::units::parse_size;

#[derive(Args)]
#[command(
    group = ArgGroup::new("extent").required(true),
    after_help = "\
A word may have up to 2^40 letters. A single word gets no newline, except on a terminal.

Examples:
  galois generate fibonacci --length 1GiB | galois factor
  galois generate tribonacci --iterations 5..20 | galois measure --lines
  galois generate morphism --rules a=aab,b=ba --iterations 4
  galois generate standard --directive 2,1 --length 100
  galois generate random --alphabet ACGT --seed 7 --length 50MB -o dna.txt"
)]
pub struct Generate {
    /// Write SIZE letters (4096, 50MB, 1GiB)
    #[arg(long, value_name = "SIZE", group = "extent", value_parser = parse_size)]
    length: Option<u64>,
    /// Write the word after K steps, or with a range such as 5..30 each of those words on a line
    #[arg(long, value_name = "K", group = "extent", value_parser = parse_iterations)]
    iterations: Option<(u64, Option<u64>)>,
    #[command(flatten)]
    recipe: Recipe,
    #[command(flatten)]
    target: OutputArgs,
}

/// The first number of steps, and the last if `text` is a range.
fn parse_iterations(text: &str) -> Result<(u64, Option<u64>), &'static str> {
    let number =
        |text: &str| text.parse().or(Err("expected a number such as 20, or a range such as 5..30"));
    let Some((first, last)) = text.split_once("..") else { return Ok((number(text)?, None)) };
    let (first, last) = (number(first)?, number(last)?);
    if first <= last { Ok((first, Some(last))) } else { Err("the range ends before it starts") }
}

impl Generate {
    pub fn run(self) -> Result<Status> {
        if let Some(alphabet) = &self.recipe.alphabet {
            notation::check_alphabet(alphabet);
        }
        self.recipe.validate()?;
        let mut output = self.target.open([], ThreadArgs::default())?;
        if let Some((first, Some(last))) = self.iterations {
            // A last word that is too long is refused before the first is written.
            self.recipe.word(Extent::Iterations(last))?;
            for steps in first..=last {
                self.recipe.write(Extent::Iterations(steps), &mut output)?;
                writeln!(output)?;
            }
        } else {
            let steps = self.iterations.map(|(steps, _)| Extent::Iterations(steps));
            let extent =
                steps.or(self.length.map(Extent::Length)).expect("clap requires one of the two");
            self.recipe.write(extent, &mut output)?;
            output.end_line_on_terminal()?;
        }
        output.finish_with(Status::Success)
    }
}
