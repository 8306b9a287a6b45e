//! The subcommands. Each file declares the flags of one, checks them, and calls its work in `job/`.
//! `enumerate.rs`, `generate.rs` and `manual.rs` are too small to need a job. The one-line summaries are in
//! [`Command`].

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
mod measure;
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

// With `defer`, clap builds the flags of the chosen subcommand only, which shortens every start. The summaries stand
// here because `galois --help` builds no subcommand.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Count the Galois and Lyndon factors of each input, or list them
    Factor(factor::Factor),
    /// Tell whether each input is a Galois (or Lyndon) word, and if not, why
    Check(check::Check),
    /// Write the least rotation of a word, or its offset
    Rotate(rotate::Rotate),
    /// Measure how repetitive each input is: z, v, delta, r and the counts in both orders
    Measure(measure::Measure),
    /// Write the Galois or Lyndon array, the suffix array, the LCP array, or the conjugate array
    Array(array::Array),
    /// Count the rules in the Galois and Lyndon grammars of each input, or show its bracketing
    Grammar(grammar::Grammar),
    /// Time both factorizations on named corpora, and compare with the published figures
    Bench(bench::Bench),
    /// List, download, verify and locate corpora
    Corpus(corpus::Corpus),
    /// Write the word of a morphism, a standard Sturmian word, or a random word
    Generate(generate::Generate),
    /// List the Galois words, Lyndon words or necklaces of a given length or content
    Enumerate(enumerate::Enumerate),
    /// Compute the alternating or the classic BWT: plain, bijective or extended
    Bwt(bwt::Bwt),
    /// Invert a BWT, and write the original text
    Unbwt(unbwt::Unbwt),
    /// Build an FM-index of a text or of sequences, for `galois search`
    Index(index::Index),
    /// Count or locate patterns in an index that `galois index` built
    Search(search::Search),
    /// Print a completion script for a shell
    Completions(manual::Completions),
    /// Print the manual page
    Man(manual::Man),
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Factor(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Rotate(command) => command.run(),
            Self::Measure(command) => command.run(),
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
