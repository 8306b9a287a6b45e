//! `galois check`.

use anyhow::Result;
use clap::Args;

use crate::args::{EngineArgs, InputArgs, Kind, ReportArgs};
use crate::input::{Input, Needs};
use crate::job::check;
use crate::status::Status;

/// Tell whether each input is a Galois (or Lyndon) word, and if not, why
#[derive(Args)]
#[command(after_help = "\
The exit status is 0 only if every input is.

Examples:
  galois check --word aba --word aab
  galois check --kind lyndon --lines words.txt")]
pub struct Check {
    /// Which kind of word to test for
    #[arg(long, default_value = "galois")]
    kind: Kind,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Check {
    pub fn run(mut self) -> Result<Status> {
        self.report.target.threads = self.engine.speed.threads;
        let input = Input::open(self.input, Needs::Symbols)?;
        check::report(&input, &self.report, self.kind, self.engine.into(), self.engine.speed.runs)
    }
}
