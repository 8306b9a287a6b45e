//! `galois check`.

use anyhow::Result;
use clap::Args;

use crate::args::{EngineArgs, Kind, ReportArgs, ReversibleArgs};
use crate::input::Needs;
use crate::job::check;
use crate::status::Status;

#[derive(Args)]
#[command(after_help = "\
The exit status is 0 if every input passes the test, and 1 if some input does not.

Examples:
  galois check --word aba --word aab
  galois check --kind lyndon --lines words.txt")]
pub struct Check {
    /// Test for Galois words or for Lyndon words
    #[arg(long, default_value = "galois")]
    kind: Kind,
    #[command(flatten)]
    input: ReversibleArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Check {
    pub fn run(self) -> Result<Status> {
        let input = self.input.open(Needs::Symbols)?;
        let destination = self.report.open_for(&input, self.engine.speed.threads)?;
        check::report(&input, destination, self.kind, self.engine.into(), self.engine.speed.runs)
    }
}
