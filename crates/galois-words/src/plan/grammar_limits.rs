//! When to try the grammar, and when to give it up and sort.
//!
//! The grammar is many times faster than sorting on a repetitive text, and a few times slower on others.
//! Two guards keep a wrong choice cheap:
//!
//! 1. Before any work, a sample estimates the number of distinct *grams*, which are the substrings of 32
//!    bytes. That rules out most texts.
//! 2. The sample misses some costs, such as long runs of one letter. So the grammar also counts its rules and
//!    its steps, and gives up if either are too many.
//!
//! The limits on the grams, the rules and the steps grow with the time that sorting would take. This file measures that time in *sorted
//! bytes*: the length of a text that is sorted in memory in the same time.

use std::num::NonZeroUsize;

use super::{Method, Needs, Plan};
use crate::Error;
use crate::grammar::{Settings, Stop, distinct_grams};

/// A shorter text is sorted within milliseconds, and is too short for a good sample.
const SHORTEST: usize = 256 << 10;
/// Each thread has to learn the first copy in the text anew, so more threads would mostly cost memory.
const MOST_THREADS: usize = 4;

/// The grammar may have one distinct gram for this many sorted bytes. A gram takes about as long as 8 of them.
const SORTED_BYTES_PER_GRAM: usize = 12;
/// The grammar may take one step for this many sorted bytes. That, too, is about a third of the sort's time.
const SORTED_BYTES_PER_STEP: usize = 4;
/// A sort in external memory takes about this many times as long as in memory.
const EXTERNAL_SLOWDOWN: usize = 4;
/// The grammar takes at least this many bytes of memory for each distinct gram.
const MEMORY_PER_GRAM: usize = 10;
/// The most steps that a distinct gram takes in a text without long runs.
const STEPS_PER_GRAM: usize = 4;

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
    /// The limits for the work on `text`, or the reason to stop if a sample shows that it would exceed them.
    ///
    /// Both the grammar and the sort in memory work on the first `root_length` bytes only. That is less than
    /// the whole text in the plain transform of a power.
    pub fn settings(self, text: &[u8], root_length: usize) -> Result<Settings, Stop> {
        let (memory, threads) = (self.memory, self.threads.get().min(MOST_THREADS));
        let settings = Settings { memory, threads, ..Settings::UNLIMITED };
        let sorted_bytes = match self.fallback {
            Fallback::Refusal => return Ok(settings),
            // Copying the BWT of the root is about 128 times as fast as sorting.
            Fallback::SortInMemory => root_length + (text.len() - root_length) / 128,
            Fallback::SortInExternalMemory => text.len().saturating_mul(EXTERNAL_SLOWDOWN),
        };

        let (grams_in_time, grams_in_memory) =
            (sorted_bytes / SORTED_BYTES_PER_GRAM, memory / MEMORY_PER_GRAM);
        let stop =
            if grams_in_memory < grams_in_time { Stop::OutOfMemory } else { Stop::SortingIsFaster };
        let most_grams = grams_in_time.min(grams_in_memory);
        let grams = distinct_grams(&text[..root_length], most_grams, threads).ok_or(stop)?;

        // Far more steps than the grams explain are a sign of long runs, which are quick to sort. So the first
        // check comes when the grams should be done, but after at least a third of the budget.
        let step_budget = sorted_bytes / SORTED_BYTES_PER_STEP;
        let first_check = grams.saturating_mul(STEPS_PER_GRAM).clamp(step_budget / 3, step_budget);

        Ok(Settings { step_budget, first_check, ..settings })
    }
}
