//! The subcommands, a file each: wiring only.

mod bench;
mod bwt;
mod check;
mod corpus;
mod enumerate;
mod factor;
mod generate;
mod manual;
mod rotate;
mod unbwt;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::args::OutputArgs;
use crate::input::{Input, Origin, Word};
use crate::message;
use crate::output::Output;

/// Factorize, check and rotate Galois and Lyndon words, as fast as memory can be read
#[derive(Parser)]
#[command(
    name = "galois",
    version,
    max_term_width = 100,
    after_help = "\
A Galois word is smaller than all its other rotations in the alternating order, which compares every second position in reverse.

Exit status: 0 success; 1 a clean no; 2 an error.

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
    Bench(bench::Bench),
    Corpus(corpus::Corpus),
    Generate(generate::Generate),
    Enumerate(enumerate::Enumerate),
    Bwt(bwt::Bwt),
    Unbwt(unbwt::Unbwt),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Factor(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Rotate(command) => command.run(),
            Self::Bench(command) => command.run(),
            Self::Corpus(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Enumerate(command) => command.run(),
            Self::Bwt(command) => command.run(),
            Self::Unbwt(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }

    /// Whether exit status 0 means "yes".
    pub fn gives_verdict(&self) -> bool {
        match self {
            Self::Corpus(command) => command.is_verify(),
            command => matches!(command, Self::Check(_) | Self::Bench(_)),
        }
    }
}

/// The exit status. A batch ends with the highest of its inputs'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    No = 1,
    Error = 2,
}

impl Status {
    /// Tells of an error that spoils one input, but not the batch.
    pub fn of_error(origin: &Origin, error: &str) -> Self {
        message::error(format_args!("{}: {error}", origin.name()));
        Self::Error
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Lets `write` turn each word into output. An unreadable input is reported and passed over.
fn write_each(
    input: Input,
    target: &OutputArgs,
    mut write: impl FnMut(&mut Output, &Origin, &Word) -> Result<()>,
) -> Result<Status> {
    let mut output = target.open()?;
    let mut status = Status::Success;
    input.for_each_word(|origin, word| {
        match word {
            Ok(word) => write(&mut output, origin, &word)?,
            Err(error) => status = Status::of_error(origin, &message::describe(&error)),
        }
        Ok(())
    })?;
    output.finish_with(status)
}
