//! The memory that a job may use, and what to tell the user if the job does not fit.
//!
//! Three things limit the memory: `--memory`, the free memory of the system or the control group, and `ulimit`.
//! [`Budget::run`] turns them into one figure. The library plans the job from that figure, and names an amount
//! if it refuses. [`Budget::refusal`] then says which of the three limits to raise.

use std::num::NonZeroUsize;
use std::ops::DerefMut;
use std::sync::Once;
use std::{fmt, io};

use anyhow::{Result, anyhow};
use derive_more::Display;
use galois_words::bwt::Form;
use galois_words::{Config, Error, Job, Order, Plan, Scratch};

use crate::args::{BudgetArgs, Method, ThreadArgs};
use crate::system::memory::{self, ADDRESSES_PER_THREAD};
use crate::system::temporary;
use crate::terminal::{message, progress, units};

/// The least `--memory`. A smaller number is likely to lack its unit.
const LEAST_LIMIT: u64 = 1 << 20;
/// For a shorter input the system is not asked for its free memory, which would take as long as the work.
const SHORT_INPUT: usize = 64 << 10;
/// The memory that is kept back for the program's buffers and the library's small tables. Twice as much is kept
/// back in external memory.
const RESERVE: u64 = 4 << 20;
/// A table of records up to this size comes out of the [`RESERVE`].
const SMALL_TABLE: u64 = 512 << 10;

/// The flags that limit a job.
#[derive(Clone, Copy)]
pub struct Budget {
    limit: Option<u64>,
    threads: NonZeroUsize,
    pub method: Method,
    /// The bytes that the program's table of records takes from `limit`.
    table: u64,
    /// The bytes of temporary files that hold a copy of the input.
    copy: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self { limit: None, threads: NonZeroUsize::MIN, method: Method::Auto, table: 0, copy: 0 }
    }
}

impl Budget {
    pub fn new(args: BudgetArgs, threads: ThreadArgs) -> Self {
        let method = args.method.unwrap_or_default();
        Self { limit: args.limit.memory, threads: threads.get(), method, ..Self::default() }
    }

    /// The budget that remains after a table of records has taken `bytes`.
    pub fn after_table(self, bytes: u64) -> Self {
        Self { table: if bytes <= SMALL_TABLE { 0 } else { bytes }, ..self }
    }

    /// The budget of a job that keeps a copy of its input in `bytes` of temporary files.
    pub fn with_copy(self, bytes: usize) -> Self {
        Self { copy: bytes as u64, ..self }
    }

    /// The bytes that a table of records may take, before the length of its input is known.
    pub fn room_for_a_table(self) -> u64 {
        self.within_flag().min(free_to_allocate(0)).max(SMALL_TABLE)
    }

    /// The bytes that `--memory` leaves for the job.
    fn within_flag(self) -> u64 {
        match self.limit {
            Some(..LEAST_LIMIT) => 0,
            Some(limit) => limit.saturating_sub(self.table),
            None => u64::MAX,
        }
    }

    /// Runs a `job` of the library on an input of `length` bytes. A note about external memory calls the input
    /// by its `name`.
    pub fn run<T>(
        self,
        name: &(dyn fmt::Display + Sync),
        length: usize,
        job: impl FnOnce(Config) -> Result<T, Error>,
    ) -> Result<T> {
        let (mut memory, mut threads) = (self.within_flag(), self.threads);
        if length >= SHORT_INPUT {
            memory = memory.min(free_to_allocate(length));
            threads = memory::threads_that_fit(threads, 0);
        }
        let scratch = TemporaryFiles { name, input: length, copy: self.copy, note: Once::new() };
        let memory = memory.try_into().unwrap_or(usize::MAX);
        let config =
            Config { method: self.method.into(), memory, threads, scratch: Some(&scratch) };
        job(config).map_err(|error| match error {
            Error::OutOfMemory { memory, temporary, is_estimate } => {
                let estimated = if is_estimate { "an estimated " } else { "" };
                let needs = format!("the work needs {estimated}{}", units::size(memory as u64));
                self.refusal(needs, memory as u64, temporary as u64)
            }
            Error::Scratch(kind, message) => io::Error::new(kind, message.into_string()).into(),
            error => error.into(),
        })
    }

    /// Refuses a `--memory` in which no transform of `length` bytes can be computed, however repetitive they are.
    pub fn ensure_limit_suffices(self, length: usize) -> Result<()> {
        if self.limit.is_none_or(|limit| limit >= LEAST_LIMIT && self.method != Method::Sort) {
            return Ok(());
        }
        let job = Job::Transform(Order::Alternating, Form::Bijective);
        Self { method: Method::Sort, ..self }
            .run(&"", 0, |config| config.plan(job, length).map(drop))
    }

    /// The error for a `job` whose table of records alone does not fit. The job is given no memory, so that the
    /// library names the least that it needs.
    pub fn refusal_beside_table<T>(
        self,
        job: impl FnOnce(Config) -> Result<T, Error>,
    ) -> anyhow::Error {
        let refusal = self.run(&"", 0, |config| job(Config { memory: 0, ..config })).err();
        refusal.unwrap_or_else(|| self.refusal("the work needs no memory".into(), 0, 0))
    }

