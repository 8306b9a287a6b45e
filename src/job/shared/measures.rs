//! The measures of one input as a row of a report, for `measure`, `grammar`, `bwt --stats` and `bench --transforms`.

use anyhow::Result;
use galois_words::Measure::{self, Length, Runs};
use galois_words::Order::{Alternating, Lexicographic};
use galois_words::bwt::Form::{Bijective, Plain};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::budget::Budget;
use super::collection::SpooledWords;
use crate::input::{Origin, Symbols};
use crate::report::{Column, Heading, Quantity};
use crate::terminal::progress;

/// The row of `bwt --stats`.
pub const RUNS: [Measure; 5] = [
    Length,
    Runs(Alternating, Plain),
    Runs(Alternating, Bijective),
    Runs(Lexicographic, Plain),
    Runs(Lexicographic, Bijective),
];
/// The row of `bwt --stats --extended`. The extended transforms fill the bijective fields.
pub const EXTENDED_RUNS: [Measure; 3] = [Length, RUNS[2], RUNS[4]];

/// Some measures, and the value of each.
pub struct Measures {
    measures: Vec<Measure>,
    pub values: Vec<f64>,
}

impl Measures {
    pub fn of_word(
        measures: &[Measure],
        budget: Budget,
        origin: &Origin,
        word: Symbols,
    ) -> Result<Self> {
        progress::begin("measuring", word.len());
        let values = budget.run(origin, word.len(), |config| match word {
            Symbols::Bytes(bytes) => config.measure(measures, bytes),
            Symbols::Chars(chars) => config.measure(measures, chars),
        })?;
        Ok(Self { measures: measures.into(), values })
    }

    /// The [`EXTENDED_RUNS`] of a collection.
    pub fn of_collection(origin: &Origin, words: &SpooledWords) -> Result<Self> {
        let SpooledWords { text, table, budget } = words;
        progress::begin("measuring", text.len());
        let runs = budget.run(origin, text.len(), |config| {
            config.count_extended_runs(&[Alternating, Lexicographic], text, table.ranges())
        })?;
        text.ensure_unchanged()?;
        let length = table.ranges().map(|place| place.len()).sum();
        let values = [length, runs[0], runs[1]].map(|count| count as f64).into();
        Ok(Self { measures: EXTENDED_RUNS.into(), values })
    }

    pub fn get(&self, measure: Measure) -> Option<f64> {
        Some(self.values[self.measures.iter().position(|&other| other == measure)?])
    }
}

/// A column for each of the `measures`, with the `heading` that it has in this report. `get` finds a value in a row.
pub fn columns<B: 'static>(
    measures: &[Measure],
    heading: impl Fn(Measure) -> Heading,
    get: fn(&B, Measure) -> Option<f64>,
) -> Vec<Column<B>> {
    let column = |&measure: &Measure| {
        let quantity = if measure.is_count() { Quantity::Count } else { Quantity::Real };
        let mut column = Column::number("", quantity, move |row| get(row, measure));
        column.heading = heading(measure);
        column.field(measure.to_string())
    };
    measures.iter().map(column).collect()
}

/// The heading of a measure in the tables of runs and of rules.
pub fn heading_by_order(measure: Measure) -> Heading {
    let is_galois = measure.order() == Some(Alternating);
    let runs = if is_galois { "Galois runs" } else { "Lyndon runs" };
    let (group, title) = match measure {
        Runs(_, form) => (runs, if form == Plain { "plain" } else { "bijective" }),
        Measure::Rules(_) => ("", if is_galois { "Galois rules" } else { "Lyndon rules" }),
        _ => ("", measure.name()),
    };
    Heading { group, title, ..Heading::default() }
}

impl Serialize for Measures {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (measure, &value) in self.measures.iter().zip(&self.values) {
            map.serialize_key(&format_args!("{measure}"))?;
            if measure.is_count() {
                map.serialize_value(&(value as u64))?
            } else {
                map.serialize_value(&value)?
            }
        }
        map.end()
    }
}
