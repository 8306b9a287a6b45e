//! `galois array`.

use anyhow::{Result, ensure};
use clap::{Args, Subcommand};
use galois_words::{array, bwt};

use crate::args::{self, ArrayArgs, ArrayFormat, EngineKind, InputArgs, Kind, ThreadArgs};
use crate::input::{Input, Needs};
use crate::job::array as job;
use crate::job::shared::engine::Engine;
use crate::output::{Output, naming};
use crate::status::Status;

/// Write the Galois or Lyndon array, the suffix array, or the order of the sorted rotations
#[derive(Args)]
#[command(after_help = "\
Examples:
  galois array factors --show --word mississippi
  galois array factors --kind lyndon book.txt -o lyndon.npy
  galois array suffixes --kind lyndon book.txt -o sa.npy
  galois array rotations --word banana")]
pub struct Array {
    #[command(subcommand)]
    array: ArrayKind,
}

#[derive(Subcommand)]
enum ArrayKind {
    Factors(Factors),
    Suffixes(Suffixes),
    Rotations(Rotations),
}

/// For each position, the length of the first factor of the suffix there
#[derive(Args)]
#[command(after_help = "\
It takes fewer than 2^32 symbols, and 4 bytes of memory for each; 16 with --engine paper, or beyond ASCII with chars.

Examples:
  galois array factors --word banana
  galois array factors --show --word mississippi
  galois array factors --kind lyndon book.txt -o lyndon.npy
  galois array factors --fasta reads.fa")]
struct Factors {
    /// The Galois array, or the Lyndon array
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Draw the factors as nested bars under a word of up to 500 symbols
    #[arg(long, conflicts_with = "format")]
    show: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: ArrayArgs,
    /// Both give the same answers
    #[arg(long, default_value = "fast", help_heading = "Speed")]
    engine: EngineKind,
    #[command(flatten)]
    threads: ThreadArgs,
}

/// The suffix array: the start of each suffix, from the least suffix to the greatest
#[derive(Args)]
#[command(after_help = "\
Suffixes compare as if the word ended in a terminator below all symbols, and the terminator's own suffix is left out. The input is bytes, 2 GB at most, and needs up to 8.5 bytes of memory for each.

Examples:
  galois array suffixes --word banana
  galois array suffixes --kind lyndon book.txt -o sa.npy")]
struct Suffixes {
    /// The order in which suffixes are sorted; lyndon gives the ordinary suffix array
    #[arg(long, default_value = "galois")]
    kind: Kind,
    #[command(flatten)]
    files: SortArgs,
}

/// For each row of a transform, the position at which its rotation starts
#[derive(Args)]
#[command(after_help = "\
Equal rotations stand in the order of their positions. This is not the suffix array; `galois array suffixes` gives that. The input is bytes, 2 GB at most, and needs up to 8.5 bytes of memory for each. --extended also keeps a copy of the input, and 4 bytes for each word.

Examples:
  galois array rotations --word banana
  galois array rotations --bijective book.txt -o rows.npy
  galois array rotations --extended --fasta plasmids.fa --as u64 -o rows.bin")]
struct Rotations {
    /// The order in which rotations are sorted
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Sort the rotations of the factors
    #[arg(long)]
    bijective: bool,
    /// Take all words as one collection of circular words. Positions count through them, end to end
    #[arg(long)]
    extended: bool,
    #[command(flatten)]
    files: SortArgs,
}

// The flags that `suffixes` and `rotations` share. A doc comment here would become help text.
#[derive(Args)]
#[command(
    mut_arg("symbols", |symbols| symbols.hide(true)),
    mut_arg("threads", |threads| threads.help("Threads for packing .gz [default: all cores]"))
)]
struct SortArgs {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: ArrayArgs,
    #[command(flatten)]
    threads: ThreadArgs,
}

impl Array {
    pub fn run(self) -> Result<Status> {
        match self.array {
            ArrayKind::Factors(command) => command.run(),
            ArrayKind::Suffixes(command) => command.run(),
            ArrayKind::Rotations(command) => command.run(),
        }
    }
}

impl Factors {
    fn run(self) -> Result<Status> {
        let needs = if self.show { Needs::TextAsRead } else { Needs::Symbols };
        let mut input = Input::open(self.input, needs)?;
        if !input.has_chars() {
            input = input.reading_at_most(array::MAX_LENGTH as u64 + 1);
        }
        let engine = Engine::new(self.engine, self.threads.get());
        let is_npy = naming::is_npy(self.output.target.path());
        ensure!(!(self.show && is_npy), "--show draws text, and -o names a .npy file");
        let output = self.output.target.open_for(&input, self.threads)?;
        if self.show {
            let mut is_first = true;
            return super::write_each(&input, output, |output, _, word| {
                job::show(output, engine, self.kind, word, std::mem::take(&mut is_first))
            });
        }
        job::write_arrays(&input, output, self.output.choose_format(), |word| {
            job::factors(engine, self.kind, word.symbols)
        })
    }
}

impl SortArgs {
    fn open(self) -> Result<(Input, Output, ArrayFormat)> {
        let input = Input::open(self.input, Needs::Bytes)?.counted_in_bytes();
        let input = input.reading_at_most(bwt::MAX_LENGTH as u64 + 1);
        let output = self.output.target.open_for(&input, self.threads)?;
        Ok((input, output, self.output.choose_format()))
    }
}

impl Suffixes {
    fn run(self) -> Result<Status> {
        let (input, output, format) = self.files.open()?;
        job::write_arrays(&input, output, format, |word| {
            job::suffixes(self.kind.order(), word.symbols.bytes())
        })
    }
}

impl Rotations {
    fn run(self) -> Result<Status> {
        let (order, (input, output, format)) = (self.kind.order(), self.files.open()?);
        if self.extended {
            return job::write_extended(order, &input, output, format);
        }
        let form = args::form(self.bijective);
        job::write_arrays(&input, output, format, |word| {
            job::rotations(order, form, word.symbols.bytes())
        })
    }
}
