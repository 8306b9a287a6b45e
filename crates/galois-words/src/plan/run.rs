//! Running jobs by the first method that succeeds, side by side where the memory allows.

use std::num::NonZeroUsize;

use super::grammar_limits::{self, Fallback, GrammarLimits};
use super::{Config, Method, Needs, Plan};
use crate::grammar::{Stop, memory_to_ask_for};
use crate::memory::Space;
use crate::{Error, threads};

/// A job that allocates less than this is over before a second thread would pay.
pub(super) const SMALL: usize = 512 << 10;

/// The methods of one job. The planner calls only those that [`Self::needs`] announces.
pub(crate) trait Work: Sync + Sized {
    type Output;

    /// The input, whose sample tells how large its grammar is.
    fn text(&self) -> &[u8];

    fn needs(&self) -> Needs;

    fn by_grammar(&self, _: GrammarLimits) -> Result<Self::Output, Stop> {
        unreachable!("the job has no grammar")
    }

    fn in_memory(&self) -> Result<Self::Output, Error>;

    /// The refusal of a job that has no external memory to fall back to, and that does not fit in memory.
    fn refusal_in_memory(&self) -> Error {
        Error::needing(self.needs().in_memory)
    }

    /// The most bytes of scratch space that [`Self::in_external_memory`] reserves.
    fn temporary(&self) -> usize {
        0
    }

    /// The last method to be tried, which may therefore free its input early.
    fn in_external_memory(self, _: External) -> Result<Self::Output, Error> {
        unreachable!("the job cannot use external memory")
    }
}

/// What a job in external memory is given: its plan, its scratch space, and a way to report its progress.
#[derive(Clone, Copy)]
pub(crate) struct External<'a> {
    pub plan: Plan,
    config: Config<'a>,
    /// The job's number, from 0, and the number of jobs that run one after another.
    turn: (usize, usize),
}

impl External<'_> {
    /// `length` bytes of the scratch space.
    pub fn reserve(&self, length: usize) -> Result<Space, Error> {
        self.config.reserve(length)
    }

    /// Reports that this `share` of the job is done.
    pub fn report(&self, share: f64) {
        if let Some(scratch) = self.config.scratch {
            scratch.report(&self.plan, (self.turn.0 as f64 + share) / self.turn.1 as f64);
        }
    }
}

