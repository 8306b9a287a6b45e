//! What stands below the table of `galois bench`.

use std::collections::{BTreeMap, BTreeSet};

use super::row::{Row, Standing};
use crate::corpus::{Entry, Figures, Manifest};
use crate::report::Environment;
use crate::terminal::units::counted;

#[derive(Default)]
pub struct Summary {
    total: usize,
    counts: BTreeMap<Standing, usize>,
    notes: Vec<String>,
    sources: BTreeSet<String>,
}

impl Summary {
    /// `row` is `None` after an error.
    pub fn add(&mut self, entry: Entry, row: Option<&Row>) {
        self.total += 1;
        let Some(row) = row else { return };
        *self.counts.entry(row.status).or_default() += 1;
        self.sources.extend(row.published.iter().flat_map(Figures::sources).cloned());
        if row.status == Standing::Erratum {
            self.notes
                .extend(row.note.finding.iter().map(|note| format!("Erratum, {entry}: {note}")));
            self.sources.extend(
                entry.file.erratum.iter().flat_map(|erratum| erratum.figures.sources()).cloned(),
            );
        }
        self.notes
            .extend(row.note.caveats.iter().map(|caveat| format!("Note, {entry}: {caveat}.")));
    }

    pub fn footnotes(
        self,
        manifest: &Manifest,
        environment: Environment,
        runs: usize,
    ) -> Vec<String> {
        let mut parts: Vec<_> = self
            .counts
            .iter()
            .map(|(status, count)| format!("{count} of {} {status}", self.total))
            .collect();
        let errors = self.total - self.counts.values().sum::<usize>();
        if errors > 0 {
            parts.push(counted(errors, "error"));
        }
        let mut footnotes = self.notes;
        let cited = manifest.references.iter().filter(|(key, _)| self.sources.contains(*key));
        footnotes.extend(cited.map(|(key, reference)| format!("[{key}] {reference}")));
        footnotes.push(format!("time: the fast engine ({environment}). The paper engine has one thread. Medians of {}.", counted(runs, "run")));
        footnotes.push(parts.join(", "));
        footnotes
    }
}
