//! The run counts of several transforms of one input, side by side as far as memory allows.

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

use galois_words::Order::{self, Alternating, Lexicographic};
use galois_words::bwt::{self, Collection, Error, Form};
use serde::Serialize;

use super::transform;
use crate::report::Column;
use crate::system::memory;
use crate::terminal::progress;

/// What the hungriest transform takes for each byte.
const MOST_MEMORY: u64 = 10;
/// Assumed where the system does not tell.
const USUAL_MEMORY: u64 = 2 << 30;
/// Below this a thread costs more than it saves.
const WORTH_A_THREAD: usize = 1 << 16;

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
    pub fn of_text(text: &[u8], threads: NonZeroUsize) -> Result<Self, Error> {
        // The slowest first, so that the threads end together.
        let variants = [
            (Alternating, Form::Bijective),
            (Lexicographic, Form::Bijective),
            (Alternating, Form::Plain),
            (Lexicographic, Form::Plain),
        ];
        let [galois_bijective_runs, lyndon_bijective_runs, galois, lyndon] =
            count_each(variants, text.len(), threads, |order, form| {
                Ok(form.transform(order, text)?.column)
            })?;
        Ok(Self {
            galois_runs: Some(galois),
            galois_bijective_runs,
            lyndon_runs: Some(lyndon),
            lyndon_bijective_runs,
        })
    }

    pub fn of_collection(words: &Collection, threads: NonZeroUsize) -> Result<Self, Error> {
        let variants = [(Alternating, Form::Bijective), (Lexicographic, Form::Bijective)];
        let [galois_bijective_runs, lyndon_bijective_runs] =
            count_each(variants, words.total_length(), threads, |order, _| {
                bwt::extended_transform(order, words)
            })?;
        Ok(Self {
            galois_runs: None,
            galois_bijective_runs,
            lyndon_runs: None,
            lyndon_bijective_runs,
        })
    }

    /// As [`Self::of_text`], but refuses where the system would rather kill the process than refuse.
    pub fn of_text_that_fits(text: &[u8], threads: NonZeroUsize) -> Result<Self, Error> {
        let is_too_large =
            || memory::available().is_some_and(|bytes| bytes < MOST_MEMORY * text.len() as u64);
        if text.len() <= bwt::MAX_LENGTH && is_too_large() {
            Err(Error::OutOfMemory)
        } else {
            Self::of_text(text, threads)
        }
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

fn count_each<const N: usize>(
    variants: [(Order, Form); N],
    length: usize,
    threads: NonZeroUsize,
    column: impl Fn(Order, Form) -> Result<Vec<u8>, Error> + Sync,
) -> Result<[usize; N], Error> {
    let count = |(order, form)| {
        progress::phase(transform::name(order, form));
        column(order, form).map(|column| bwt::count_runs(&column))
    };
    let (results, next) = ([const { OnceLock::new() }; N], AtomicUsize::new(0));
    let work = || {
        while let Some((result, &variant)) =
            results.iter().zip(&variants).nth(next.fetch_add(1, Relaxed))
        {
            let Ok(runs) = count(variant) else { break };
            result.get_or_init(|| runs);
        }
    };
    if let workers @ 2.. = workers(length, threads.get().min(N)) {
        thread::scope(|scope| {
            // A thread that cannot be had leaves its share to the others.
            for _ in 1..workers {
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }
    // What ran out of memory beside another gets a try of its own.
    let mut counts = [0; N];
    for ((slot, result), variant) in counts.iter_mut().zip(results).zip(variants) {
        *slot = result.into_inner().map_or_else(|| count(variant), Ok)?;
    }
    Ok(counts)
}

fn workers(length: usize, threads: usize) -> usize {
    if length < WORTH_A_THREAD || threads == 1 {
        return 1;
    }
    progress::expect_a_wait();
    let fitting = memory::available().unwrap_or(USUAL_MEMORY) / (MOST_MEMORY * length as u64);
    fitting.min(threads as u64) as usize
}
