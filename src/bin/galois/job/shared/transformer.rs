//! Computing transforms within a [`Budget`]: in memory where they fit, and otherwise in external memory,
//! block by block.

use std::num::NonZeroUsize;

use anyhow::Result;
use galois_words::Order;
use galois_words::bwt::blocks::Plan;
use galois_words::bwt::{self, Form, Transform};
use memmap2::MmapMut;

use super::budget::Budget;
use crate::args::{MemoryArgs, ThreadArgs};
use crate::input::Origin;
use crate::system::mapping::Mapping;
use crate::system::threads;
use crate::terminal::{progress, units};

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

    pub fn in_memory(self) -> Result<Transform, bwt::Error> {
        progress::phase(name(self.order, self.form));
        self.form.transform(self.order, self.text)
    }
}

/// The memory and the threads that transforms may use.
#[derive(Clone, Copy)]
pub struct Transformer {
    pub budget: Budget,
    pub threads: NonZeroUsize,
}

impl Transformer {
    pub fn new(memory: MemoryArgs, threads: ThreadArgs) -> Self {
        Self { budget: memory.into(), threads: threads.get() }
    }

    /// Computes one transform by the method that the budget allows, and gives `take` its last column and
    /// its row.
    pub fn compute(
        self,
        task: Task,
        origin: &Origin,
        mut take: impl FnMut(&[u8], usize) -> Result<()>,
    ) -> Result<()> {
        match self.budget.try_in_memory(task.text.len(), task.memory(), |_| task.in_memory())? {
            Some(Transform { column, row }) => take(&column, row),
            None => self.in_blocks(&[task], origin, take),
        }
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
