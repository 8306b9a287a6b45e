//! A row of `galois bench`: the measurements of one file, and how they agree with the published counts.

use anyhow::{Result, ensure};
use derive_more::Display;
use galois_words::bwt::Form;
use serde::{Serialize, Serializer};

use crate::args::Kind;
use crate::corpus::{Comparison, Entry, Figures};
use crate::job::shared::run_counts::RunCounts;
use crate::measurement::{Factorizations, Measurement};
use crate::status::Status;

/// How the counts of a file agree with the published counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Display, Serialize)]
#[display(rename_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum Agreement {
    Match,
    /// A count differs from the published count, and another source confirms ours.
    Erratum,
    Mismatch,
    Unpublished,
    Missing,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    pub measurement: Option<Measurement>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper_engine: Option<Factorizations>,
    #[serde(flatten)]
    pub run_counts: Option<RunCounts>,
    pub published: Option<Figures>,
    pub status: Agreement,
    #[serde(flatten)]
    pub note: Note,
}

/// The remarks on a row. JSON joins them in one field, and a table prints the caveats as footnotes.
#[derive(Default)]
pub struct Note {
    /// The reason for the status.
    pub finding: Option<String>,
    pub caveats: Vec<String>,
}

impl Serialize for Note {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts: Vec<_> = self.finding.iter().chain(&self.caveats).map(String::as_str).collect();
        serializer.collect_map((!parts.is_empty()).then(|| ("note", parts.join("; "))))
    }
}

/// What was found in one file.
pub struct Findings {
    pub fast: Measurement,
    pub paper_engine: Factorizations,
    pub run_counts: Option<RunCounts>,
    /// The published figures that apply to this measurement.
    pub published: Option<Figures>,
    pub caveats: Vec<String>,
}

/// The runs in the BBWT, which is the only transform whose published count follows our convention.
pub fn bijective_runs(counts: Option<RunCounts>) -> Option<usize> {
    counts?.get(Kind::Lyndon.order(), Form::Bijective)
}

impl Row {
    /// The row of a file that is missing or differs from the manifest. `finding` gives the details.
    pub fn unmeasured(entry: Entry, status: Agreement, finding: Option<String>) -> Self {
        Self {
            measurement: None,
            paper_engine: None,
            run_counts: None,
            published: entry.file.published.clone().map(Figures::without_runs),
            status,
            note: Note { finding, caveats: Vec::new() },
        }
    }

    pub fn measured(entry: Entry, findings: Findings) -> Result<Self> {
        let Findings { fast, paper_engine, run_counts, published, caveats } = findings;
        for kind in Kind::BOTH {
            let [fast, paper] = [fast.factorizations, paper_engine]
                .map(|found| found.get(kind).map(|found| found.counts));
            ensure!(
                fast == paper,
                "the engines disagree on the {} factors, which is a bug: fast {fast:?}, paper {paper:?}",
                kind.title()
            );
        }
        let (status, finding) = match published.as_ref().map(|figures| {
            figures.compare(&fast, bijective_runs(run_counts), entry.file.erratum.as_ref())
        }) {
            None => (Agreement::Unpublished, None),
            Some(Comparison::Match) => (Agreement::Match, None),
            Some(Comparison::Erratum(footnote)) => (Agreement::Erratum, Some(footnote)),
            Some(Comparison::Mismatch(differences)) => (Agreement::Mismatch, Some(differences)),
        };
        Ok(Self {
            measurement: Some(fast),
            paper_engine: Some(paper_engine),
            run_counts,
            published,
            status,
            note: Note { finding, caveats },
        })
    }

    pub fn exit_status(&self) -> Status {
        match self.status {
            Agreement::Match | Agreement::Erratum | Agreement::Unpublished => Status::Success,
            Agreement::Mismatch => Status::No,
            Agreement::Missing => Status::Error,
        }
    }

    pub fn status_text(&self) -> String {
        match &self.note.finding {
            // An erratum is explained below the table.
            Some(note) if self.status != Agreement::Erratum => format!("{}: {note}", self.status),
            _ => self.status.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;

    use super::*;
    use crate::args::{EngineKind, SymbolKind};
    use crate::corpus::Manifest;
    use crate::input::{Alphabet, Framing, Spool};
    use crate::job::shared::engine::Engine;
    use crate::job::shared::experiment::Experiment;

    #[test]
    fn engines_that_disagree_are_an_error() {
        let experiment =
            Experiment::new(Engine::new(EngineKind::Fast, NonZeroUsize::MIN), &Kind::BOTH, 1);
        let measure = |text| {
            let alphabet = Alphabet::new(SymbolKind::Bytes, Default::default());
            experiment.measure(&alphabet.word(text, Framing::Raw, &mut Spool::default()).unwrap())
        };
        let manifest = Manifest::load(None).unwrap();
        let entry = manifest.entries().next().unwrap();
        let row = |fast, paper| {
            let (fast, paper_engine) = (measure(fast), measure(paper).factorizations);
            Row::measured(
                entry,
                Findings {
                    fast,
                    paper_engine,
                    run_counts: None,
                    published: None,
                    caveats: Vec::new(),
                },
            )
        };
        assert!(row(b"aab", b"aab").is_ok());
        let error = row(b"aab", b"aba").err().unwrap();
        assert!(error.to_string().contains("the engines disagree"));
    }
}
