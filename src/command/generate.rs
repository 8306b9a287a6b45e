//! `galois generate`.

use anyhow::Result;
use clap::Args;

use crate::args::{OutputArgs, ThreadArgs};
use crate::input::{Recipe, notation};
use crate::status::Status;
use crate::terminal::units::parse_size;

#[derive(Args)]
#[command(after_help = "\
No newline is added, except on a terminal.

Examples:
  galois generate fibonacci --length 1GiB | galois factor
  galois generate random --alphabet ACGT --seed 7 --length 50MB -o dna.txt")]
pub struct Generate {
    #[command(flatten)]
    recipe: Recipe,
    /// Write SIZE letters (4096, 50MB, 1GiB)
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    length: u64,
    #[command(flatten)]
    target: OutputArgs,
}

impl Generate {
    pub fn run(self) -> Result<Status> {
        if let Some(alphabet) = &self.recipe.alphabet {
            notation::check_alphabet(alphabet);
        }
        self.recipe.validate()?;
        let mut output = self.target.open([], ThreadArgs::default())?;
        self.recipe.write(self.length, &mut output)?;
        output.end_line_on_terminal()?;
        output.finish_with(Status::Success)
    }
}
