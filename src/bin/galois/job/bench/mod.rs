//! The work of `galois bench`: the experiment of Hendrian et al.'s paper on corpus files, beside the
//! published figures.

mod columns;
mod row;
mod summary;
mod totals;

use anyhow::Result;

use super::shared::budget;
use super::shared::experiment::Experiment;
use super::shared::run_counts::RunCounts;
use super::shared::transformer::Transformer;
use crate::args::CorpusArgs;
use crate::corpus::{self, ChecksumMatch, Condition, Entry, Figures, Manifest, Store};
use crate::input::{Alphabet, Framing, Origin, Spool};
use crate::report::{Plot, Report};
use crate::status::Status;
use crate::terminal::{message, progress};
use row::{Agreement, Findings, Row};
use summary::Summary;

/// One run of `galois bench`.
pub struct Benchmark<'a> {
    pub manifest: &'a Manifest,
    pub store: Store,
    pub alphabet: Alphabet,
    /// The experiment with the vectorized scanner.
    pub fast: Experiment<'a>,
    /// The experiment with the state machine and Duval's algorithm.
    pub paper: Experiment<'a>,
    pub plot: Option<Plot>,
    /// For `--transforms`.
    pub transformer: Option<Transformer>,
    /// Whether a download has failed. Its error has then said what to do, so the rows need not.
    pub has_failed_to_fetch: bool,
}

impl Benchmark<'_> {
    /// Downloads the missing files. After a failure, the files that did arrive still get their rows.
    pub fn fetch_missing(&mut self, entries: &[Entry], args: &CorpusArgs) {
        let missing: Vec<_> =
            entries.iter().copied().filter(|&entry| self.store.lacks(entry)).collect();
        if args.offline && !missing.is_empty() {
            message::hint(format_args!(
                "to fill the data directory by hand, {}",
                self.store.how_to_fill()
            ));
        } else if let Err(error) = corpus::fetch(&missing, &self.store, args) {
            message::error(message::describe(&error));
            self.has_failed_to_fetch = true;
        }
    }

    pub fn examine_all(mut self, entries: &[Entry], mut report: Report<Row>) -> Result<Status> {
        progress::start_batch(entries.len());
        progress::expect_a_wait();
        let mut summary = Summary::default();
        for &entry in entries {
            let name = entry.to_string();
            progress::next_input(&name);
            let origin = Origin::named(&name);
            let row = self.examine(entry, &origin);
            report.raise(row.as_ref().map_or(Status::Error, Row::exit_status));
            summary.add(entry, row.as_ref().ok());
            report.add(&origin, row)?;
        }
        let status = summary.write_below(report, self.manifest, self.fast)?;
        if let Some(plot) = self.plot {
            plot.finish()?;
        }
        Ok(status)
    }

    fn examine(&mut self, entry: Entry, origin: &Origin) -> Result<Row> {
        let mut caveats = Vec::new();
        let bytes = match self.store.inspect(entry)? {
            Condition::Missing => {
                let advice = (!self.has_failed_to_fetch).then(|| self.store.how_to_get(entry));
                return Ok(Row::unmeasured(entry, Agreement::Missing, advice));
            }
            Condition::Differs(how) => {
                return Ok(Row::unmeasured(entry, Agreement::Mismatch, Some(how)));
            }
            Condition::Doubtful(bytes) => {
                caveats.push(ChecksumMatch::DOUBTFUL_NOTE.into());
                bytes
            }
            Condition::Intact(bytes) => bytes,
        };
        let mut spool = Spool::default();
        let word = self.alphabet.word(&bytes, Framing::Raw, &mut spool)?;
        let (fast, paper) = (self.fast.measure(&word), self.paper.measure(&word));
        if let Some(plot) = &mut self.plot {
            plot.add(origin, &fast, |kind| self.fast.engine.factorize(kind, word.symbols));
        }
        let mut run_counts = None;
        if let Some(transformer) = self.transformer {
            match RunCounts::of_text(transformer, origin, word.text) {
                Ok(counts) => run_counts = Some(counts),
                Err(error) if budget::is_out_of_memory(&error) => {
                    caveats.push(format!("too large to transform ({error})"))
                }
                Err(error) => return Err(error),
            }
        }
        bytes.ensure_unchanged()?;

        // Figures for a whole file say nothing about a prefix.
        let published = if word.text.len() == bytes.len() { self.published(entry) } else { None };
        Row::measured(
            entry,
            Findings { fast, paper_engine: paper.factorizations, run_counts, published, caveats },
        )
    }

    fn published(&self, entry: Entry) -> Option<Figures> {
        let figures = self.manifest.figures(entry, self.alphabet.kind())?.clone();
        Some(if self.transformer.is_some() { figures } else { figures.without_runs() })
    }
}
