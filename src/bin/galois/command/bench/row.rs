//! A row of `galois bench`: a row of `factor`, and how it compares.

use std::fmt;

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::args::Kind;
use crate::command::Status;
use crate::corpus::{Comparison, Entry, Figures, Store};
use crate::measure::{Experiment, Factorizations, Measurement, Timing};
use crate::report::{Column, Labels, Layout, Quantity, factor_table};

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
    pub published: Option<Figures>,
    pub status: Standing,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

impl Row {
    pub fn missing(entry: Entry, store: &Store) -> Self {
        Self::unmeasured(entry, Standing::Missing, store.how_to_get(entry))
    }

    pub fn wrong_file(entry: Entry, difference: &str) -> Self {
        Self::unmeasured(entry, Standing::Mismatch, difference.into())
    }

    fn unmeasured(entry: Entry, status: Standing, note: String) -> Self {
        Self {
            measurement: None,
            paper_engine: None,
            published: entry.file.published.clone(),
            status,
            note: Some(note),
        }
    }

    pub fn measured(entry: Entry, fast: Measurement, paper_engine: Factorizations) -> Result<Self> {
        for kind in Kind::BOTH {
            let [fast, paper] = [fast.factorizations, paper_engine]
                .map(|found| found.get(kind).map(|found| found.counts));
            ensure!(
                fast == paper,
                "the engines disagree on the {} factors, which is a bug: fast {fast:?}, paper {paper:?}",
                kind.title()
            );
        }
        // Figures for a whole file say nothing about a prefix.
        let published =
            entry.file.published.clone().filter(|_| fast.byte_length as u64 == entry.file.size);
        let (status, note) = match published
            .as_ref()
            .map(|figures| figures.compare(&fast, entry.file.erratum.as_ref()))
        {
            None => (Standing::Unpublished, None),
            Some(Comparison::Match) => (Standing::Match, None),
            Some(Comparison::Erratum(footnote)) => (Standing::Erratum, Some(footnote)),
            Some(Comparison::Mismatch(differences)) => (Standing::Mismatch, Some(differences)),
        };
        Ok(Self {
            measurement: Some(fast),
            paper_engine: Some(paper_engine),
            published,
            status,
            note,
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
        match &self.note {
            // An erratum is explained below the table.
            Some(note) if self.status != Standing::Erratum => format!("{}: {note}", self.status),
            _ => self.status.to_string(),
        }
    }
}

pub fn layout(experiment: Experiment, counts_chars: bool) -> Layout<Row> {
    let mut columns =
        factor_table::input_columns(counts_chars, |row: &Row| row.measurement.as_ref());
    let mut fields = factor_table::fields(experiment);
    for kind in Kind::BOTH {
        columns.extend(factor_table::kind_columns(kind, |row: &Row| row.measurement.as_ref()));
        let seconds = move |row: &Row| Some(row.paper_engine?.get(kind)?.timing.seconds);
        columns
            .push(Column::number("paper engine", Quantity::Seconds, seconds).under(kind.title()));
        let key = kind.title().to_lowercase();
        fields.extend(
            Timing::fields(experiment.runs).iter().map(|name| format!("paper_engine/{key}/{name}")),
        );
    }
    columns.push(Column::text("status", |row: &Row| Some(row.status_text())));
    fields.extend(
        ["source", "sigma", "galois_factors", "lyndon_factors"]
            .map(|name| format!("published/{name}")),
    );
    fields.extend(["status", "note"].map(String::from));
    Layout { labels: Labels::File, columns, fields }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;

    use super::*;
    use crate::args::{EngineKind, SymbolKind};
    use crate::corpus::Manifest;
    use crate::engine::Engine;
    use crate::input::{Framing, Word};

    #[test]
    fn engines_that_disagree_are_an_error() {
        let experiment =
            Experiment::new(Engine::new(EngineKind::Fast, NonZeroUsize::MIN), &Kind::BOTH, 1);
        let measure = |text| {
            experiment.measure(&Word::new(text, SymbolKind::Bytes, None, Framing::Raw).unwrap())
        };
        let manifest = Manifest::load(None).unwrap();
        let entry = manifest.entries().next().unwrap();
        assert!(Row::measured(entry, measure(b"aab"), measure(b"aab").factorizations).is_ok());
        let error =
            Row::measured(entry, measure(b"aab"), measure(b"aba").factorizations).err().unwrap();
        assert!(error.to_string().contains("the engines disagree"));
    }
}
