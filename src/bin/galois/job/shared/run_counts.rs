//! The number of runs of equal bytes in each transform of one input, for `bwt --stats` and
//! `bench --transforms`.
//!
//! The transforms are computed in parallel as far as the memory allows, or else one after another in
//! external memory.

use std::num::NonZeroUsize;

use anyhow::Result;
use galois_words::Order::{self, Alternating, Lexicographic};
use galois_words::bwt::{self, Error, Form};
use serde::{Serialize, Serializer};

use super::collection::SpooledWords;
use super::transformer::{Task, Transformer};
use crate::input::Origin;
use crate::report::Column;
use crate::system::threads;
use crate::terminal::progress;

const ORDERS: [Order; 2] = [Alternating, Lexicographic];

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
    pub fn of_text(transformer: Transformer, origin: &Origin, text: &[u8]) -> Result<Self> {
        // The slowest transforms come first, so that the threads end together.
        let tasks = [Form::Bijective, Form::Plain]
            .map(|form| ORDERS.map(|order| Task { order, form, text }));
        Self::of_tasks(transformer, origin, tasks.as_flattened())
    }

    pub fn of_collection(
        mut transformer: Transformer,
        origin: &Origin,
        words: SpooledWords,
    ) -> Result<Self> {
        let texts = words.into_joined(&ORDERS)?;
        transformer.budget = transformer.budget.with_spooled(&texts);
        let tasks =
            [0, 1].map(|at| Task { order: ORDERS[at], form: Form::Bijective, text: &texts[at] });
        Self::of_tasks(transformer, origin, &tasks)
    }

    fn of_tasks(transformer: Transformer, origin: &Origin, tasks: &[Task]) -> Result<Self> {
        let counts = count_each(transformer, origin, tasks)?;
        Ok(Self(FIELDS.map(|(order, form, _)| {
            tasks
                .iter()
                .position(|task| (task.order, task.form) == (order, form))
                .map(|at| counts[at])
        })))
    }

    pub fn get(self, order: Order, form: Form) -> Option<usize> {
        self.0[FIELDS.iter().position(|field| (field.0, field.1) == (order, form))?]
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

/// The run count of each of the `tasks`. The first task must be the one that needs the most memory.
fn count_each(transformer: Transformer, origin: &Origin, tasks: &[Task]) -> Result<Vec<usize>> {
    let work = |jobs: NonZeroUsize| in_memory(tasks, jobs.min(transformer.threads));
    if let Some(counts) =
        transformer.budget.try_in_memory(tasks[0].text.len(), tasks[0].memory(), work)?
    {
        return Ok(counts);
    }
    let mut counts = Vec::new();
    transformer.in_blocks(tasks, origin, |column, _| {
        counts.push(bwt::count_runs(column));
        Ok(())
    })?;
    Ok(counts)
}

fn in_memory(tasks: &[Task], threads: NonZeroUsize) -> Result<Vec<usize>, Error> {
    let count = |task: &Task| task.in_memory().map(|transform| bwt::count_runs(&transform.column));
    if threads.get() > 1 {
        progress::expect_a_wait();
    }
    // A transform that ran out of memory beside another transform is tried again alone.
    let retry = |(result, task)| match result {
        Err(Error::OutOfMemory) if threads.get() > 1 => count(task),
        result => result,
    };
    threads::map(threads, tasks.iter(), count).into_iter().zip(tasks).map(retry).collect()
}
