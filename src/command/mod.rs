//! The subcommands. Each file declares the flags of one, checks them, and calls its work in `job/`.
//! `generate.rs` and `manual.rs` are too small to need a job.

mod array;
mod bench;
mod bwt;
mod check;
mod corpus;
mod enumerate;
mod factor;
mod generate;
mod grammar;
mod index;
mod manual;
mod rotate;
mod search;
mod unbwt;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::input::{Input, Origin, Word};
use crate::output::Output;
use crate::status::Status;

/// Factorize, check and rotate Galois and Lyndon words, as fast as memory can be read
#[derive(Parser)]
#[command(
    name = "galois",
    version,
    max_term_width = 100,
    after_help = "\
A Galois word is smaller than all its other rotations in the alternating order, which compares every second position in reverse.

The exit status is 0 for success, 1 for a negative answer (such as a word that is not Galois), and 2 for an error.

Examples:
  galois factor file.txt
  galois check --word aba
  galois bench paper"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Factor(factor::Factor),
    Check(check::Check),
    Rotate(rotate::Rotate),
    Array(array::Array),
    Grammar(grammar::Grammar),
    Bench(bench::Bench),
    Corpus(corpus::Corpus),
    Generate(generate::Generate),
    Enumerate(enumerate::Enumerate),
    Bwt(bwt::Bwt),
    Unbwt(unbwt::Unbwt),
    Index(index::Index),
    Search(search::Search),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Factor(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Rotate(command) => command.run(),
            Self::Array(command) => command.run(),
            Self::Grammar(command) => command.run(),
            Self::Bench(command) => command.run(),
            Self::Corpus(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Enumerate(command) => command.run(),
            Self::Bwt(command) => command.run(),
            Self::Unbwt(command) => command.run(),
            Self::Index(command) => command.run(),
            Self::Search(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }

    /// Whether exit status 0 means "yes".
    pub fn answers_yes_or_no(&self) -> bool {
        match self {
            Self::Corpus(command) => command.is_verify(),
            command => matches!(command, Self::Check(_) | Self::Bench(_) | Self::Search(_)),
        }
    }
}

/// Calls `write` on each word, and finishes the output. An error of `write` names its input.
fn write_each(
    input: &Input,
    mut output: Output,
    mut write: impl FnMut(&mut Output, &Origin, &Word) -> Result<()>,
) -> Result<Status> {
    let status = input.for_each_readable_word(|origin, word| {
        write(&mut output, origin, word).map_err(|error| origin.blame(error))
    })?;
    output.finish_with(status)
}
