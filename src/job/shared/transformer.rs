//! Computing transforms within a [`Budget`]: through the grammar where the input is repetitive. Any other
//! input is sorted: in memory where that fits, and otherwise in external memory, block by block.

use std::num::NonZeroUsize;

use anyhow::{Result, bail};
use galois_words::bwt::blocks::Plan;
use galois_words::bwt::{self, ByGrammar, Fallback, Form, RunLengthTransform, Transform};
use galois_words::cost::GRAMMAR_PER_RULE;
use galois_words::{Order, grammar};
use memmap2::MmapMut;

use super::budget::{Budget, SMALL};
use crate::args::{MemoryArgs, Method, MethodArgs, ThreadArgs};
use crate::input::Origin;
use crate::system::mapping::Mapping;
use crate::system::threads;
use crate::terminal::{message, progress, units};

/// The name of a transform in messages and on the progress line.
pub fn name(order: Order, form: Form) -> &'static str {
    match (order, form) {
        (Order::Alternating, Form::Plain) => "alternating BWT",
        (Order::Alternating, Form::Bijective) => "bijective alternating BWT",
        (Order::Lexicographic, Form::Plain) => "BWT",
        (Order::Lexicographic, Form::Bijective) => "bijective BWT",
    }
}

/// A transform that has yet to be computed.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub order: Order,
    pub form: Form,
    pub text: &'a [u8],
}

impl Task<'_> {
    /// The bytes that [`Self::in_memory`] allocates at most.
    pub fn memory(self) -> u64 {
        (self.text.len() as f64 * self.form.memory_per_byte(self.order)) as u64
    }

    pub fn by_grammar(self, method: ByGrammar) -> Result<RunLengthTransform, grammar::Error> {
        progress::phase(name(self.order, self.form));
        method.transform(self.order, self.form, self.text)
    }

    /// Sorts in memory.
    pub fn in_memory(self) -> Result<Transform, bwt::Error> {
        progress::phase(name(self.order, self.form));
        self.form.sort(self.order, self.text)
    }
}

