//! The number of runs of equal bytes in each transform of one input, for `bwt --stats` and
//! `bench --transforms`.

use anyhow::Result;
use galois_words::Order::{self, Alternating, Lexicographic};
use galois_words::bwt::Form;
use serde::{Serialize, Serializer};

use super::budget::Budget;
use super::collection::SpooledWords;
use crate::input::Origin;
use crate::report::Column;
use crate::terminal::progress;

/// The transforms and the names of their fields, in the order of the output.
const FIELDS: [(Order, Form, &str); 4] = [
    (Alternating, Form::Plain, "galois_runs"),
    (Alternating, Form::Bijective, "galois_bijective_runs"),
    (Lexicographic, Form::Plain, "lyndon_runs"),
    (Lexicographic, Form::Bijective, "lyndon_bijective_runs"),
];

/// The run count of each transform in [`FIELDS`]. A collection has only the extended transforms, which
/// fill the bijective fields.
#[derive(Clone, Copy)]
pub struct RunCounts([Option<usize>; 4]);

impl RunCounts {
    pub fn of_text(budget: Budget, origin: &Origin, text: &[u8]) -> Result<Self> {
        // The slowest transforms come first, so that the threads end together.
        const BY_TIME: [usize; 4] = [1, 3, 0, 2];
        let transforms = BY_TIME.map(|field| (FIELDS[field].0, FIELDS[field].1));
        progress::begin("counting runs", text.len());
        let found =
            budget.run(origin, text.len(), |config| config.count_runs(&transforms, text))?;
        let mut counts = [None; 4];
        for (field, count) in BY_TIME.into_iter().zip(found) {
            counts[field] = Some(count);
        }
        Ok(Self(counts))
    }

    pub fn of_collection(origin: &Origin, words: &SpooledWords) -> Result<Self> {
        let SpooledWords { text, table, budget } = words;
        progress::begin("counting runs", text.len());
        let counts = budget.run(origin, text.len(), |config| {
            config.count_extended_runs(&[Alternating, Lexicographic], text, table.ranges())
        })?;
        text.ensure_unchanged()?;
        Ok(Self([None, Some(counts[0]), None, Some(counts[1])]))
    }

    pub fn get(self, order: Order, form: Form) -> Option<usize> {
        self.0[index(order, form)]
    }

    /// The columns of the transforms that have one of `forms`. `counts` finds the counts in a row.
    pub fn columns<B: 'static>(forms: &[Form], counts: fn(&B) -> Option<Self>) -> Vec<Column<B>> {
        let column = |(order, form, field)| {
            let title = if form == Form::Plain { "plain" } else { "bijective" };
            let group = if order == Alternating { "Galois runs" } else { "Lyndon runs" };
            Column::count(title, move |row| counts(row)?.get(order, form)).field(field).under(group)
        };
        FIELDS.into_iter().filter(|(_, form, _)| forms.contains(form)).map(column).collect()
    }
}

impl Serialize for RunCounts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let member = |(order, form, field)| Some((field, self.get(order, form)?));
        serializer.collect_map(FIELDS.into_iter().filter_map(member))
    }
}

/// The place of a transform in [`FIELDS`].
fn index(order: Order, form: Form) -> usize {
    2 * usize::from(order == Lexicographic) + usize::from(form == Form::Bijective)
}
