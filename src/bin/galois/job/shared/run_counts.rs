//! The number of runs of equal bytes in each transform of one input, for `bwt --stats` and
//! `bench --transforms`.
//!
//! The transforms are computed in parallel as far as the memory allows, or else one after another in
//! external memory.

use std::num::NonZeroUsize;

use anyhow::Result;
use galois_words::bwt::{self, Error, Form};
use serde::{Serialize, Serializer};

use super::collection::SpooledWords;
use super::transformer::{Task, Transformer};
use crate::args::Kind::{self, Galois, Lyndon};
use crate::input::Origin;
use crate::report::Column;
use crate::system::threads;
use crate::terminal::progress;

/// The transforms and the names of their fields, in the order of the output.
const FIELDS: [(Kind, Form, &str); 4] = [
    (Galois, Form::Plain, "galois_runs"),
    (Galois, Form::Bijective, "galois_bijective_runs"),
    (Lyndon, Form::Plain, "lyndon_runs"),
    (Lyndon, Form::Bijective, "lyndon_bijective_runs"),
];

/// The run counts of each form, in the order of [`Kind::BOTH`].
#[derive(Clone, Copy)]
pub struct RunCounts {
    /// `None` for a collection, which has only the extended transforms. Those count as bijective.
    plain: Option<[usize; 2]>,
    bijective: [usize; 2],
}

impl RunCounts {
    pub fn of_text(transformer: Transformer, origin: &Origin, text: &[u8]) -> Result<Self> {
        // The slowest transforms come first, so that the threads end together.
        let tasks = [Form::Bijective, Form::Plain].map(|form| tasks(form, [text; 2]));
        let counts = count_each(transformer, origin, tasks.as_flattened())?;
        Ok(Self { plain: Some([counts[2], counts[3]]), bijective: [counts[0], counts[1]] })
    }

    pub fn of_collection(
        mut transformer: Transformer,
        origin: &Origin,
        words: SpooledWords,
    ) -> Result<Self> {
        let texts = words.into_joined(&Kind::BOTH.map(Kind::order))?;
        transformer.budget = transformer.budget.with_spooled(&texts);
        let counts =
            count_each(transformer, origin, &tasks(Form::Bijective, [&texts[0], &texts[1]]))?;
        Ok(Self { plain: None, bijective: [counts[0], counts[1]] })
    }

    pub fn get(self, kind: Kind, form: Form) -> Option<usize> {
        let counts = if form == Form::Plain { self.plain? } else { self.bijective };
        Some(counts[kind as usize])
    }

    /// The columns of the transforms that have one of `forms`. `counts` finds the counts in a row.
    pub fn columns<B: 'static>(forms: &[Form], counts: fn(&B) -> Option<Self>) -> Vec<Column<B>> {
        let column = |(kind, form, field)| {
            let title = if form == Form::Plain { "plain" } else { "bijective" };
            let group = if kind == Galois { "Galois runs" } else { "Lyndon runs" };
            Column::count(title, move |row| counts(row)?.get(kind, form)).field(field).under(group)
        };
        FIELDS.into_iter().filter(|(_, form, _)| forms.contains(form)).map(column).collect()
    }
}

impl Serialize for RunCounts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let member = |(kind, form, field)| Some((field, self.get(kind, form)?));
        serializer.collect_map(FIELDS.into_iter().filter_map(member))
    }
}

/// The transform of one `form` in both orders, each of its own text.
fn tasks(form: Form, texts: [&[u8]; 2]) -> [Task<'_>; 2] {
    Kind::BOTH.map(|kind| Task { order: kind.order(), form, text: texts[kind as usize] })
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
