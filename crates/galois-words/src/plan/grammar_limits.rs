//! When to try the grammar, and when to give it up and sort.
//!
//! The grammar is many times faster than sorting on a repetitive text, and a few times slower on others.
//! Two guards keep a wrong choice cheap:
//!
//! 1. Before any work, a sample estimates the number of distinct *grams*, which are the substrings of 32
//!    bytes. That rules out most texts.
//! 2. A text can have few grams in ever new arrangements, as a random sequence of `true` and `false` has. So the
//!    grammar also counts its steps, and gives up if the rest of the text would take longer than sorting.
//!
//! Both limits grow with the time that sorting would take. This file measures that time in *sorted bytes*: the length
//! of an ordinary text whose plain, lexicographic BWT is sorted in memory in the same time. The constants are fitted
//! to `cargo bench --bench bwt -- --choice`.

use std::num::NonZeroUsize;

use super::{Method, Needs, Plan};
use crate::form::Form;
use crate::grammar::{Source, Stop, distinct_grams};
use crate::{Error, Order};

/// A shorter text is sorted within milliseconds, and is too short for a good sample.
const SHORTEST: usize = 256 << 10;
/// Each thread has to learn the first copy in the text anew, so more threads would mostly cost memory.
const MOST_THREADS: usize = 4;

/// The grammar takes about as long for a distinct gram as sorting takes for this many bytes.
const SORTED_BYTES_PER_GRAM: usize = 8;
/// The grammar takes about this many steps in the time of a sorted byte.
const STEPS_PER_SORTED_BYTE: usize = 2;
/// A gram takes at most this many steps if it is new in its own right. Random bytes come closest.
const STEPS_PER_GRAM: usize = 40;
/// The grammar takes at least this many bytes of memory for each distinct gram.
const MEMORY_PER_GRAM: usize = 10;
/// A sort in external memory takes about this many times as long as in memory.
const EXTERNAL_SLOWDOWN: usize = 4;
/// An inverse through a grammar takes about as long for a run as the other inverse takes for this many rows.
const WALKED_ROWS_PER_RUN: usize = 32;

/// The method that will be used if the grammar gives up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fallback {
    /// There is no other method, so the grammar goes on until its memory is used up.
    Refusal,
    SortInMemory,
    SortInExternalMemory,
}

impl Fallback {
    /// The fallback of a job that has this `plan`, or `None` if the job is to skip the grammar.
    pub(super) fn of(method: Method, needs: Needs, plan: &Result<Plan, Error>) -> Option<Self> {
        match plan {
            _ if method == Method::Sort => None,
            _ if method == Method::Grammar => Some(Self::Refusal),
            Ok(_) if needs.length < SHORTEST => None,
            Ok(Plan { temporary: 0, .. }) => Some(Self::SortInMemory),
            Ok(_) => Some(Self::SortInExternalMemory),
            // The caller has set no limit on the memory, so nothing would stop the grammar of an ordinary text.
            Err(Error::TooLong { .. }) if needs.in_external_memory.is_some() => None,
            Err(_) => Some(Self::Refusal),
        }
    }
}

/// The memory and the threads for one attempt through the grammar, and the method that follows if it gives up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GrammarLimits {
    pub memory: usize,
    pub threads: NonZeroUsize,
    pub fallback: Fallback,
}

impl GrammarLimits {
    /// `text` with the limits for its transform, or the reason to stop if a sample shows that it would exceed them.
    ///
    /// Both the grammar and the sort in memory work on the first `root_length` bytes only. That is less than
    /// the whole text in the plain transform of a power.
    pub fn source(
        self,
        order: Order,
        form: Form,
        text: &[u8],
        root_length: usize,
    ) -> Result<Source<'_>, Stop> {
        let (memory, threads) = (self.memory, self.threads.get().min(MOST_THREADS));
        let source = Source { memory, threads, ..Source::new(order, text) };
        let (root, copies) = text.split_at(root_length);
        let sorted_bytes = match self.fallback {
            Fallback::Refusal => return Ok(source),
            // Copying the BWT of the root is about 128 times as fast as sorting.
            Fallback::SortInMemory => sorted_bytes(order, form, root) + copies.len() / 128,
            Fallback::SortInExternalMemory => text.len().saturating_mul(EXTERNAL_SLOWDOWN),
        };

        let in_time = (sorted_bytes / SORTED_BYTES_PER_GRAM, Stop::SortingIsFaster);
        let in_memory = (memory / MEMORY_PER_GRAM, Stop::OutOfMemory);
        let (most_grams, stop) = std::cmp::min_by_key(in_time, in_memory, |&(grams, _)| grams);
        let grams = distinct_grams(root, most_grams, threads).ok_or(stop)?;

        // The first copy in a repetitive text is as slow to read as any other text. So the pace says nothing
        // until the steps have outrun the grams.
        let step_budget = sorted_bytes.saturating_mul(STEPS_PER_SORTED_BYTE);
        let first_check = grams.saturating_mul(STEPS_PER_GRAM).clamp(step_budget / 10, step_budget);
        Ok(Source { step_budget, first_check, ..source })
    }

    /// The memory for inverting a BWT with this many `runs` through a grammar, or the reason to use the table of
    /// the LF mapping instead. The text is a power with this `exponent`.
    pub fn inverse_memory(self, needs: Needs, runs: usize, exponent: usize) -> Result<usize, Stop> {
        let most_runs = needs.length / WALKED_ROWS_PER_RUN;
        let (most_runs, memory) = match self.fallback {
            Fallback::Refusal => (usize::MAX, self.memory),
            // The table holds only the rows of the root. Copying the root is about 8 times as fast as walking.
            Fallback::SortInMemory => (most_runs / exponent.min(8), needs.in_memory),
            Fallback::SortInExternalMemory => (most_runs * EXTERNAL_SLOWDOWN, self.memory),
        };
        if runs <= most_runs { Ok(memory) } else { Err(Stop::SortingIsFaster) }
    }
}

/// The time of sorting `text` in memory, in sorted bytes.
fn sorted_bytes(order: Order, form: Form, text: &[u8]) -> usize {
    /// A prime, so that the probes do not fall on the same offset in each page of a disk image.
    const PROBES: usize = 251;
    // The time of an ordinary byte, and of a byte in a run of one letter.
    let (ordinary, in_run) = match (order, form) {
        (Order::Lexicographic, Form::Plain) => (1.0, 0.25),
        (Order::Alternating, Form::Plain) => (1.15, 0.65),
        (Order::Lexicographic, Form::Bijective) => (1.55, 0.4),
        (Order::Alternating, Form::Bijective) => (1.95, 0.5),
    };
    let probes = text.windows(32).step_by(text.len() / PROBES + 1);
    let in_runs = probes.filter(|gram| gram.starts_with(&gram[1..])).count() as f64 / PROBES as f64;
    (text.len() as f64 * (ordinary * (1.0 - in_runs) + in_run * in_runs)) as usize
}
