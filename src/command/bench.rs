//! `galois bench`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use crate::args::{
    BudgetArgs, CorpusArgs, EngineKind, Kind, ReportArgs, SpeedArgs, SymbolArgs, SymbolKind,
};
use crate::corpus::Store;
use crate::input::Alphabet;
use crate::job::bench::Benchmark;
use crate::job::shared::budget::Budget;
use crate::job::shared::engine::Engine;
use crate::job::shared::experiment::Experiment;
use crate::report::Plot;
use crate::status::Status;

#[derive(Args)]
#[command(
    mut_arg("symbols", |symbols| symbols.help("Read the files as bytes, signed bytes or characters [default: bytes]")),
    mut_arg("runs", |runs| runs.help("Time N runs and report the median [default: 5]")),
    after_help = "\
For each order, the table shows the factor count, the time of the fast engine, the time of the published algorithm on this machine, and the published time where there is one. Missing files are downloaded first. `galois corpus list` shows the sets. To measure your own files, use `galois factor`.

--memory and --method apply only with --transforms.

Examples:
  galois bench
  galois bench paper -o table.tex
  galois bench silesia --transforms
  galois bench calgary --offline --data-dir corpora --plot calgary.svg"
)]
pub struct Bench {
    /// The sets or corpora to measure, or single files as <corpus>/<file>
    #[arg(value_name = "SET", default_value = "builtin")]
    sets: Vec<String>,
    /// Also draw where the factors start, and the throughput, as an SVG picture
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Also count the runs in the plain and the bijective BWT, in both orders
    #[arg(long)]
    transforms: bool,
    #[command(flatten)]
    symbols: SymbolArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    speed: SpeedArgs,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    corpora: CorpusArgs,
}

impl Bench {
    pub fn run(self) -> Result<Status> {
        let symbols = self.symbols.symbols.unwrap_or(SymbolKind::Bytes);
        ensure!(!self.transforms || self.symbols.are_bytes(), SymbolArgs::ONLY_BYTES);
        ensure!(
            self.transforms || self.budget.limit.memory.is_none(),
            "--memory goes with --transforms only, because the factorizations need constant memory; add --transforms, or leave out --memory"
        );
        ensure!(
            self.transforms || self.budget.method.is_none(),
            "--method goes with --transforms only, because it chooses how the BWT is computed; add --transforms, or leave out --method"
        );
        let store = Store::open(self.corpora)?;
        let entries = store.manifest.select(&self.sets)?;
        let budget = Budget::new(self.budget, self.speed.threads);
        let longest = entries.iter().map(|entry| entry.file.size).max().unwrap_or(0);
        let prefix = self.symbols.longest();
        budget.ensure_limit_suffices(longest.min(prefix) as usize)?;
        let runs = self.speed.runs.unwrap_or(5);
        let experiment = |engine| {
            Experiment::new(Engine::new(engine, self.speed.threads.get()), &Kind::BOTH, runs)
        };
        let inputs = store.inputs();
        let benchmark = Benchmark {
            store: &store,
            alphabet: Alphabet::new(symbols, &self.symbols),
            fast: experiment(EngineKind::Fast),
            paper: experiment(EngineKind::Paper),
            plot: Plot::create(self.plot.as_deref(), &self.report.target, &inputs)?,
            transforms: self.transforms.then_some(budget),
        };
        benchmark.run(&entries, self.report.open(&inputs, self.speed.threads)?)
    }
}
