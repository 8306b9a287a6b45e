//! `galois bench`.

mod row;
mod summary;

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::Status;
use crate::args::{CorpusArgs, EngineKind, Kind, ReportArgs, SpeedArgs, SymbolArgs, SymbolKind};
use crate::corpus::{self, Condition, Entry, Manifest, Store};
use crate::engine::Engine;
use crate::input::{Framing, Origin, Word};
use crate::measure::Experiment;
use crate::report::{Environment, Plot, Report};
use crate::{message, progress};
use row::Row;
use summary::Summary;

/// Run the paper's experiment on named sets of files, beside the published figures
#[derive(Args)]
#[command(after_help = "\
Missing files are downloaded first. Each time is the median of 5 runs, unless --runs says otherwise. `galois corpus list` shows the sets.

Examples:
  galois bench
  galois bench paper --format latex -o table.tex
  galois bench calgary --offline --data-dir corpora --plot calgary.svg")]
pub struct Bench {
    /// Sets, corpora, or single files as <corpus>/<file>
    #[arg(value_name = "SET", default_value = "builtin")]
    sets: Vec<String>,
    /// Also draw the cuts and the throughput
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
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
    symbols: SymbolArgs,
    fast: Experiment<'a>,
    paper: Experiment<'a>,
    plot: Option<Plot>,
}

impl Bench {
    pub fn run(self) -> Result<Status> {
        let manifest = Manifest::load(self.corpora.manifest.as_deref())?;
        let entries = manifest.select(&self.sets)?;
        let runs = self.speed.runs.unwrap_or(5);
        let experiment =
            |engine| Experiment::new(Engine::new(engine, self.speed.threads()), &Kind::BOTH, runs);
        let mut laboratory = Laboratory {
            store: Store::new(&self.corpora)?,
            symbols: self.symbols,
            fast: experiment(EngineKind::Fast),
            paper: experiment(EngineKind::Paper),
            plot: self.plot.as_deref().map(Plot::create).transpose()?,
        };
        let environment = Environment::from(laboratory.fast.engine);
        let layout = row::layout(laboratory.fast, self.symbols.symbols == Some(SymbolKind::Chars));
        let mut report = Report::new(&self.report, layout, environment)?;

        let missing: Vec<_> =
            entries.iter().copied().filter(|&entry| laboratory.store.lacks(entry)).collect();
        if !self.corpora.offline
            && let Err(error) = corpus::fetch(&missing, &laboratory.store, &self.corpora)
        {
            // The files that did arrive still get their rows.
            message::error(message::describe(&error));
        }

        progress::start(progress::Unit::Inputs, entries.len() as u64);
        progress::expect_a_wait();
        let mut summary = Summary::default();
        for entry in entries {
            let origin = Origin::named(entry.to_string());
            progress::working_on(&origin.file);
            let row = laboratory.examine(entry, &origin);
            report.raise(row.as_ref().map_or(Status::Error, Row::exit_status));
            summary.add(entry, row.as_ref().ok());
            report.add(&origin, row)?;
            progress::advance(1);
        }
        let status = report.finish(&summary.footnotes(&manifest, environment, runs))?;
        laboratory.plot.map_or(Ok(()), Plot::finish)?;
        Ok(status)
    }
}

impl Laboratory<'_> {
    fn examine(&mut self, entry: Entry, origin: &Origin) -> Result<Row> {
        let bytes = match self.store.inspect(entry)? {
            Condition::Missing => return Ok(Row::missing(entry, &self.store)),
            Condition::Differs(difference) => return Ok(Row::wrong_file(entry, &difference)),
            Condition::Intact(bytes) => bytes,
        };
        let word = Word::new(
            &bytes,
            self.symbols.symbols.unwrap_or(SymbolKind::Bytes),
            self.symbols.prefix,
            Framing::Raw,
        )?;
        let (fast, paper) = (self.fast.measure(&word), self.paper.measure(&word));
        self.plot.iter_mut().for_each(|plot| plot.add(origin, &word, self.fast, &fast));
        bytes.ensure_still_whole()?;
        Row::measured(entry, fast, paper.factorizations)
    }
}
