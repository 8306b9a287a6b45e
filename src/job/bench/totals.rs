//! The total times below the table of `galois bench`, and their ratios.
//!
//! Two totals are only ever compared if they cover the same files.

use std::collections::BTreeMap;

use anyhow::Result;
use derive_more::AddAssign;
use serde::Serialize;

use super::row::Row;
use crate::args::Kind;
use crate::measurement::Factorizations;
use crate::report::{Column, Quantity, Report};
use crate::terminal::units::{counted, ratio};

#[derive(Default)]
pub struct Totals {
    fast: Sum,
    paper_engine: Sum,
    /// For each reference that gives times, by its key in the manifest: the paper engine's times on those files,
    /// and the published times.
    by_source: BTreeMap<String, (Sum, Sum)>,
}

/// The seconds of both factorizations, added up over some files.
#[derive(Clone, Copy, Default, AddAssign, Serialize)]
pub struct Sum {
    files: usize,
    galois: f64,
    lyndon: f64,
}

/// A row of the table of totals: its name and its times.
pub type Total = (String, Sum);

impl Sum {
    /// The sum over one file, if that file has a time for both factorizations.
    fn of_file(seconds: impl Fn(Kind) -> Option<f64>) -> Option<Self> {
        Some(Self { files: 1, galois: seconds(Kind::Galois)?, lyndon: seconds(Kind::Lyndon)? })
    }

    /// The time of the Galois factorization over that of the Lyndon factorization.
    fn ratio(self) -> Option<f64> {
        quotient(self.galois, self.lyndon)
    }
}

/// `None` where a time is too short for the clock.
fn quotient(seconds: f64, other_seconds: f64) -> Option<f64> {
    Some(seconds / other_seconds).filter(|quotient| quotient.is_normal())
}

impl Totals {
    /// Adds up the `rows` that were measured. `None` if there are none.
    pub fn of<'a>(rows: impl Iterator<Item = &'a Row>) -> Option<Self> {
        let times =
            |found: Factorizations| Sum::of_file(|kind| Some(found.get(kind)?.timing.seconds));
        let measured = rows.filter_map(|row| {
            Some((times(row.measurement?.factorizations)?, times(row.paper_engine?)?, row))
        });
        let mut totals = Self::default();
        for (fast, paper_engine, row) in measured {
            totals.fast += fast;
            totals.paper_engine += paper_engine;
            if let Some(figures) = &row.published
                && let Some(published) = Sum::of_file(|kind| figures.seconds(kind))
            {
                let (ours, theirs) = totals.by_source.entry(figures.source.clone()).or_default();
                *ours += paper_engine;
                *theirs += published;
            }
        }
        (totals.fast.files > 0).then_some(totals)
    }

    /// Ends the table of the files, and writes the totals as a second table below it.
    pub fn write_below(&self, files: Report<Row>) -> Result<Report<Total>> {
        let mut report = files.followed_by(vec![
            Column::text("total time", |(name, _): &Total| Some(name.clone())),
            Column::count("files", |(_, sum): &Total| Some(sum.files)),
            Column::number("Galois", Quantity::Seconds, |(_, sum): &Total| Some(sum.galois)),
            Column::number("Lyndon", Quantity::Seconds, |(_, sum): &Total| Some(sum.lyndon)),
            Column::number("Galois/Lyndon", Quantity::Ratio, |(_, sum): &Total| sum.ratio()),
        ])?;
        let mut add = |name: &str, sum| report.add_unlabelled(&(name.into(), sum), None);
        add("fast", self.fast)?;
        add("state machine, Duval", self.paper_engine)?;
        for (source, &(ours, theirs)) in &self.by_source {
            if theirs.files < self.fast.files {
                add(&format!("the same, on the files of [{source}]"), ours)?;
            }
            add(&format!("published [{source}]"), theirs)?;
        }
        Ok(report)
    }

    /// The sentences below the totals: the speed-up of the fast engine, and the ratio of Galois to
    /// Duval, as measured here and as published.
    pub fn findings(&self) -> impl Iterator<Item = String> {
        let against_sources = self.by_source.iter().filter_map(|(source, (ours, theirs))| {
            let (files, ours, theirs) = (counted(theirs.files, "file"), ratio(ours.ratio()?), ratio(theirs.ratio()?));
            Some(format!(
                "Galois against Duval on {files}: the state machine takes {ours} times as long as Duval here. The published ratio is {theirs} [{source}]."
            ))
        });
        self.speed_up().into_iter().chain(against_sources)
    }

    fn speed_up(&self) -> Option<String> {
        Some(format!(
            "The fast engine is {} times as fast as the state machine, and {} times as fast as Duval.",
            ratio(quotient(self.paper_engine.galois, self.fast.galois)?),
            ratio(quotient(self.paper_engine.lyndon, self.fast.lyndon)?),
        ))
    }
}
