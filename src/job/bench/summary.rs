//! The text below the table of `galois bench`: the totals, the findings, the method and the references.

use std::collections::HashSet;

use anyhow::Result;
use itertools::{Itertools, chain};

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
        let notes = self.notes(&benchmark.store.manifest);
        let Some(totals) = Totals::of(self.rows()) else {
            return report.finish(&[[notes, vec![self.tally()]].concat()]);
        };
        let findings = chain!([self.tally()], self.comparisons(), totals.findings()).collect();
        totals.write_below(report)?.finish(&[findings, [self.method(benchmark), notes].concat()])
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
        let machine = Environment::describe((EngineKind::Fast, threads));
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
        let compared = self.rows().flat_map(Row::pairs).map(|(index, ..)| index).sorted();
        let part = |(files, index): (_, usize)| {
            format!("{} in {}", Figures::COUNT_NAMES[index], counted(files, "file"))
        };
        let parts = compared.dedup_with_count().map(part).join(", ");
        (!parts.is_empty()).then(|| format!("Counts compared with published ones: {parts}."))
    }

    /// Says how many files have each status.
    fn tally(&self) -> String {
        let mut parts = Vec::new();
        for (count, status) in self.rows().map(|row| row.status).sorted().dedup_with_count() {
            let is_unpublished = status == Agreement::Unpublished;
            let meaning = if is_unpublished { " (no count to compare with)" } else { "" };
            parts.push(format!("{count} of {} {status}{meaning}", self.0.len()));
        }
        let errors = self.0.len() - self.rows().count();
        parts.extend((errors > 0).then(|| counted(errors, "error")));
        format!("Files: {}.", parts.join(", "))
    }
}
