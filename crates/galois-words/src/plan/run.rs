//! Running jobs by the first method that succeeds, side by side where the memory allows.

use std::num::NonZeroUsize;

use super::{Config, Fallback, GrammarLimits, Method, NEGLIGIBLE, Needs, Plan};
use crate::grammar::Stop;
use crate::memory::Space;
use crate::{Error, threads};

/// The methods of one job. The planner calls only those that [`Self::needs`] announces.
pub(crate) trait Work: Sync + Sized {
    type Output;

    fn needs(&self) -> Needs;

    /// An estimate of the memory in which [`Self::by_grammar`] succeeds, after it has failed in `refused` bytes.
    fn memory_for_grammar(&self, _refused: usize) -> usize {
        unreachable!("the job has no grammar")
    }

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

/// The plan, the scratch space and the progress reports of a job in external memory.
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

/// The jobs that have no result yet, each with the place for its result.
type Open<'r, W, R> = Vec<(W, &'r mut Option<R>)>;

impl Config<'_> {
    /// Does one job, by the first method that succeeds.
    #[inline]
    pub(crate) fn run<W: Work<Output: Send>>(&self, work: W) -> Result<W::Output, Error> {
        if self.is_small(work.needs()) {
            return work.in_memory();
        }
        Ok(self.run_all(vec![work], |output| output)?.remove(0))
    }

    /// Whether a job is so small that planning it, or starting a thread, would be a noticeable part of its time.
    #[inline]
    fn is_small(&self, needs: Needs) -> bool {
        needs.in_memory <= NEGLIGIBLE.min(self.memory) && self.method != Method::Grammar
    }

    /// Does several jobs on one text, and returns what `keep` makes of each result. Each plan is made for the
    /// job that needs the most memory, of those that have no result yet.
    pub(crate) fn run_all<W: Work, R: Send>(
        &self,
        works: Vec<W>,
        keep: fn(W::Output) -> R,
    ) -> Result<Vec<R>, Error> {
        if works.iter().all(|work| self.is_small(work.needs())) {
            return works.iter().map(|work| work.in_memory().map(keep)).collect();
        }
        let mut results = Vec::from_iter(works.iter().map(|_| None));
        let mut open = Vec::from_iter(works.into_iter().zip(&mut results));
        let plan_for = |work: &W| self.plan_for(work.needs(), || work.temporary());

        if let Some(work) = largest(&open).filter(|work| work.needs().has_grammar)
            && let Some(fallback) = Fallback::of(self.method, work.needs(), &plan_for(work))
        {
            self.attempt(&mut open, usize::MAX, |work, share| {
                let Config { memory, threads, .. } = share;
                match work.by_grammar(GrammarLimits { memory, threads, fallback }) {
                    Ok(output) => Ok(Some(keep(output))),
                    Err(Stop::SortingIsFaster) => Ok(None),
                    Err(Stop::TooManyRules) if fallback != Fallback::Refusal => Ok(None),
                    Err(stop) => Err(stop.into()),
                }
            })?;
        }

        if let Some(work) = largest(&open) {
            let plan = plan_for(work).map_err(|error| self.refusal(work, error))?;
            if plan.method == Method::Grammar {
                return Err(Error::needing_about(work.memory_for_grammar(self.memory)));
            } else if plan.temporary == 0 {
                self.attempt(&mut open, self.memory / plan.memory.max(1), |work, _| {
                    work.in_memory().map(keep).map(Some)
                })?;
            }
        }

        if let Some(work) = largest(&open) {
            let plan = self.external_plan(work.needs(), &|| work.temporary());
            let plan = plan.map_err(|error| self.refusal(work, error))?;
            // Without scratch space, the temporary arrays count as memory.
            let (memory, temporary) = match self.scratch {
                Some(_) => (plan.memory, plan.temporary),
                None => (plan.memory + plan.temporary, 0),
            };
            let refusal = || Error::OutOfMemory { memory, temporary, is_estimate: false };
            let count = open.len();
            for (number, (work, result)) in open.into_iter().enumerate() {
                let external = External { plan, config: *self, turn: (number, count) };
                let output = work.in_external_memory(external);
                *result = Some(keep(output.map_err(|error| error.or_refusal(refusal))?));
            }
        }
        Ok(results.into_iter().flatten().collect())
    }

    /// Tries one method on each of the `open` works, for up to `most` of them at a time. Those
    /// works share the memory and the threads. A work that runs out of its share is tried again alone.
    ///
    /// A work stays open if the `method` gives up or runs out of memory. Any other error ends all work.
    fn attempt<W: Work, R: Send>(
        &self,
        open: &mut Open<W, R>,
        most: usize,
        method: impl Fn(&W, Config) -> Result<Option<R>, Error> + Sync,
    ) -> Result<(), Error> {
        let sharers = open.len().min(most).clamp(1, self.threads.get());
        let threads = NonZeroUsize::new(self.threads.get() / sharers).unwrap_or(NonZeroUsize::MIN);
        let share = Config { memory: self.memory / sharers, threads, ..*self };
        let mut attempts =
            Vec::from_iter(open.iter_mut().map(|(work, result)| (&*work, result, Ok(None))));
        threads::for_each(sharers, attempts.iter_mut(), |(work, _, outcome)| {
            *outcome = method(work, share);
        });
        for (work, result, mut outcome) in attempts {
            if sharers > 1 && outcome.as_ref().is_err_and(Error::is_out_of_memory) {
                outcome = method(work, *self);
            }
            if !outcome.as_ref().is_err_and(Error::is_out_of_memory) {
                **result = outcome?;
            }
        }
        open.retain(|(_, result)| result.is_none());
        Ok(())
    }

    /// The error for a `work` that cannot be sorted. `cause` is what the plan for the sort has failed with.
    ///
    /// Most jobs are refused with the least memory of a sort in blocks, which is exact. A run-length index has no
    /// such sort, so it is refused with the lesser memory of its two methods.
    fn refusal(&self, work: &impl Work, cause: Error) -> Error {
        let needs = work.needs();
        if needs.in_external_memory.is_some() {
            return cause;
        }
        let is_too_long = !cause.is_out_of_memory();
        match (self.method == Method::Auto).then(|| work.memory_for_grammar(self.memory)) {
            Some(memory) if is_too_long || memory < needs.in_memory => Error::needing_about(memory),
            _ => cause.or_refusal(|| work.refusal_in_memory()),
        }
    }
}

/// The `open` work that needs the most memory.
fn largest<'w, W: Work, R>(open: &'w Open<W, R>) -> Option<&'w W> {
    open.iter().map(|(work, _)| work).max_by_key(|work| work.needs().in_memory)
}
