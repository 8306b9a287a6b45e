//! `galois bench`.

mod row;
mod summary;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use crate::args::{CorpusArgs, EngineKind, Kind, ReportArgs, SpeedArgs, SymbolArgs, SymbolKind};
use crate::corpus::{self, Condition, Entry, Figures, Manifest, Store, Verdict};
use crate::input::{Alphabet, Framing, Origin, Spool};
use crate::job::engine::Engine;
use crate::job::measure::Experiment;
use crate::job::runs::RunCounts;
use crate::report::{Environment, Plot, Report};
use crate::status::Status;
use crate::terminal::{message, progress};
use row::{Findings, Row};
use summary::Summary;

/// Run the paper's experiment on named sets of files, beside the published figures
#[derive(Args)]
#[command(after_help = "\
Missing files are downloaded first. Each time is the median of 5 runs, unless --runs says otherwise. `galois corpus list` shows the sets.

Examples:
  galois bench
  galois bench paper --format latex -o table.tex
  galois bench silesia --transforms
  galois bench calgary --offline --data-dir corpora --plot calgary.svg")]
pub struct Bench {
    /// Sets, corpora, or single files as <corpus>/<file>
    #[arg(value_name = "SET", default_value = "builtin")]
    sets: Vec<String>,
    /// Also draw the cuts and the throughput
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Also count the runs of equal bytes under all four transforms
    #[arg(long)]
    transforms: bool,
    #[command(flatten)]
    symbols: SymbolArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    speed: SpeedArgs,
    #[command(flatten)]
    corpora: CorpusArgs,
}

struct Laboratory<'a> {
    store: Store,
    alphabet: Alphabet,
    fast: Experiment<'a>,
    paper: Experiment<'a>,
    plot: Option<Plot>,
    counts_runs: bool,
    /// Its error has said what to do about the files that are missing.
    has_failed_to_fetch: bool,
}

impl Bench {
    pub fn run(self) -> Result<Status> {
        let symbols = self.symbols.symbols.unwrap_or(SymbolKind::Bytes);
        ensure!(
            !self.transforms || symbols == SymbolKind::Bytes,
            "transforms work on bytes only; leave out --symbols"
        );
        let manifest = Manifest::load(self.corpora.manifest.as_deref())?;
        let entries = manifest.select(&self.sets)?;
        let runs = self.speed.runs.unwrap_or(5);
        let experiment = |engine| {
            Experiment::new(Engine::new(engine, self.speed.threads.get()), &Kind::BOTH, runs)
        };
        let mut laboratory = Laboratory {
            store: Store::new(&self.corpora)?,
            alphabet: Alphabet::new(symbols, self.symbols),
            fast: experiment(EngineKind::Fast),
            paper: experiment(EngineKind::Paper),
            plot: self.plot.as_deref().map(Plot::create).transpose()?,
            counts_runs: self.transforms,
            has_failed_to_fetch: false,
        };
        let environment = Environment::from(laboratory.fast.engine);
        let layout = row::layout(laboratory.fast, symbols == SymbolKind::Chars, self.transforms);
        let mut report = Report::new(&self.report, layout, environment.clone())?;

        let missing: Vec<_> =
            entries.iter().copied().filter(|&entry| laboratory.store.lacks(entry)).collect();
        if !self.corpora.offline
            && let Err(error) = corpus::fetch(&missing, &laboratory.store, &self.corpora)
        {
            // The files that did arrive still get their rows.
            message::error(message::describe(&error));
            laboratory.has_failed_to_fetch = true;
        }

        if self.corpora.offline && !missing.is_empty() {
            message::hint(format_args!(
                "to fill the data directory by hand, {}",
                laboratory.store.how_to_fill()
            ));
        }

        progress::start_batch(entries.len());
        progress::expect_a_wait();
        let mut summary = Summary::default();
        for entry in entries {
            let name = entry.to_string();
            progress::next_input(&name);
            let origin = Origin::named(&name);
            let row = laboratory.examine(entry, &origin);
            report.raise(row.as_ref().map_or(Status::Error, Row::exit_status));
            summary.add(entry, row.as_ref().ok());
            report.add(&origin, row)?;
        }
        let status = report.finish(&summary.footnotes(&manifest, environment, runs))?;
        laboratory.plot.map_or(Ok(()), Plot::finish)?;
        Ok(status)
    }
}

impl Laboratory<'_> {
    fn examine(&mut self, entry: Entry, origin: &Origin) -> Result<Row> {
        let mut caveats = Vec::new();
        let bytes = match self.store.inspect(entry)? {
            Condition::Missing => {
                let needs_advice = !self.has_failed_to_fetch;
                return Ok(Row::missing(entry, needs_advice.then(|| self.store.how_to_get(entry))));
            }
            Condition::Differs(difference) => return Ok(Row::wrong_file(entry, &difference)),
            Condition::Doubtful(bytes) => {
                caveats.push(Verdict::DOUBT.into());
                bytes
            }
            Condition::Intact(bytes) => bytes,
        };
        let mut spool = Spool::default();
        let word = self.alphabet.word(&bytes, Framing::Raw, &mut spool)?;
        let (fast, paper) = (self.fast.measure(&word), self.paper.measure(&word));
        self.plot.iter_mut().for_each(|plot| plot.add(origin, &word, self.fast, &fast));
        let runs = self
            .counts_runs
            .then(|| RunCounts::of_text_that_fits(word.text, self.fast.engine.threads));
        let runs = runs.and_then(|runs| {
            runs.map_err(|error| caveats.push(format!("too large to transform ({error})"))).ok()
        });
        bytes.ensure_still_whole()?;

        // Figures for a whole file say nothing about a prefix.
        let published = entry.file.published.clone().filter(|figures| {
            word.text.len() == bytes.len() && figures.applies_to(self.alphabet.kind())
        });
        let published =
            if self.counts_runs { published } else { published.map(Figures::without_runs) };
        Row::measured(
            entry,
            Findings { fast, paper_engine: paper.factorizations, runs, published, caveats },
        )
    }
}
