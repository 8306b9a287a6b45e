//! `galois rotate`.

use anyhow::{Result, ensure};
use clap::Args;

use crate::args::{EngineArgs, InputArgs, Kind, ReportArgs};
use crate::input::{Input, Needs};
use crate::job::rotate::Rotator;
use crate::status::Status;

#[derive(Args)]
#[command(after_help = "\
With --format or --json, rotate prints a row for each input in place of the rotation.

Examples:
  galois rotate --word aab
  galois rotate --offset book.txt
  galois rotate --fasta --both-strands plasmids.fa -o canonical.fa")]
pub struct Rotate {
    /// Find the least rotation in this order
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Print only where the least rotation starts
    #[arg(long, conflicts_with_all = ["format", "json"])]
    offset: bool,
    /// Also rotate the reverse complement of DNA or RNA, and take the lesser result
    #[arg(long)]
    both_strands: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Rotate {
    pub fn run(self) -> Result<Status> {
        let has_rows = self.report.format().is_some();
        let needs = if has_rows || self.offset { Needs::Symbols } else { Needs::TextAsRead };
        let mut input = Input::open(self.input, needs)?;
        let rotator = Rotator::new(self.kind, self.engine, self.both_strands);
        let threads = self.engine.speed.threads;
        if has_rows {
            return rotator.report(&input, self.report.open_for(&input, threads)?);
        }
        ensure!(
            self.offset || input.is_single() || input.has_records() || input.is_all_literal(),
            "the rotations of several files would run together; use --offset or --format, or name one file"
        );
        let target = &self.report.target;
        let output = if self.offset {
            target.open_for(&input, threads)?
        } else {
            target.open_in_place(&mut input, threads)?
        };
        rotator.write(&input, self.offset, output)
    }
}
