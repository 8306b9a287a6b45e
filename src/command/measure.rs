//! `galois measure`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::args::{BudgetArgs, Kind, Prefixes, ReportArgs, ReversibleArgs, ThreadArgs};
use crate::input::Needs;
use crate::job::measure;
use crate::job::shared::budget::Budget;
use crate::report::Plot;
use crate::status::Status;

#[derive(Args)]
#[command(
    mut_arg("memory", |memory| memory.help("Allocate at most SIZE [default: the free memory]").long_help(None)),
    mut_arg("method", |method| method.help("Find z, v, delta and the runs by sorting, or from the grammar of a repetitive input [default: auto]").long_help(None)),
    mut_arg("prefix", |prefix| prefix.value_name("SIZES").value_parser(Prefixes::parse).help("Print a row for each of these prefixes, as in 1MB,2MB,5MB; 1kB.. doubles from there to the whole word")),
    after_help = "\
Measures:
  h0         the entropy of order 0, in bits for each symbol
  z          the phrases of LZ77, with overlap allowed
  v          the phrases of the lex-parse
  delta      the greatest d(k)/k, where d(k) counts the distinct substrings of length k
  factors    the Galois and the Lyndon factors
  g          the rules and the factors of the Galois and the Lyndon grammar
  r          the runs in the BWT of the text and a terminator, in both orders
  bijective  the runs in the bijective BWT, in both orders

All values are exact. A repetitive input may have any length. Any other may have up to 2 GB, and needs 8.5 bytes of memory per byte, or up to 32 for g.

Examples:
  galois measure --word banana
  galois measure corpora/calgary -o calgary.tex
  galois measure versions.txt --prefix 100kB.. --plot growth.svg
  galois measure --only z,r --kind lyndon --fasta genome.fa"
)]
pub struct Measure {
    /// Compute only these measures, beside the length and the alphabet size [default: all]
    #[arg(long, value_name = "MEASURES", value_delimiter = ',', value_parser = ["h0", "z", "v", "delta", "factors", "g", "r", "bijective"])]
    only: Option<Vec<String>>,
    /// Use only this order for the factors, g and the runs [default: both]
    #[arg(long)]
    kind: Option<Kind>,
    /// Also draw each measure against the length, on logarithmic axes, as an SVG picture
    ///
    /// The prefixes of one word make a line, and so do the records of one file.
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: ReversibleArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

impl Measure {
    pub fn run(self) -> Result<Status> {
        let measures =
            galois_words::Measure::select(self.only.as_deref(), self.kind.map(Kind::order));
        let input = self.input.open(Needs::Symbols)?;
        let budget = Budget::new(self.budget, self.threads);
        let plot = Plot::create(self.plot.as_deref(), &self.report.target, input.sources())?;
        measure::report(
            &measures,
            budget,
            &input,
            self.report.open_for(&input, self.threads)?,
            plot,
        )
    }
}
