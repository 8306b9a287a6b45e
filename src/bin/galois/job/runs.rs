//! The run counts of several transforms of one input, side by side as far as memory allows, or in blocks.

use std::num::NonZeroUsize;

use anyhow::Result;
use galois_words::Order::{self, Alternating, Lexicographic};
use galois_words::bwt::{self, Collection, Error, Form};
use serde::Serialize;

use super::budget::{Need, Way};
use super::transform::{self, Transformer};
use crate::input::Origin;
use crate::report::Column;
use crate::system::threads;
use crate::terminal::progress;

/// The slowest first, so that the threads end together.
const TRANSFORMS: [(Order, Form); 4] = [
    (Alternating, Form::Bijective),
    (Lexicographic, Form::Bijective),
    (Alternating, Form::Plain),
    (Lexicographic, Form::Plain),
];

/// A collection has no plain transforms.
#[derive(Clone, Copy, Serialize)]
pub struct RunCounts {
    #[serde(skip_serializing_if = "Option::is_none")]
    galois_runs: Option<usize>,
    galois_bijective_runs: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    lyndon_runs: Option<usize>,
    pub lyndon_bijective_runs: usize,
}

impl RunCounts {
    pub fn of_text(transformer: Transformer, origin: &Origin, text: &[u8]) -> Result<Self> {
        let need = Need { length: text.len(), per_byte: most_memory_per_byte() };
        let in_memory = |fitting: NonZeroUsize| {
            count_each(TRANSFORMS, fitting.min(transformer.threads), |order, form| {
                Ok(form.transform(order, text)?.column)
            })
        };
        let counts = match transformer.budget.try_in_memory(need, in_memory)? {
            Way::InMemory(counts) => counts,
            Way::InBlocks => {
                let mut counts = Vec::new();
                transformer.in_blocks(&TRANSFORMS, origin, text, |column, _| {
                    counts.push(bwt::count_runs(column));
                    Ok(())
                })?;
                std::array::from_fn(|index| counts[index])
            }
        };
        let [galois_bijective_runs, lyndon_bijective_runs, galois, lyndon] = counts;
        Ok(Self {
            galois_runs: Some(galois),
            galois_bijective_runs,
            lyndon_runs: Some(lyndon),
            lyndon_bijective_runs,
        })
    }

    pub fn of_collection(transformer: Transformer, words: &Collection) -> Result<Self, Error> {
        // Each transform also has a copy of the words.
        let need = Need { length: words.total_length(), per_byte: most_memory_per_byte() + 1.0 };
        let fitting = transformer.budget.side_by_side(need).unwrap_or(NonZeroUsize::MIN);
        let workers = fitting.min(transformer.threads);
        let [galois_bijective_runs, lyndon_bijective_runs] =
            count_each([TRANSFORMS[0], TRANSFORMS[1]], workers, |order, _| {
                bwt::extended_transform(order, words)
            })?;
        Ok(Self {
            galois_runs: None,
            galois_bijective_runs,
            lyndon_runs: None,
            lyndon_bijective_runs,
        })
    }

    /// The columns of the transforms that have one of `forms`.
    pub fn columns<B: 'static>(forms: &[Form], get: fn(&B) -> Option<Self>) -> Vec<Column<B>> {
        let mut columns = Vec::new();
        let mut add = |form, group, field, count: fn(Self) -> Option<usize>| {
            if forms.contains(&form) {
                let title = if form == Form::Plain { "plain" } else { "bijective" };
                columns.push(
                    Column::count(title, move |row| count(get(row)?)).field(field).under(group),
                );
            }
        };
        add(Form::Plain, "Galois runs", "galois_runs", |counts| counts.galois_runs);
        add(Form::Bijective, "Galois runs", "galois_bijective_runs", |counts| {
            Some(counts.galois_bijective_runs)
        });
        add(Form::Plain, "Lyndon runs", "lyndon_runs", |counts| counts.lyndon_runs);
        add(Form::Bijective, "Lyndon runs", "lyndon_bijective_runs", |counts| {
            Some(counts.lyndon_bijective_runs)
        });
        columns
    }
}

fn most_memory_per_byte() -> f64 {
    transform::memory_per_byte(Alternating, Form::Bijective)
}

fn count_each<const N: usize>(
    variants: [(Order, Form); N],
    workers: NonZeroUsize,
    column: impl Fn(Order, Form) -> Result<Vec<u8>, Error> + Sync,
) -> Result<[usize; N], Error> {
    let count = |(order, form)| {
        progress::phase(transform::name(order, form));
        column(order, form).map(|column| bwt::count_runs(&column))
    };
    if workers.get() > 1 {
        progress::expect_a_wait();
    }
    let results = threads::map(workers, variants.into_iter(), count);
    let mut counts = [0; N];
    for ((slot, result), variant) in counts.iter_mut().zip(results).zip(variants) {
        *slot = match result {
            // What ran out of memory beside another gets a try of its own.
            Err(Error::OutOfMemory) if workers.get() > 1 => count(variant)?,
            result => result?,
        };
    }
    Ok(counts)
}
