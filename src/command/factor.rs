//! `galois factor`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{ArgGroup, Args};

use crate::args::{EngineArgs, Kind, ReportArgs, ReversibleArgs};
use crate::input::Needs;
use crate::job::factor;
use crate::job::shared::engine::Engine;
use crate::job::shared::experiment::Experiment;
use crate::output::naming;
use crate::report::Plot;
use crate::status::Status;

#[derive(Args)]
#[command(
    group = ArgGroup::new("factors").conflicts_with_all(["plot", "runs"]),
    after_help = "\
Examples:
  galois factor book.txt corpora/
  galois factor --show --word mississippi
  galois factor --list --format csv --fasta genes.fa
  galois factor --fasta --format jsonl reads.fastq.gz"
)]
pub struct Factor {
    /// Compute only this factorization [default: both, or galois with --list and --show]
    #[arg(long)]
    kind: Option<Kind>,
    /// List the offset, length and repeats of each run of equal factors
    ///
    /// To list the factors of several words, add --format or --json, or give -o a name such as runs.csv.
    #[arg(long, group = "factors")]
    list: bool,
    /// Print the factors as text, with | between them
    #[arg(long, group = "factors", conflicts_with_all = ["format", "json"])]
    show: bool,
    /// Also draw where the factors start, and the throughput, as an SVG picture
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: ReversibleArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Factor {
    pub fn run(self) -> Result<Status> {
        let input = self.input.open(if self.show { Needs::TextAsRead } else { Needs::Symbols })?;
        let (engine, threads) = (Engine::from(self.engine), self.engine.speed.threads);
        let kind = self.kind.unwrap_or_default();
        // A bare list has tabs between its numbers, so it suits a .tsv file.
        let is_tsv =
            self.report.format().is_none() && naming::extension(self.report.target.path()) == "tsv";
        if self.list && !is_tsv && self.report.chosen_format()?.is_some() {
            let destination = self.report.open_for(&input, threads)?;
            return factor::report_runs(&input, destination, engine, kind);
        }
        if self.list || self.show {
            let output = self.report.target.open_for(&input, threads)?;
            if self.list {
                return factor::list(&input, output, engine, kind);
            }
            return super::write_each(&input, output, |output, origin, word| {
                factor::show(output, engine, kind, origin, word)
            });
        }

        let kinds = if self.kind.is_some() { &[kind][..] } else { &Kind::BOTH };
        let experiment = Experiment::new(engine, kinds, self.engine.speed.runs.unwrap_or(1));
        let plot = Plot::create(self.plot.as_deref(), &self.report.target, input.sources())?;
        factor::report(&input, self.report.open_for(&input, threads)?, experiment, plot)
    }
}