    /// The error for a job that would allocate `memory` bytes, and map `files` bytes of temporary files. It says
    /// what the job `needs`, and which limits to raise.
    pub fn refusal(self, mut needs: String, memory: u64, files: u64) -> anyhow::Error {
        let (directory, mut remedies) = (temporary::directory(), Vec::new());
        let files = files + self.copy;
        let in_ram = if temporary::is_in_memory(&directory) { files } else { 0 };
        let (allocated, resident) = (self.table + memory, self.table + memory + in_ram);

        let least_limit = resident.max(LEAST_LIMIT);
        if self.limit.is_some_and(|limit| limit < least_limit) {
            remedies.push(format!("run with --memory {}MiB", least_limit.div_ceil(1 << 20)));
        }
        if memory::ulimit_for(allocated + 2 * RESERVE, files).is_some() {
            let for_threads = (self.threads.get() as u64 - 1) * ADDRESSES_PER_THREAD;
            let ulimit = memory::ulimit_for(allocated + memory::HEADROOM, files + for_threads);
            remedies.extend(ulimit.map(|ulimit| format!("run with `{ulimit}`")));
        }
        // The input's pages can take a sixth of the free memory.
        let (free, enough) = (memory::available(), (resident + 2 * RESERVE) / 5 * 6);
        if remedies.is_empty() || free < resident {
            let [free, enough] = [free, enough].map(units::size);
            remedies.push(format!(
                "only {free} is free, so use a smaller input, or run with {enough} free"
            ));
        }

        if self.limit.is_some_and(|limit| limit < LEAST_LIMIT) && resident < LEAST_LIMIT {
            needs = "--memory must be 1MiB or more".into();
        }
        if self.table > 0 {
            needs += &format!(", beside {} for the records", units::size(self.table));
        }
        if in_ram > 0 {
            let (size, directory) = (units::size(files), directory.display());
            needs += &format!(
                ", and its temporary files ({size}) count as memory, since {directory} is a file system in memory"
            );
            remedies[0].insert_str(0, "set TMPDIR to a directory on a disk, or ");
        }
        let or_sort = if self.method == Method::Grammar { ", or use --method sort" } else { "" };
        anyhow!(OutOfMemory(format!("{needs}; {}{or_sort}", remedies.join(", and "))))
    }
}

/// The bytes that the system lets a job allocate now, for an input of `length` bytes.
fn free_to_allocate(length: usize) -> u64 {
    free_beside(length).min(memory::allocatable(0)).saturating_sub(RESERVE)
}

/// The free memory that remains beside the pages of an input of `length` bytes.
///
/// At most a sixth is set aside for those pages. A longer input cannot be sorted in memory. The other methods read
/// it in long stretches, so the system may evict its pages in between.
fn free_beside(length: usize) -> u64 {
    let free = memory::available();
    free - (length as u64).min(free / 6)
}

/// The library's scratch space: mapped files in `TMPDIR`.
struct TemporaryFiles<'a> {
    name: &'a (dyn fmt::Display + Sync),
    /// The length of the input.
    input: usize,
    /// As [`Budget::copy`].
    copy: u64,
    note: Once,
}

impl Scratch for TemporaryFiles<'_> {
    fn reserve(&self, length: usize) -> io::Result<Box<dyn DerefMut<Target = [u8]> + Send + Sync>> {
        Ok(Box::new(temporary::reserve(length)?))
    }

    /// The files count against `ulimit -v`, and in a RAM disk against `--memory` and the free memory too.
    fn restrict(&self, plan: &mut Plan) {
        let files = plan.temporary as u64;
        plan.threads = memory::threads_that_fit(plan.threads, files);
        let addresses = files + (plan.threads.get() as u64 - 1) * ADDRESSES_PER_THREAD;
        let in_ram =
            if temporary::is_in_memory(&temporary::directory()) { files + self.copy } else { 0 };
        let resident = free_beside(self.input).saturating_sub(2 * RESERVE).min(plan.memory as u64);
        let allocatable = memory::allocatable(addresses).saturating_sub(2 * RESERVE);
        plan.memory = resident.saturating_sub(in_ram).min(allocatable) as usize;
    }

    fn report(&self, plan: &Plan, share: f64) {
        self.note.call_once(|| self.tell_of(plan));
        progress::share(share);
    }
}

impl TemporaryFiles<'_> {
    fn tell_of(&self, plan: &Plan) {
        let directory = temporary::directory();
        let sorting = |blocks| format!("sorting in {}", units::counted(blocks, "block"));
        let (name, work) = (self.name, plan.blocks.map_or("inverting".into(), sorting));
        let [memory, files] =
            [plan.memory as u64, plan.temporary as u64 + self.copy].map(units::size);
        let advice = ", which counts as memory; set TMPDIR to a directory on a disk to leave more memory for the work";
        let advice = if temporary::is_in_memory(&directory) { advice } else { "" };
        message::note(format_args!(
            "{name}: using external memory: {work}, in {memory} of memory and {files} of temporary space in {}{advice}",
            directory.display()
        ));
        progress::expect_a_wait();
    }
}

/// A refusal of work that does not fit the memory. The string says how much the work needs.
#[derive(Debug, Display)]
#[display("out of memory: {_0}")]
struct OutOfMemory(String);

/// Whether the budget or the system has found too little memory.
pub fn is_out_of_memory(error: &anyhow::Error) -> bool {
    error.is::<OutOfMemory>()
        || error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::OutOfMemory)
}
