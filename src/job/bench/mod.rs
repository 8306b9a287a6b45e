//! The work of `galois bench`: the experiment of Hendrian et al.'s paper on corpus files, beside the
//! published figures.

mod columns;
mod row;
mod summary;
mod totals;

use anyhow::Result;
use itertools::Itertools;

use super::shared::budget::{self, Budget};
use super::shared::experiment::Experiment;
use super::shared::measures::{Measures, RUNS};
use crate::args::Format;
use crate::corpus::{self, Condition, DOUBTFUL_NOTE, Entry, Figures, Store};
use crate::input::{Alphabet, Framing, Origin, Spool, Symbols};
use crate::report::{Destination, Plot};
use crate::status::Status;
use crate::terminal::{message, progress};
use row::{Agreement, Row};
use summary::Summary;

/// One run of `galois bench`.
pub struct Benchmark<'a> {
    pub store: &'a Store,
    pub alphabet: Alphabet,
    /// The experiment with the vectorized scanner.
    pub fast: Experiment<'a>,
    /// The experiment with the state machine and Duval's algorithm.
    pub paper: Experiment<'a>,
    pub plot: Option<Plot>,
    /// For `--transforms`.
    pub transforms: Option<Budget>,
}

impl Benchmark<'_> {
    /// Downloads the missing files, and measures all. After a failed download, the files that did arrive still get
    /// their rows.
    pub fn run(mut self, entries: &[Entry], destination: Destination) -> Result<Status> {
        let (store, mut advises) = (self.store, true);
        let missing = entries.iter().copied().filter(|&entry| store.lacks(entry)).collect_vec();
        if store.args.offline && !missing.is_empty() {
            let advice = store.how_to_fill();
            message::hint(format_args!("to fill the data directory by hand, {advice}"));
        } else if let Err(error) = corpus::fetch(&missing, store) {
            // This error says what to do, so the rows need not.
            message::failure("", &error);
            advises = false;
        }
        progress::start_batch(entries.len());
        progress::expect_a_wait();
        let mut rows = Vec::new();
        for &entry in entries {
            let name = entry.to_string();
            progress::next_input(&name);
            rows.push((entry, self.examine(entry, &Origin::named(&name), advises)));
        }
        // To keep its type large, LaTeX leaves out a status that all rows share, and needless corpus names.
        let is_latex = destination.format == Format::Latex;
        let all_have =
            |status| rows.iter().all(|(_, row)| row.as_ref().is_ok_and(|row| row.status == status));
        let is_status_shared = all_have(Agreement::Match) || all_have(Agreement::Unpublished);
        let has_short_names =
            is_latex && entries.iter().map(|entry| &entry.file.name.0).all_unique();

        let columns = self.columns(entries, !(is_latex && is_status_shared));
        let mut report =
            self.fast.engine.named_in(destination).labelled_by_file().begin(columns)?;
        for (entry, row) in &rows {
            let name = if has_short_names { entry.file.name.0.clone() } else { entry.to_string() };
            report.raise(row.as_ref().map_or(Status::Error, Row::exit_status));
            report.add(&Origin::named(&name), row)?;
        }
        let status = Summary(&rows).write_below(report, &self)?;
        self.plot.map_or(Ok(status), |plot| plot.finish(status))
    }

    /// Measures one file. If no download has failed, the benchmark `advises`: the row of a missing file says how to get it.
    fn examine(&mut self, entry: Entry, origin: &Origin, advises: bool) -> Result<Row> {
        let (bytes, is_doubtful) = match self.store.inspect(entry)? {
            Condition::Missing => {
                let advice = advises.then(|| self.store.how_to_get(entry));
                return Ok(Row::unmeasured(entry, Agreement::Missing, advice));
            }
            Condition::Differs(how) => {
                return Ok(Row::unmeasured(entry, Agreement::Mismatch, Some(how)));
            }
            Condition::Doubtful(bytes) => (bytes, true),
            Condition::Intact(bytes) => (bytes, false),
        };
        let mut spool = Spool::default();
        let word = self.alphabet.word(&bytes, Framing::Raw, &mut spool)?;
        let (fast, paper) = (self.fast.measure(&word), self.paper.measure(&word));
        if let Some(plot) = &mut self.plot {
            plot.add(origin, &fast, |kind| self.fast.engine.factorize(kind, word.symbols));
        }
        let mut row = Row::measured(fast, paper.factorizations)?;
        let count_runs =
            |budget| Measures::of_word(&RUNS[1..], budget, origin, Symbols::Bytes(word.text));
        match self.transforms.map(count_runs) {
            Some(Err(error)) if budget::is_out_of_memory(&error) => {
                row.note.caveat = Some(format!("too large to transform ({error})"))
            }
            counts => row.run_counts = counts.transpose()?,
        }
        bytes.ensure_unchanged()?;

        // Figures for a whole file say nothing about a prefix.
        if let Some(figures) = self.published(entry).filter(|_| word.text.len() == bytes.len()) {
            row.compare(figures, entry.file.erratum.as_ref());
        }
        if is_doubtful {
            let others = row.note.finding.map(|finding| finding + "; ").unwrap_or_default();
            (row.status, row.note.finding) = (Agreement::Mismatch, Some(others + DOUBTFUL_NOTE));
        }
        Ok(row)
    }

    fn published(&self, entry: Entry) -> Option<Figures> {
        let figures = self.store.manifest.figures(entry, self.alphabet.kind)?.clone();
        Some(if self.transforms.is_some() { figures } else { figures.without_runs() })
    }
}