/// The last column of a transform, as its method yields it.
#[derive(Clone, Copy)]
pub enum LastColumn<'a> {
    Bytes(&'a [u8]),
    Runs(&'a RunLengthTransform),
}

/// The memory, the threads and the method that transforms may use.
#[derive(Clone, Copy)]
pub struct Transformer {
    pub budget: Budget,
    pub threads: NonZeroUsize,
    pub method: Method,
}

impl Transformer {
    pub fn new(memory: MemoryArgs, threads: ThreadArgs, method: MethodArgs) -> Self {
        Self {
            budget: memory.into(),
            threads: threads.get(),
            method: method.method.unwrap_or_default(),
        }
    }

    /// Refuses a `--memory` that is too small for any input of `length` bytes, however repetitive.
    pub fn ensure_may_suffice(self, length: u64) -> Result<()> {
        let may_use_grammar = self.method != Method::Sort && self.budget.suffices(0);
        if may_use_grammar { Ok(()) } else { self.budget.ensure_suffices(length) }
    }

    /// Computes one transform, and gives `take` its last column and its row.
    pub fn compute(
        self,
        task: Task,
        origin: &Origin,
        mut take: impl FnMut(LastColumn, usize) -> Result<()>,
    ) -> Result<()> {
        let by_grammar = |method, task: &Task| task.by_grammar(method);
        match self.try_grammar(task.text.len(), task.memory(), &[task], by_grammar)?.remove(0) {
            Some(runs) => take(LastColumn::Runs(&runs), runs.row()),
            None => self.sort(task, origin, take),
        }
    }

    /// Like [`Self::compute`], but always sorts: in memory if the budget allows, and otherwise in blocks.
    pub fn sort(
        self,
        task: Task,
        origin: &Origin,
        mut take: impl FnMut(LastColumn, usize) -> Result<()>,
    ) -> Result<()> {
        match self.budget.try_in_memory(task.text.len(), task.memory(), |_| task.in_memory())? {
            Some(Transform { column, row }) => take(LastColumn::Bytes(&column), row),
            None => {
                self.in_blocks(&[task], origin, |column, row| take(LastColumn::Bytes(column), row))
            }
        }
    }

    /// Does the `work` of each of the `jobs` through the grammar, if `--method` and the input allow. `None`
    /// tells the caller to sort for that job. The input has `length` bytes, and sorting it in memory would
    /// allocate `needed` bytes.
    pub fn try_grammar<J: Sync, R: Send>(
        self,
        length: usize,
        needed: u64,
        jobs: &[J],
        work: impl Fn(ByGrammar, &J) -> Result<R, grammar::Error> + Sync,
    ) -> Result<Vec<Option<R>>> {
        self.ensure_may_suffice(length as u64)?;
        let fallback = match self.method {
            Method::Grammar => Fallback::None,
            Method::Auto if needed >= SMALL => self.budget.fallback(length, needed),
            Method::Auto | Method::Sort => return Ok(jobs.iter().map(|_| None).collect()),
        };
        let (memory, threads) = self.for_grammar(length, needed);
        let side_by_side = threads.min(NonZeroUsize::new(jobs.len()).unwrap_or(NonZeroUsize::MIN));
        let attempt = |sharers: NonZeroUsize, job: &J| {
            let threads = NonZeroUsize::new(threads.get() / sharers).unwrap_or(NonZeroUsize::MIN);
            let method = ByGrammar::new().within(memory / sharers).with_threads(threads);
            work(method.with_fallback(fallback), job)
        };
        let results =
            threads::map_or_retry_alone(side_by_side, jobs, attempt, &grammar::Error::OutOfMemory);
        let can_sort = self.budget.suffices(length as u64);
        if self.method == Method::Auto && !can_sort && results.iter().any(Result::is_err) {
            message::note(format_args!(
                "the grammar does not fit --memory, and neither does a sort"
            ));
        }
        let settle = |result| match result {
            Ok(result) => Ok(Some(result)),
            Err(_) if self.method == Method::Auto => Ok(None),
            Err(grammar::Error::OutOfMemory) => {
                let other_remedy = if can_sort { ", or use --method sort" } else { "" };
                bail!("{}{other_remedy}", self.budget.grammar_refusal(memory))
            }
            Err(error) => Err(error.into()),
        };
        results.into_iter().map(settle).collect()
    }

    /// The bytes and the threads that the grammar may use. The input has `length` bytes, and sorting it in
    /// memory would allocate `needed` bytes.
    pub fn for_grammar(self, length: usize, needed: u64) -> (usize, NonZeroUsize) {
        let memory = self.budget.for_grammar(length);
        if needed < SMALL {
            return (memory, NonZeroUsize::MIN);
        }
        // The allocator keeps part of what a thread has freed, and `ulimit` counts that part. So under a
        // `ulimit` that the grammar might reach, one thread does all the work.
        let most = memory.min(length.saturating_mul(GRAMMAR_PER_RULE as usize));
        (memory, threads::that_fit(self.threads, most, 0))
    }

    /// Computes the `tasks` in external memory, one after another, and gives `take` the last column and the
    /// row of each. The tasks share their temporary space, so their texts must be equally long.
    pub fn in_blocks(
        self,
        tasks: &[Task],
        origin: &Origin,
        mut take: impl FnMut(&[u8], usize) -> Result<()>,
    ) -> Result<()> {
        let length = tasks[0].text.len();
        let (plans, mut space) = self.begin_blocks(tasks, origin, length + length.div_ceil(8))?;
        let (column, bits) = space.split_at_mut(length);
        for (index, (plan, task)) in plans.iter().zip(tasks).enumerate() {
            progress::phase(name(task.order, task.form));
            let show = |share| progress::share((index as f64 + share) / plans.len() as f64);
            let row = plan.transform(column, &mut bits[..plan.bits_length()], &show)?;
            take(column, row)?;
        }
        Ok(())
    }

    /// Plans the blocks of each task, reserves `temporary` bytes for the work, and tells the user.
    pub fn begin_blocks<'a>(
        self,
        tasks: &[Task<'a>],
        origin: &Origin,
        temporary: usize,
    ) -> Result<(Vec<Plan<'a>>, Mapping<MmapMut>)> {
        let memory = self.budget.for_external_memory(tasks[0].text.len(), temporary)?;
        let threads = threads::that_fit(self.threads, 0, temporary + memory);
        let plan = |&Task { order, form, text }: &Task<'a>| {
            Plan::within(order, form, text, memory).with_threads(threads)
        };
        let plans: Vec<_> = tasks.iter().map(plan).collect();
        let mut how =
            format!("sorting in {}", units::counted(plans.iter().map(Plan::blocks).sum(), "block"));
        if plans.len() > 1 {
            how += &format!(" for {} transforms", plans.len());
        }
        Ok((plans, self.budget.begin_external(&origin.to_string(), &how, memory, temporary)?))
    }
}
