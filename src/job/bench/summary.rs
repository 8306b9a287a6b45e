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
        self.has_published_times |= row.measurement.is_some()
            && row.published.as_ref().is_some_and(|figures| {
                Kind::BOTH.iter().any(|&kind| figures.seconds(kind).is_some())
            });
        row.pairs().for_each(|(index, ..)| self.compared[index] += 1);
        *self.counts.entry(row.status).or_default() += 1;
        self.sources.extend(row.published.iter().flat_map(Figures::sources).cloned());
        if row.status == Agreement::Erratum {
            self.notes
                .extend(row.note.finding.iter().map(|note| format!("Erratum, {entry}: {note}")));
            self.sources.extend(
                entry.file.erratum.iter().flat_map(|erratum| erratum.figures.sources()).cloned(),
            );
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
            [vec![self.tally()], Vec::from_iter(self.comparisons()), self.totals.findings()]
                .concat();
        report.finish(&[findings, [self.method(benchmark), notes].concat()])
    }

    /// Says what was timed, and where.
    fn method(&self, benchmark: &Benchmark) -> Vec<String> {
        let fast = benchmark.fast;
        let runs = counted(fast.runs, "run");
        let small_files =
            if fast.engine.threads.get() > 1 { " A file below 8 MiB gets one thread." } else { "" };
        let mut lines = vec![
            format!(
                "fast: the vectorized engine ({}).{small_files}",
                Environment::new((EngineKind::Fast, fast.engine.threads.get())).describe()
            ),
            format!(
                "state machine, Duval: the published algorithms, run on this machine with one thread. Each time measured here is the median of {runs}."
            ),
        ];
        if self.has_published_times {
            lines.push(
                "published: these times come from another machine, so compare only their ratio."
                    .into(),
            );
        }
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
        let mut parts: Vec<_> = self
            .counts
            .iter()
            .map(|(status, count)| {
                let is_unpublished = *status == Agreement::Unpublished;
                let meaning = if is_unpublished { " (no count to compare with)" } else { "" };
                format!("{count} of {} {status}{meaning}", self.total)
            })
            .collect();
        let errors = self.total - self.counts.values().sum::<usize>();
        if errors > 0 {
            parts.push(counted(errors, "error"));
        }
        format!("Files: {}.", parts.join(", "))
    }
}
