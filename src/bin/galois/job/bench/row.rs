//! A row of `galois bench`: a row of `factor`, and how it compares.

use std::fmt;

use anyhow::{Result, ensure};
use galois_words::bwt::Form;
use serde::{Serialize, Serializer};

use crate::args::Kind;
use crate::corpus::{Comparison, Entry, Figures};
use crate::job::measure::{Factorizations, Measurement};
use crate::job::runs::RunCounts;
use crate::report::{Column, Importance, Labels, Layout, Quantity, factor_table};
use crate::status::Status;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Match,
    Erratum,
    Mismatch,
    Unpublished,
    Missing,
}

impl fmt::Display for Standing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(formatter)
    }
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    measurement: Option<Measurement>,
    #[serde(skip_serializing_if = "Option::is_none")]
    paper_engine: Option<Factorizations>,
    #[serde(flatten)]
    runs: Option<RunCounts>,
    pub published: Option<Figures>,
    pub status: Standing,
    #[serde(flatten)]
    pub note: Note,
}

/// One field in JSON. A table shows the caveats below it.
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
    pub runs: Option<RunCounts>,
    /// Those that apply to this measurement.
    pub published: Option<Figures>,
    pub caveats: Vec<String>,
}

impl Row {
    pub fn missing(entry: Entry, advice: Option<String>) -> Self {
        Self::unmeasured(entry, Standing::Missing, advice)
    }

    pub fn wrong_file(entry: Entry, difference: &str) -> Self {
        Self::unmeasured(entry, Standing::Mismatch, Some(difference.into()))
    }

    fn unmeasured(entry: Entry, status: Standing, finding: Option<String>) -> Self {
        Self {
            measurement: None,
            paper_engine: None,
            runs: None,
            published: entry.file.published.clone().map(Figures::without_runs),
            status,
            note: Note { finding, caveats: Vec::new() },
        }
    }

    pub fn measured(entry: Entry, findings: Findings) -> Result<Self> {
        let Findings { fast, paper_engine, runs, published, caveats } = findings;
        for kind in Kind::BOTH {
            let [fast, paper] = [fast.factorizations, paper_engine]
                .map(|found| found.get(kind).map(|found| found.counts));
            ensure!(
                fast == paper,
                "the engines disagree on the {} factors, which is a bug: fast {fast:?}, paper {paper:?}",
                kind.title()
            );
        }
        let bijective_runs = runs.map(|runs| runs.lyndon_bijective_runs);
        let (status, finding) = match published
            .as_ref()
            .map(|figures| figures.compare(&fast, bijective_runs, entry.file.erratum.as_ref()))
        {
            None => (Standing::Unpublished, None),
            Some(Comparison::Match) => (Standing::Match, None),
            Some(Comparison::Erratum(footnote)) => (Standing::Erratum, Some(footnote)),
            Some(Comparison::Mismatch(differences)) => (Standing::Mismatch, Some(differences)),
        };
        Ok(Self {
            measurement: Some(fast),
            paper_engine: Some(paper_engine),
            runs,
            published,
            status,
            note: Note { finding, caveats },
        })
    }

    pub fn exit_status(&self) -> Status {
        match self.status {
            Standing::Match | Standing::Erratum | Standing::Unpublished => Status::Success,
            Standing::Mismatch => Status::No,
            Standing::Missing => Status::Error,
        }
    }

    fn status_text(&self) -> String {
        match &self.note.finding {
            // An erratum is explained below the table.
            Some(note) if self.status != Standing::Erratum => format!("{}: {note}", self.status),
            _ => self.status.to_string(),
        }
    }
}

pub fn layout(runs: usize, counts_chars: bool, has_runs: bool) -> Layout<Row> {
    let mut columns =
        factor_table::input_columns(counts_chars, |row: &Row| row.measurement.as_ref());
    let object = |kind: Kind| format!("paper_engine/{}/", kind.title().to_lowercase());
    for kind in Kind::BOTH {
        columns
            .extend(factor_table::kind_columns(kind, runs, |row: &Row| row.measurement.as_ref()));
        let seconds = move |row: &Row| Some(row.paper_engine?.get(kind)?.timing.seconds);
        let paper_engine = Column::number("paper engine", Quantity::Seconds, seconds);
        columns.push(paper_engine.for_people().under(kind.title()).of(Importance::Low));
    }
    for object in Kind::BOTH.map(object) {
        columns.push(Column::for_programs(format!("{object}seconds")));
        columns.extend(factor_table::extreme_columns(&object, runs));
    }
    let mut published = vec!["source", "sigma", "galois_factors", "lyndon_factors"];
    if has_runs {
        let counts = RunCounts::columns(&[Form::Plain, Form::Bijective], |row: &Row| row.runs);
        columns.extend(counts.into_iter().map(Column::apart));
        published.push("lyndon_bijective_runs");
    }
    columns.extend(published.iter().map(|name| Column::for_programs(format!("published/{name}"))));
    columns.push(Column::text("status", |row: &Row| Some(row.status_text())));
    columns.push(Column::for_programs("note"));
    Layout::new(Labels::File, columns)
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;

    use super::*;
    use crate::args::{EngineKind, SymbolKind};
    use crate::corpus::Manifest;
    use crate::input::{Alphabet, Framing, Spool};
    use crate::job::engine::Engine;
    use crate::job::measure::Experiment;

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
                Findings { fast, paper_engine, runs: None, published: None, caveats: Vec::new() },
            )
        };
        assert!(row(b"aab", b"aab").is_ok());
        let error = row(b"aab", b"aba").err().unwrap();
        assert!(error.to_string().contains("the engines disagree"));
    }
}
