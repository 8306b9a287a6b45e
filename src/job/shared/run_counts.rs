//! The number of runs of equal bytes in each transform of one input, for `bwt --stats` and
//! `bench --transforms`.
//!
//! Each transform tries the grammar first, which counts its runs without writing them out. The other
//! transforms are sorted: in parallel as far as the memory allows, or else one after another in external
//! memory.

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
        let tasks = tasks.as_flattened();
        let by_grammar = |method, task: &Task| Ok(task.by_grammar(method)?.runs().len());
        let found = transformer.try_grammar(text.len(), tasks[0].memory(), tasks, by_grammar)?;
        let (mut counts, mut unsorted) = (Self([None; 4]), Vec::new());
        for (&task, count) in tasks.iter().zip(found) {
            counts.set(task.order, task.form, count);
            unsorted.extend(count.is_none().then_some(task));
        }
        counts.with_sorted(transformer, origin, &unsorted)
    }

    pub fn of_collection(
        mut transformer: Transformer,
        origin: &Origin,
        words: SpooledWords,
    ) -> Result<Self> {
        let found = words.try_grammar(transformer, &ORDERS, |runs| runs.runs().len())?;
        let (mut counts, mut unsorted) = (Self([None; 4]), Vec::new());
        for (order, count) in ORDERS.into_iter().zip(found) {
            counts.set(order, Form::Bijective, count);
            unsorted.extend(count.is_none().then_some(order));
        }
        if unsorted.is_empty() {
            return Ok(counts);
        }
        let texts = words.into_joined(&unsorted, transformer.budget)?;
        transformer.budget = transformer.budget.with_spooled(&texts);
        let tasks = unsorted.iter().zip(&texts).map(|(&order, text)| Task {
            order,
            form: Form::Bijective,
            text,
        });
        counts.with_sorted(transformer, origin, &Vec::from_iter(tasks))
    }

    /// Adds the counts of the `tasks`, by sorting.
    fn with_sorted(
        mut self,
        transformer: Transformer,
        origin: &Origin,
        tasks: &[Task],
    ) -> Result<Self> {
        for (task, count) in tasks.iter().zip(sort_each(transformer, origin, tasks)?) {
            self.set(task.order, task.form, Some(count));
        }
        Ok(self)
    }

    fn set(&mut self, order: Order, form: Form, count: Option<usize>) {
        self.0[index(order, form)] = count;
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

/// The run count of each of the `tasks`, whose texts are equally long.
fn sort_each(transformer: Transformer, origin: &Origin, tasks: &[Task]) -> Result<Vec<usize>> {
    let Some(needed) = tasks.iter().map(|task| task.memory()).max() else { return Ok(Vec::new()) };
    let work = |jobs: NonZeroUsize| in_memory(tasks, jobs.min(transformer.threads));
    if let Some(counts) = transformer.budget.try_in_memory(tasks[0].text.len(), needed, work)? {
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
    let count = |_, task: &Task| Ok(bwt::count_runs(&task.in_memory()?.column));
    if threads.get() > 1 {
        progress::expect_a_wait();
    }
    threads::map_or_retry_alone(threads, tasks, count, &Error::OutOfMemory).into_iter().collect()
}
