//! The run counts of several transforms of one input, side by side as far as memory allows, or in blocks.

use std::num::NonZeroUsize;

use anyhow::Result;
use galois_words::Order::{self, Alternating, Lexicographic};
use galois_words::bwt::{self, Error, Form};
use serde::Serialize;

use super::budget::{Method, unless_out_of_memory};
use super::collection::SpooledWords;
use super::transformer::{Task, Transformer};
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
        let tasks = TRANSFORMS.map(|(order, form)| Task { order, form, text });
        let [galois_bijective_runs, lyndon_bijective_runs, galois, lyndon] =
            count_each(transformer, origin, tasks)?;
        Ok(Self {
            galois_runs: Some(galois),
            galois_bijective_runs,
            lyndon_runs: Some(lyndon),
            lyndon_bijective_runs,
        })
    }

    pub fn of_collection(
        mut transformer: Transformer,
        origin: &Origin,
        words: SpooledWords,
    ) -> Result<Self> {
        let orders = [Alternating, Lexicographic];
        let texts = words.into_joined(&orders)?;
        transformer.budget = transformer.budget.with_spooled(&texts);
        let tasks =
            [0, 1].map(|at| Task { order: orders[at], form: Form::Bijective, text: &texts[at] });
        let [galois_bijective_runs, lyndon_bijective_runs] =
            count_each(transformer, origin, tasks)?;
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

/// The first of the `tasks` needs the most memory.
fn count_each<const N: usize>(
    transformer: Transformer,
    origin: &Origin,
    tasks: [Task; N],
) -> Result<[usize; N]> {
    let method = transformer.budget.choose_method(tasks[0].text.len(), tasks[0].memory())?;
    if let Method::InMemory { jobs } = method
        && let Some(counts) =
            unless_out_of_memory(side_by_side(tasks, jobs.min(transformer.threads)))?
    {
        return Ok(counts);
    }
    let mut counts = Vec::new();
    transformer.in_blocks(&tasks, origin, |column, _| {
        counts.push(bwt::count_runs(column));
        Ok(())
    })?;
    Ok(std::array::from_fn(|index| counts[index]))
}

fn side_by_side<const N: usize>(
    tasks: [Task; N],
    workers: NonZeroUsize,
) -> Result<[usize; N], Error> {
    let count = |task: Task| task.in_memory().map(|transform| bwt::count_runs(&transform.column));
    if workers.get() > 1 {
        progress::expect_a_wait();
    }
    let results = threads::map(workers, tasks.into_iter(), count);
    let mut counts = [0; N];
    for ((slot, result), task) in counts.iter_mut().zip(results).zip(tasks) {
        *slot = match result {
            // What ran out of memory beside another gets a try of its own.
            Err(Error::OutOfMemory) if workers.get() > 1 => count(task)?,
            result => result?,
        };
    }
    Ok(counts)
}