impl Config<'_> {
    /// Does one job, by the first method that succeeds.
    #[inline]
    pub(crate) fn run<W: Work<Output: Send>>(&self, work: W) -> Result<W::Output, Error> {
        if self.is_small(work.needs()) {
            return work.in_memory();
        }
        Ok(self.run_all(vec![work], |output| output)?.remove(0))
    }

    /// Whether a job is so small that planning it would be a noticeable part of its time.
    #[inline]
    fn is_small(&self, needs: Needs) -> bool {
        needs.in_memory <= SMALL.min(self.memory) && self.method != Method::Grammar
    }

    /// Does several jobs on one text, and returns what `keep` makes of each result. The jobs share a plan,
    /// which is made for the job that needs the most memory.
    pub(crate) fn run_all<W: Work, R: Send>(
        &self,
        works: Vec<W>,
        keep: fn(W::Output) -> R,
    ) -> Result<Vec<R>, Error> {
        let Some(largest) = works.iter().max_by_key(|work| work.needs().in_memory) else {
            return Ok(Vec::new());
        };
        let needs = largest.needs();
        if self.is_small(needs) {
            return works.iter().map(|work| work.in_memory().map(keep)).collect();
        }
        let mut results = Vec::from_iter(works.iter().map(|_| None));
        let mut plan = self.first_plan(needs, || largest.temporary());
        if let Some(fallback) = grammar_limits::fallback(self.method, needs, &plan) {
            self.attempt(&works, &mut results, usize::MAX, |work, share| {
                let limits =
                    GrammarLimits { memory: share.memory, threads: share.threads, fallback };
                match work.by_grammar(limits) {
                    Ok(output) => Ok(Some(keep(output))),
                    Err(Stop::SortingIsFaster) => Ok(None),
                    Err(Stop::TooManyRules) if fallback != Fallback::None => Ok(None),
                    Err(stop) => Err(stop.into()),
                }
            })?;
        }
        if let Ok(Plan { method: Method::Sort, temporary: 0, memory, .. }) = plan {
            self.attempt(&works, &mut results, self.memory / memory.max(1), |work, _| {
                work.in_memory().map(keep).map(Some)
            })?;
        }
        if results.iter().any(Option::is_none) {
            // The memory that is left may have changed, so the last plan is made anew.
            if self.method != Method::Grammar {
                plan = self.external_plan(needs, || largest.temporary());
            }
            match plan {
                Ok(plan @ Plan { method: Method::Sort, .. }) => {
                    self.finish_in_external_memory(works, &mut results, plan, keep)?
                }
                _ => return Err(self.refusal(largest, plan.err())),
            }
        }
        Ok(results.into_iter().flatten().collect())
    }

    /// Tries one method on each of the `works` that has no result yet, for up to `most` of them at a time. Those
    /// works share the memory and the threads. A work that runs out of its share is tried again alone.
    ///
    /// A result stays `None` if the `method` gives up or runs out of memory. Any other error ends all work.
    fn attempt<W: Work, R: Send>(
        &self,
        works: &[W],
        results: &mut [Option<R>],
        most: usize,
        method: impl Fn(&W, Config) -> Result<Option<R>, Error> + Sync,
    ) -> Result<(), Error> {
        let open = works.iter().zip(results).filter(|(_, result)| result.is_none());
        let mut open = Vec::from_iter(open.map(|(work, result)| (work, result, Ok(None))));
        let sharers = open.len().min(most).clamp(1, self.threads.get());
        let threads = NonZeroUsize::new(self.threads.get() / sharers).unwrap_or(NonZeroUsize::MIN);
        let share = Config { memory: self.memory / sharers, threads, ..*self };
        threads::for_each(sharers, open.iter_mut(), |(work, _, outcome)| {
            *outcome = method(work, share);
        });
        for (work, result, mut outcome) in open {
            if sharers > 1 && outcome.as_ref().is_err_and(Error::is_out_of_memory) {
                outcome = method(work, *self);
            }
            if !outcome.as_ref().is_err_and(Error::is_out_of_memory) {
                *result = outcome?;
            }
        }
        Ok(())
    }

    /// Does each of the `works` that has no result yet in external memory, one after another.
    fn finish_in_external_memory<W: Work, R>(
        &self,
        works: Vec<W>,
        results: &mut [Option<R>],
        plan: Plan,
        keep: fn(W::Output) -> R,
    ) -> Result<(), Error> {
        let count = results.iter().filter(|result| result.is_none()).count();
        let open = works.into_iter().zip(results).filter(|(_, result)| result.is_none());
        for (number, (work, result)) in open.enumerate() {
            let external = External { plan, config: *self, turn: (number, count) };
            let (memory, temporary) = match self.scratch {
                Some(_) => (plan.memory, plan.temporary),
                None => (plan.memory + plan.temporary, 0),
            };
            let refusal = || Error::OutOfMemory { memory, temporary, is_estimate: false };
            let output =
                work.in_external_memory(external).map_err(|error| error.or_refusal(refusal));
            *result = Some(keep(output?));
        }
        Ok(())
    }

    /// The error for a `work` that no method has finished. `of_sorting` says why it was not sorted.
    fn refusal(&self, work: &impl Work, of_sorting: Option<Error>) -> Error {
        let needs = work.needs();
        let for_grammar = || memory_to_ask_for(work.text(), self.memory);
        match of_sorting {
            // External memory needs less than a grammar is ever estimated to.
            Some(error) if needs.in_external_memory.is_some() => error,
            Some(error) if !needs.has_grammar => error,
            Some(Error::OutOfMemory { .. }) => {
                match (self.method == Method::Auto).then(for_grammar) {
                    // With that much memory the sort still does not fit, so the grammar will be used.
                    Some(memory) if memory < needs.in_memory => Error::needing_about(memory),
                    _ => work.refusal_in_memory(),
                }
            }
            Some(error) if self.method == Method::Sort => error,
            _ => Error::needing_about(for_grammar()),
        }
    }
}
