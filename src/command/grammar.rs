//! `galois grammar`.

use anyhow::Result;
use clap::Args;
use galois_words::Measure;

use crate::args::{Kind, ReportArgs, ReversibleArgs, ThreadArgs};
use crate::input::{Needs, Splitting};
use crate::job::shared::budget::Budget;
use crate::job::{grammar, measure};
use crate::status::Status;

#[derive(Args)]
#[command(after_help = "\
Each factor splits into two Galois (or Lyndon) words, and so on down to its letters. The grammar has a rule for each distinct word of two or more letters that this gives. Copies of earlier text add few rules. A run of one letter or one short word can add a rule for each repetition, but a BWT does not store those rules.

Examples:
  galois grammar book.txt corpora/
  galois grammar --show --word banana
  galois grammar --kind lyndon --fasta --format csv genes.fa")]
pub struct Grammar {
    /// Use only this order [default: both, or galois with --show]
    #[arg(long)]
    kind: Option<Kind>,
    /// Print the standard bracketing of each factor, with a space between factors
    ///
    /// Each word gets one line, with its letters as they were read. This is no table, so --format does not apply.
    #[arg(long, conflicts_with_all = ["format", "json"])]
    show: bool,
    #[command(flatten)]
    input: ReversibleArgs,
    #[command(flatten)]
    report: ReportArgs,
}

impl Grammar {
    pub fn run(self) -> Result<Status> {
        let mut input =
            self.input.open(if self.show { Needs::TextAsRead } else { Needs::Symbols })?;
        if self.show {
            input.splitting = Splitting::Shown;
            let output = self.report.target.open_for(&input, ThreadArgs::default())?;
            let order = self.kind.unwrap_or_default().order();
            return super::write_each(&input, output, |output, _, word| {
                grammar::show(output, order, word)
            });
        }
        let kinds = if self.kind.is_some() { self.kind.as_slice() } else { &Kind::BOTH };
        let mut measures = vec![Measure::Length];
        measures.extend(kinds.iter().map(|kind| Measure::Rules(kind.order())));
        let destination = self.report.open_for(&input, ThreadArgs::default())?;
        measure::report_by_order(&measures, Budget::default(), &input, destination)
    }
}
