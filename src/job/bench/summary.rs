//! The text below the table of `galois bench`: the totals, the findings, the method and the references.

use std::collections::{BTreeMap, HashSet};

use anyhow::Result;

use super::Benchmark;
use super::row::{Agreement, Row};
use super::totals::Totals;
use crate::args::{EngineKind, Kind};
use crate::corpus::{Entry, Figures, Manifest};
use crate::input::Alphabet;
use crate::report::{Environment, Report};
use crate::status::Status;
use crate::terminal::units::counted;

/// The files of a benchmark, each with its row or its error.
pub struct Summary<'a>(pub &'a [(Entry<'a>, Result<Row>)]);

impl Summary<'_> {
    /// Finishes the `report` with the total times, the findings, the method and the references.
    pub fn write_below(self, report: Report<Row>, benchmark: &Benchmark) -> Result<Status> {
        let (notes, mut totals) = (self.notes(benchmark.manifest), Totals::default());
        self.rows().for_each(|row| totals.add(row));
        if totals.is_empty() {
            return report.finish(&[[notes, vec![self.tally()]].concat()]);
        }
        let mut report = report.followed_by(Totals::columns())?;
        for total in totals.rows() {
            report.add_unlabelled(&total, None)?;
        }
        let findings =
            [self.tally()].into_iter().chain(self.comparisons()).chain(totals.findings());
        report.finish(&[findings.collect(), [self.method(benchmark), notes].concat()])
    }

    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.0.iter().flat_map(|(_, row)| row)
    }

    /// The errata and caveats of the rows, and then the references that the rows cite.
    fn notes(&self, manifest: &Manifest) -> Vec<String> {
        let (mut notes, mut sources) = (Vec::new(), HashSet::new());
        for (entry, row) in self.0 {
            let Ok(Row { status, note, published, .. }) = row else { continue };
            sources.extend(published.iter().flat_map(Figures::sources));
            if let (Agreement::Erratum, Some(finding)) = (status, &note.finding) {
                notes.push(format!("Erratum, {entry}: {finding}"));
                sources.extend(entry.file.erratum.iter().flat_map(|fix| fix.figures.sources()));
            }
            notes.extend(note.caveat.iter().map(|caveat| format!("Note, {entry}: {caveat}.")));
        }
        let cited = manifest.references.iter().filter(|(key, _)| sources.contains(key));
        notes.extend(cited.map(|(key, reference)| format!("[{key}] {reference}")));
        notes
    }

    /// Says what was timed, and where.
    fn method(&self, benchmark: &Benchmark) -> Vec<String> {
        let (runs, threads) =
            (counted(benchmark.fast.runs, "run"), benchmark.fast.engine.threads.get());
        let machine = Environment::new((EngineKind::Fast, threads), None).describe();
        let small_files = if threads > 1 { " A file below 8 MiB gets one thread." } else { "" };
        let mut lines = vec![format!("fast: the vectorized engine ({machine}).{small_files}")];
        lines.push(format!("state machine, Duval: the published algorithms, run on this machine with one thread. Each time measured here is the median of {runs}."));
        let published =
            "published: these times come from another machine, so compare only their ratio.";
        let is_timed =
            |figures: &Figures| Kind::BOTH.iter().any(|&kind| figures.seconds(kind).is_some());
        let has_times = |row: &Row| row.measurement.is_some() && row.published.iter().any(is_timed);
        lines.extend(self.rows().any(has_times).then(|| published.into()));
        lines.push(Alphabet::describe([&benchmark.alphabet]));
        lines
    }

    /// Says which counts were compared with published ones, if any were.
    fn comparisons(&self) -> Option<String> {
        let mut files = [0; Figures::COUNT_NAMES.len()];
        self.rows().flat_map(Row::pairs).for_each(|(index, ..)| files[index] += 1);
        let compared = Figures::COUNT_NAMES.iter().zip(files).filter(|&(_, files)| files > 0);
        let parts = Vec::from_iter(
            compared.map(|(name, files)| format!("{name} in {}", counted(files, "file"))),
        );
        (!parts.is_empty())
            .then(|| format!("Counts compared with published ones: {}.", parts.join(", ")))
    }

    /// Says how many files have each status.
    fn tally(&self) -> String {
        let (mut counts, mut parts) = (BTreeMap::new(), Vec::new());
        self.rows().for_each(|row| *counts.entry(row.status).or_insert(0) += 1);
        for (status, count) in counts {
            let is_unpublished = status == Agreement::Unpublished;
            let meaning = if is_unpublished { " (no count to compare with)" } else { "" };
            parts.push(format!("{count} of {} {status}{meaning}", self.0.len()));
        }
        let errors = self.0.len() - self.rows().count();
        if errors > 0 {
            parts.push(counted(errors, "error"));
        }
        format!("Files: {}.", parts.join(", "))
    }
}
