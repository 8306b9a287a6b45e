//! `galois array`.

use std::io::Write;

use anyhow::{Result, ensure};
use clap::{Args, Subcommand};
use galois_words::array::Array as Values;
use galois_words::{Job, Order};

use crate::args::{self, ArrayArgs, ArrayFormat, EngineKind, InputArgs, Kind, ThreadArgs};
use crate::input::{Input, Needs, Splitting, Symbols};
use crate::job::array as job;
use crate::job::shared::engine::Engine;
use crate::output::{Numbers, bars, naming};
use crate::status::Status;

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
    /// Write the suffix array: the start of each suffix, in sorted order
    #[command(after_help = "\
Suffixes compare as if the word ended in a terminator below all symbols, and the terminator's own suffix is left out. The input may have up to 2 GB, and sorting needs up to 8.5 bytes of memory per byte.

Examples:
  galois array suffixes --word banana
  galois array suffixes --kind lyndon book.txt -o sa.npy")]
    Suffixes {
        /// Sort the suffixes in this order; lyndon gives the ordinary suffix array
        #[arg(long, default_value = "galois")]
        kind: Kind,
        #[command(flatten)]
        files: SortArgs,
    },
    /// Write the LCP array: the longest common prefix of each suffix and the one before it in the suffix array
    #[command(after_help = "\
Entry 0 is 0. The input may have up to 2 GB, and needs up to 8.5 bytes of memory per byte.

Examples:
  galois array lcp --word banana
  galois array lcp --kind lyndon book.txt -o lcp.npy")]
    Lcp {
        /// Sort the suffixes in this order; lyndon gives the ordinary LCP array
        #[arg(long, default_value = "galois")]
        kind: Kind,
        #[command(flatten)]
        files: SortArgs,
    },
    /// Write the conjugate array: the start of the rotation in each row of the BWT
    #[command(after_help = "\
Equal rotations stand in the order of their positions. For the suffix array, use `galois array suffixes`. The input may have up to 2 GB, and sorting needs up to 8.5 bytes of memory per byte. --extended also keeps a copy of the input, and 4 bytes for each word.

Examples:
  galois array rotations --word banana
  galois array rotations --bijective book.txt -o rows.npy
  galois array rotations --extended --fasta plasmids.fa --as u64 -o rows.bin")]
    Rotations {
        /// Sort the rotations in this order
        #[arg(long, default_value = "galois")]
        kind: Kind,
        /// Sort the rotations of the factors, as the bijective BWT does
        #[arg(long)]
        bijective: bool,
        /// Sort the rotations of all words together, as the extended BWT (eBWT) does
        ///
        /// Positions count through the words as if they were concatenated.
        #[arg(long)]
        extended: bool,
        #[command(flatten)]
        files: SortArgs,
    },
}

/// Write the Galois (or Lyndon) array: the length of the first factor of each suffix
#[derive(Args)]
#[command(after_help = "\
The input must have fewer than 2^32 symbols. The fast engine needs about 4 bytes of memory per symbol. Ellert's algorithm needs 16 bytes, and is used with --engine paper, for characters beyond ASCII, and on some highly periodic inputs.

Examples:
  galois array factors --word banana
  galois array factors --show --word mississippi
  galois array factors --kind lyndon book.txt -o lyndon.npy
  galois array factors --fasta reads.fa")]
struct Factors {
    /// Compute the Galois array or the Lyndon array
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Draw the factors as nested bars under a word of up to 500 symbols
    #[arg(long, conflicts_with = "format")]
    show: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: ArrayArgs,
    /// Use the vectorized engine (fast) or Ellert's scalar algorithm (paper)
    #[arg(long, default_value = "fast", help_heading = "Speed")]
    engine: EngineKind,
    #[command(flatten)]
    threads: ThreadArgs,
}

// The flags that `suffixes`, `lcp` and `rotations` share. A doc comment here would become help text.
#[derive(Args)]
#[command(
    mut_arg("symbols", |symbols| symbols.hide(true)),
    mut_arg("threads", |threads| threads.help("Use up to N threads to compress gzip [default: all cores]"))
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
            ArrayKind::Suffixes { kind, files } => files.write(kind, job::suffixes),
            ArrayKind::Lcp { kind, files } => files.write(kind, job::lcp),
            ArrayKind::Rotations { kind, extended: true, files, .. } => {
                let (input, numbers) = files.open()?;
                job::write_extended(kind.order(), &input, numbers)
            }
            ArrayKind::Rotations { kind, bijective, files, .. } => {
                files.write(kind, |order, word| job::rotations(order, args::form(bijective), word))
            }
        }
    }
}

impl Factors {
    fn run(self) -> Result<Status> {
        let needs = if self.show { Needs::TextAsRead } else { Needs::Symbols };
        let mut input = Input::open(self.input, needs)?;
        if self.show {
            input.splitting = Splitting::Shown;
        }
        if !input.has_chars() {
            input.most_bytes = Job::FactorArray.max_length() as u64 + 1;
        }
        let engine = Engine::new(self.engine, self.threads.get());
        let format = naming::of_array(&self.output);
        ensure!(
            !self.show || matches!(format, Ok(ArrayFormat::Text)),
            "--show draws text, and -o names another format; leave out --show, or choose another name"
        );
        let output = self.output.target.open_for(&input, self.threads)?;
        if self.show {
            let mut gap = "";
            return super::write_each(&input, output, |output, _, word| {
                let lengths = job::factors_to_show(engine, self.kind, word.symbols)?;
                write!(output, "{}", std::mem::replace(&mut gap, "\n"))?;
                Ok(bars::draw(output, word, &lengths)?)
            });
        }
        let numbers = Numbers::new(output, format?)?;
        job::write_arrays(&input, numbers, |word| job::factors(engine, self.kind, word))
    }
}

impl SortArgs {
    fn write(self, kind: Kind, sort: impl Fn(Order, Symbols) -> Result<Values>) -> Result<Status> {
        let (input, numbers) = self.open()?;
        job::write_arrays(&input, numbers, |word| sort(kind.order(), word))
    }

    fn open(self) -> Result<(Input, Numbers)> {
        let mut input = Input::open(self.input, Needs::Bytes)?;
        input.splitting = Splitting::Counted;
        input.most_bytes = Job::ExtendedRotations.max_length() as u64 + 1;
        let output = self.output.target.open_for(&input, self.threads)?;
        Ok((input, Numbers::new(output, naming::of_array(&self.output)?)?))
    }
}
