//! The text below the table of `galois bench`: the totals, the findings, the method and the references.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::Benchmark;
use super::row::{Agreement, Row};
use super::totals::Totals;
use crate::args::{EngineKind, Kind};
use crate::corpus::{Entry, Figures};
use crate::input::Alphabet;
use crate::report::{Environment, Report};
use crate::status::Status;
use crate::terminal::units::counted;

#[derive(Default)]
pub struct Summary {
    total: usize,
    counts: BTreeMap<Agreement, usize>,
    /// For each of [`Figures::COUNT_NAMES`], the number of files in which that count was compared.
    compared: [usize; 4],
    notes: Vec<String>,
    sources: BTreeSet<String>,
    totals: Totals,
    has_published_times: bool,
}

impl Summary {
    /// `row` is `None` after an error.
    pub fn add(&mut self, entry: Entry, row: Option<&Row>) {
        self.total += 1;
        let Some(row) = row else { return };
        self.totals.add(row);
        let is_timed =
            |figures: &Figures| Kind::BOTH.iter().any(|&kind| figures.seconds(kind).is_some());
        self.has_published_times |= row.measurement.is_some() && row.published.iter().any(is_timed);
        row.pairs().for_each(|(index, ..)| self.compared[index] += 1);
        *self.counts.entry(row.status).or_default() += 1;
        self.sources.extend(row.published.iter().flat_map(Figures::sources).cloned());
        if let (Agreement::Erratum, Some(erratum), Some(note)) =
            (row.status, &entry.file.erratum, &row.note.finding)
        {
            self.notes.push(format!("Erratum, {entry}: {note}"));
            self.sources.extend(erratum.figures.sources().cloned());
        }
        self.notes.extend(row.note.caveat.iter().map(|caveat| format!("Note, {entry}: {caveat}.")));
    }

    /// Finishes the `report` with the total times, the findings, the method and the references.
    pub fn write_below(self, report: Report<Row>, benchmark: &Benchmark) -> Result<Status> {
        let cited =
            benchmark.manifest.references.iter().filter(|(key, _)| self.sources.contains(*key));
        let references = cited.map(|(key, reference)| format!("[{key}] {reference}"));
        let notes = Vec::from_iter(self.notes.iter().cloned().chain(references));
        if self.totals.is_empty() {
            return report.finish(&[[notes, vec![self.tally()]].concat()]);
        }
        let mut report = report.followed_by(Totals::columns())?;
        for total in self.totals.rows() {
            report.add_unlabelled(&total, None)?;
        }
        let findings =
            [self.tally()].into_iter().chain(self.comparisons()).chain(self.totals.findings());
        report.finish(&[findings.collect(), [self.method(benchmark), notes].concat()])
    }

    /// Says what was timed, and where.
    fn method(&self, benchmark: &Benchmark) -> Vec<String> {
        let (runs, threads) =
            (counted(benchmark.fast.runs, "run"), benchmark.fast.engine.threads.get());
        let machine = Environment::new((EngineKind::Fast, threads)).describe();
        let small_files = if threads > 1 { " A file below 8 MiB gets one thread." } else { "" };
        let mut lines = vec![format!("fast: the vectorized engine ({machine}).{small_files}")];
        lines.push(format!("state machine, Duval: the published algorithms, run on this machine with one thread. Each time measured here is the median of {runs}."));
        let published =
            "published: these times come from another machine, so compare only their ratio.";
        lines.extend(self.has_published_times.then(|| published.into()));
        lines.push(Alphabet::describe([&benchmark.alphabet]));
        lines
    }

    /// Says which counts were compared with published ones, if any were.
    fn comparisons(&self) -> Option<String> {
        let compared =
            Figures::COUNT_NAMES.iter().zip(self.compared).filter(|&(_, files)| files > 0);
        let parts = Vec::from_iter(
            compared.map(|(name, files)| format!("{name} in {}", counted(files, "file"))),
        );
        (!parts.is_empty())
            .then(|| format!("Counts compared with published ones: {}.", parts.join(", ")))
    }

    /// Says how many files have each status.
    fn tally(&self) -> String {
        let mut parts = Vec::new();
        for (&status, count) in &self.counts {
            let is_unpublished = status == Agreement::Unpublished;
            let meaning = if is_unpublished { " (no count to compare with)" } else { "" };
            parts.push(format!("{count} of {} {status}{meaning}", self.total));
        }
        let errors = self.total - self.counts.values().sum::<usize>();
        if errors > 0 {
            parts.push(counted(errors, "error"));
        }
        format!("Files: {}.", parts.join(", "))
    }
}
