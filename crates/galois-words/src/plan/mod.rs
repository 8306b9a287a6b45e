//! The planner: the one place that chooses between the grammar, sorting in memory and external memory.
//!
//! A transform, an inverse or an index describes its methods as a [`Work`]. The planner tries them in turn:
//!
//! ```text
//! plan the sort: in memory if that fits, and else in external memory            (this file, job.rs)
//! try the grammar, until it fills the memory or is slower than that sort        (grammar_limits.rs)
//! sort as planned; if an allocation fails, use external memory after all        (run.rs)
//! if no method is left, refuse with an amount of memory that works              (run.rs)
//! ```

mod config;
mod grammar_limits;
mod job;
mod run;

use std::num::NonZeroUsize;

pub use config::{Config, Method, Scratch};
pub(crate) use grammar_limits::{Fallback, GrammarLimits};
pub use job::Job;
pub(crate) use job::{MAX_LENGTH, MEMORY_PER_WORD, Needs};
pub(crate) use run::{External, Work};

use crate::grammar::Grammar;
use crate::memory::{Space, untouched};
use crate::{Error, Order};

/// A job or a table that takes less memory than this is not worth planning for.
const NEGLIGIBLE: usize = 512 << 10;
/// In external memory, more threads would mostly wait for the lock on the gap counters.
const MOST_THREADS_IN_BLOCKS: NonZeroUsize = NonZeroUsize::new(8).unwrap();

/// How a job will run: its method, and the threads, the memory and the scratch space that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// [`Method::Grammar`], or [`Method::Sort`] for any work that does not go through the grammar.
    pub method: Method,
    /// The most threads that the job uses.
    pub threads: NonZeroUsize,
    /// The most bytes that the job allocates, beside `temporary`.
    pub memory: usize,
    /// The bytes of the temporary arrays, which go to the [scratch space](Config::scratch) if there is one. This
    /// is 0 unless the job takes the algorithm for external memory.
    pub temporary: usize,
    /// The number of blocks that a sort in external memory takes. It depends on the text, so it is
    /// `None` except in the plan that [`Scratch::report`] gets.
    pub blocks: Option<usize>,
}

impl Config<'_> {
    /// The plan for a `job` on `length` symbols, or the error that refuses the job. This does no work.
    ///
    /// With [`Method::Auto`], the plan is that for a text which is not repetitive. A repetitive text may fit
    /// although this function refuses it.
    ///
    /// ```
    /// use galois_words::{Config, Error, Job, Order};
    ///
    /// let (config, job) = (Config { memory: 6000, ..Config::default() }, Job::SuffixArray(Order::Lexicographic));
    /// assert_eq!(config.plan(job, 1000)?.memory, 5500);
    /// assert!(matches!(config.plan(job, 2000), Err(Error::OutOfMemory { memory: 11_000, .. })));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn plan(&self, job: Job, length: usize) -> Result<Plan, Error> {
        self.plan_for(job.needs(length), || job.temporary(length))
    }

    /// The grammar of `text`, as [`Grammar::new`] gives it, within the memory of this configuration. It takes
    /// one thread, and cannot use external memory or [`Method::Sort`].
    pub fn grammar(&self, order: Order, text: &[u8]) -> Result<Grammar, Error> {
        if self.method == Method::Sort {
            return Err(Error::Invalid("a grammar cannot use `Method::Sort`"));
        }
        Grammar::within(order, text, self.memory)
    }

    /// [`Self::plan`] for any job. `temporary` gives its scratch space, which may take a pass over the text.
    pub(crate) fn plan_for(
        &self,
        needs: Needs,
        temporary: impl Fn() -> usize,
    ) -> Result<Plan, Error> {
        let sort = self.sort_in_all_memory();
        let fits = needs.length <= needs.max_length && needs.in_memory <= self.memory;
        match self.method {
            Method::Grammar if needs.has_grammar => Ok(Plan { method: Method::Grammar, ..sort }),
            Method::Grammar => Err(Error::Invalid("this job cannot use `Method::Grammar`")),
            _ if fits => Ok(Plan { threads: NonZeroUsize::MIN, memory: needs.in_memory, ..sort }),
            _ => self.external_plan(needs, &temporary),
        }
    }

    fn sort_in_all_memory(&self) -> Plan {
        let Self { threads, memory, .. } = *self;
        Plan { method: Method::Sort, threads, memory, temporary: 0, blocks: None }
    }

    /// The plan in external memory, for a job that cannot be done in memory.
    fn external_plan(&self, needs: Needs, temporary: &dyn Fn() -> usize) -> Result<Plan, Error> {
        let is_too_long = needs.length > needs.max_length;
        // With neither scratch space nor a limit, the blocks would be as large as a sort in memory.
        let has_use_for_blocks = self.scratch.is_some() || self.memory < usize::MAX;
        let Some(least) = needs.in_external_memory.filter(|_| has_use_for_blocks) else {
            let too_long = Error::TooLong { limit: needs.max_length };
            return Err(if is_too_long { too_long } else { Error::needing(needs.in_memory) });
        };
        let mut plan = Plan { temporary: temporary(), ..self.sort_in_all_memory() };
        plan.threads = plan.threads.min(MOST_THREADS_IN_BLOCKS);
        // Without scratch space, the temporary arrays come out of the memory.
        let allocated = if self.scratch.is_some() { 0 } else { plan.temporary };
        plan.memory = plan.memory.saturating_sub(allocated);
        if let Some(scratch) = self.scratch {
            scratch.restrict(&mut plan);
        }
        let (for_blocks, temporary) = (least.saturating_add(allocated), plan.temporary - allocated);
        if plan.memory >= least {
            Ok(plan)
        } else if needs.in_memory <= for_blocks && !is_too_long {
            Err(Error::needing(needs.in_memory))
        } else {
            Err(Error::OutOfMemory { memory: for_blocks, temporary, is_estimate: false })
        }
    }

    /// Runs `job` on the memory that remains beside a table of `taken` bytes. A refusal counts the table too.
    /// A small table does not count.
    pub(crate) fn beside<T>(
        &self,
        taken: usize,
        job: impl FnOnce(Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let taken = if taken <= NEGLIGIBLE { 0 } else { taken };
        let memory = self.memory.saturating_sub(if self.memory < usize::MAX { taken } else { 0 });
        let mut result = job(Self { memory, ..*self });
        if let Err(Error::OutOfMemory { memory, .. }) = &mut result {
            *memory = memory.saturating_add(taken);
        }
        result
    }

    /// `length` bytes of the scratch space, or of the heap if there is no scratch space.
    pub(crate) fn reserve(&self, length: usize) -> Result<Space, Error> {
        let Some(scratch) = self.scratch else { return untouched(length).map(Space::Heap) };
        match scratch.reserve(length) {
            Ok(bytes) if bytes.len() == length => Ok(Space::Scratch(bytes, length)),
            Ok(_) => Err(Error::Invalid("the scratch space has another length than was asked for")),
            Err(error) => Err(Error::Scratch(error.kind(), error.to_string().into())),
        }
    }
}
