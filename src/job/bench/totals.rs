//! The total times below the table of `galois bench`, and their ratios.
//!
//! Two totals are only ever compared if they cover the same files.

use std::collections::BTreeMap;

use serde::Serialize;

use super::row::Row;
use crate::args::Kind;
use crate::measurement::Factorizations;
use crate::report::{Column, Quantity};
use crate::terminal::units::{counted, ratio};

#[derive(Default)]
pub struct Totals {
    fast: Sum,
    paper_engine: Sum,
    /// The times to compare for each reference that gives any, by its key in the manifest.
    by_source: BTreeMap<String, SourceTimes>,
}

/// The times of the files that one reference has timed.
#[derive(Default)]
struct SourceTimes {
    paper_engine: Sum,
    published: Sum,
}

/// The seconds of both factorizations, added up over some files.
#[derive(Clone, Copy, Default, Serialize)]
struct Sum {
    files: usize,
    galois: f64,
    lyndon: f64,
}

/// A row of the table of totals.
#[derive(Serialize)]
pub struct Total {
    name: String,
    sum: Sum,
}

impl Sum {
    /// The sum over one file, if that file has a time for both factorizations.
    fn of_file(seconds: impl Fn(Kind) -> Option<f64>) -> Option<Self> {
        Some(Self { files: 1, galois: seconds(Kind::Galois)?, lyndon: seconds(Kind::Lyndon)? })
    }

    fn add(&mut self, other: Self) {
        self.files += other.files;
        self.galois += other.galois;
        self.lyndon += other.lyndon;
    }

    fn galois_to_lyndon(self) -> Option<f64> {
        quotient(self.galois, self.lyndon)
    }
}

/// `None` where a time is too short for the clock.
fn quotient(seconds: f64, other_seconds: f64) -> Option<f64> {
    Some(seconds / other_seconds).filter(|quotient| quotient.is_normal())
}

impl Totals {
    pub fn add(&mut self, row: &Row) {
        let times =
            |found: Factorizations| Sum::of_file(|kind| Some(found.get(kind)?.timing.seconds));
        let fast = row.measurement.and_then(|measurement| times(measurement.factorizations));
        let (Some(fast), Some(paper_engine)) = (fast, row.paper_engine.and_then(times)) else {
            return;
        };
        self.fast.add(fast);
        self.paper_engine.add(paper_engine);
        if let Some(figures) = &row.published
            && let Some(published) = Sum::of_file(|kind| figures.seconds(kind))
        {
            let source_times = self.by_source.entry(figures.source.clone()).or_default();
            source_times.paper_engine.add(paper_engine);
            source_times.published.add(published);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.fast.files == 0
    }

    pub fn columns() -> Vec<Column<Total>> {
        vec![
            Column::text("total time", |total: &Total| Some(total.name.clone())),
            Column::count("files", |total: &Total| Some(total.sum.files)),
            Column::number("Galois", Quantity::Seconds, |total: &Total| Some(total.sum.galois)),
            Column::number("Lyndon", Quantity::Seconds, |total: &Total| Some(total.sum.lyndon)),
            Column::number("Galois/Lyndon", Quantity::Ratio, |total: &Total| {
                total.sum.galois_to_lyndon()
            }),
        ]
    }

    pub fn rows(&self) -> Vec<Total> {
        let total = |name: &str, sum| Total { name: name.into(), sum };
        let mut rows =
            vec![total("fast", self.fast), total("state machine, Duval", self.paper_engine)];
        for (source, source_times) in &self.by_source {
            if source_times.published.files < self.fast.files {
                rows.push(total(
                    &format!("the same, on the files of [{source}]"),
                    source_times.paper_engine,
                ));
            }
            rows.push(total(&format!("published [{source}]"), source_times.published));
        }
        rows
    }

    /// The sentences below the totals: the speed-up of the fast engine, and the ratio of Galois to
    /// Duval, as measured here and as published.
    pub fn findings(&self) -> Vec<String> {
        let against_source = |(source, source_times): (&String, &SourceTimes)| {
            Some(format!(
                "Galois against Duval on {}: the state machine takes {} times as long as Duval here. The published ratio is {} [{source}].",
                counted(source_times.published.files, "file"),
                ratio(source_times.paper_engine.galois_to_lyndon()?),
                ratio(source_times.published.galois_to_lyndon()?),
            ))
        };
        self.speed_up()
            .into_iter()
            .chain(self.by_source.iter().filter_map(against_source))
            .collect()
    }

    fn speed_up(&self) -> Option<String> {
        Some(format!(
            "The fast engine is {} times as fast as the state machine, and {} times as fast as Duval.",
            ratio(quotient(self.paper_engine.galois, self.fast.galois)?),
            ratio(quotient(self.paper_engine.lyndon, self.fast.lyndon)?),
        ))
    }
}
