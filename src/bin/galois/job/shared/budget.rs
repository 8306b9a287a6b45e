//! The memory for a transform or an array: what `--memory` allows of what the system leaves.

use std::num::NonZeroUsize;
use std::{fmt, io};

use anyhow::{Result, anyhow, bail, ensure};
use galois_words::bwt::{self, MAX_LENGTH};
use galois_words::index;
use memmap2::MmapMut;

use crate::args::MemoryArgs;
use crate::input::Bytes;
use crate::system::mapping::Mapping;
use crate::system::{memory, temporary};
use crate::terminal::{message, progress, units};

const LEAST_MEMORY: u64 = 1 << 20;
/// So little is taken without asking.
const SMALL: u64 = LEAST_MEMORY / 2;
/// With less than this share of the input, the blocks are so many that they would take for ever.
const LEAST_SHARE: u64 = 32;
/// For the tables and buffers of a fixed size, and the program's own.
const FIXED: u64 = 8 << 20;
/// Most of that is needed in blocks only.
const FIXED_IN_MEMORY: u64 = FIXED / 2;
/// With the buffers of the readers of records, and of their temporary files.
const FIXED_FOR_RECORDS: u64 = 32 << 20;

#[derive(Clone, Copy)]
pub struct Budget {
    limit: Option<u64>,
    /// The bytes of a temporary file that holds the input.
    spooled: u64,
}

/// What a job in memory allocates: so many bytes for each of its input.
#[derive(Clone, Copy)]
pub struct Need {
    pub length: usize,
    pub per_byte: f64,
}

impl Need {
    pub fn bytes(self) -> u64 {
        (self.length as f64 * self.per_byte) as u64
    }

    /// Asking the system would take longer than such a job.
    fn is_small(self) -> bool {
        self.bytes() < SMALL
    }

    /// Whether the job and a `copy` of its input, of so many bytes, fit into the `free` memory.
    pub fn fits_with_copy(self, copy: u64, free: impl FnOnce() -> u64) -> bool {
        self.is_small() || self.bytes() + FIXED_IN_MEMORY + copy <= free()
    }

    /// Refuses a job that cannot use external memory, unless the job fits in memory. `copy` is the
    /// size in bytes of a copy of the input that the job has yet to make, or 0.
    pub fn ensure_room(self, copy: u64) -> Result<()> {
        if self.is_small() {
            return Ok(());
        }
        let allocated = self.bytes() + FIXED_IN_MEMORY;
        let (resident, free) = (allocated + copy.max(self.length as u64), memory::resident());
        ensure!(
            free >= resident,
            OutOfMemory(format!(
                "the work needs {} with its input, and the system and the control group leave {}",
                units::size(resident),
                units::size(free)
            ))
        );
        // The vectors of a copy double as they grow, and `ulimit` counts their unused half too.
        if let Some(ulimit) = memory::ulimit_for(allocated + 2 * copy, 0) {
            let beside = if copy > 0 {
                format!(", and its input {}", units::size(copy))
            } else {
                String::new()
            };
            bail!(OutOfMemory(format!(
                "the work needs {}{beside}; run with `{ulimit}`",
                units::size(allocated)
            )));
        }
        Ok(())
    }
}

pub enum Way<T> {
    /// The work is done, with this result.
    InMemory(T),
    InBlocks,
}

impl From<MemoryArgs> for Budget {
    fn from(args: MemoryArgs) -> Self {
        Self { limit: args.memory, spooled: 0 }
    }
}

impl Budget {
    /// Refuses a `--memory` that is too small for an input of this length.
    pub fn admit(self, length: u64) -> Result<()> {
        let least = least_for(length);
        ensure!(
            self.limit.is_none_or(|limit| limit >= least),
            "--memory must be 1 MiB or more, and 1/{LEAST_SHARE} of the input; the least that would do is {least} bytes (--memory {}MiB)",
            least.div_ceil(1 << 20)
        );
        Ok(())
    }

    /// What a `table` that its [`Allowance`] covers leaves of it.
    pub fn less(self, table: u64) -> Self {
        Self { limit: self.limit.map(|limit| limit - counted_of(table)), ..self }
    }

    /// For work on `texts` that the job itself has put into temporary files.
    pub fn with_spooled<'a>(self, texts: impl IntoIterator<Item = &'a Bytes>) -> Self {
        let in_files = texts.into_iter().filter(|text| matches!(text, Bytes::Mapped(_)));
        Self { spooled: in_files.map(|text| text.len() as u64).sum(), ..self }
    }

    /// Does the `work` in memory, unless it does not fit or runs out. It is told how many of its jobs
    /// fit side by side.
    pub fn try_in_memory<T, E: Into<anyhow::Error>>(
        self,
        need: Need,
        work: impl FnOnce(NonZeroUsize) -> Result<T, E>,
    ) -> Result<Way<T>> {
        self.admit(need.length as u64)?;
        let Some(fitting) = self.side_by_side(need) else { return Ok(Way::InBlocks) };
        match work(fitting).map_err(Into::into) {
            Err(error) if is_out_of_memory(&error) => Ok(Way::InBlocks),
            result => result.map(Way::InMemory),
        }
    }

    /// How many such jobs fit the memory, if any does.
    fn side_by_side(self, need: Need) -> Option<NonZeroUsize> {
        if need.length > MAX_LENGTH {
            return None;
        }
        if need.is_small() {
            return Some(NonZeroUsize::MIN);
        }
        // The input is read at random, and so must stay in memory too.
        let left =
            memory::resident().saturating_sub(need.length as u64).min(memory::allocatable(0));
        let left = left.saturating_sub(FIXED_IN_MEMORY).min(self.limit.unwrap_or(u64::MAX));
        NonZeroUsize::new((left / need.bytes()) as usize)
    }

    /// The most that work in blocks may allocate beside `temporary` bytes of files, which are not made yet.
    pub fn for_blocks(self, length: usize, temporary: usize) -> Result<usize> {
        let (least, temporary) = (least_for(length as u64), temporary as u64);
        // The files are scanned through the page cache, which needs a share.
        let free = memory::resident();
        let resident = (free / 8 * 7).saturating_sub(FIXED).min(self.limit.unwrap_or(u64::MAX));
        ensure!(
            resident >= least,
            OutOfMemory(format!(
                "the work needs at least {}, and the system and the control group leave {}",
                units::size((least + FIXED) / 7 * 8),
                units::size(free)
            ))
        );
        if let Some(ulimit) = memory::ulimit_for(least + FIXED, temporary) {
            bail!(OutOfMemory(format!(
                "the work needs at least {}, and maps {} of temporary files; `{ulimit}` would do",
                units::size(least + FIXED),
                units::size(temporary)
            )));
        }
        let left = resident.min(memory::allocatable(temporary).saturating_sub(FIXED)).max(least);
        if !temporary::is_in_memory(&temporary::directory()) {
            return Ok(left as usize);
        }
        let temporary = temporary + self.spooled;
        ensure!(resident >= least + temporary, OutOfMemory::for_files(temporary));
        Ok((resident - temporary).min(left) as usize)
    }

    /// Reserves the temporary space, and says that the work goes `how`.
    pub fn begin(
        self,
        name: &str,
        how: &str,
        memory: usize,
        temporary: usize,
    ) -> Result<Mapping<MmapMut>> {
        let space = temporary::reserve(temporary)?;
        let directory = temporary::directory();
        message::note(format_args!(
            "{name}: working {how}, in {} of memory and {} of temporary space in {}{}",
            units::size(memory as u64),
            units::size(temporary as u64 + self.spooled),
            directory.display(),
            if temporary::is_in_memory(&directory) {
                ", which counts as memory; set TMPDIR to a disk for longer blocks"
            } else {
                ""
            }
        ));
        progress::expect_a_wait();
        progress::share(0.0);
        Ok(space)
    }
}

/// Why not even the work in blocks fits.
#[derive(Debug)]
struct OutOfMemory(String);

impl OutOfMemory {
    fn for_files(temporary: u64) -> Self {
        Self(format!(
            "the temporary files ({}) count as memory, since {} lies in it; set TMPDIR to a directory on a disk",
            units::size(temporary),
            temporary::directory().display()
        ))
    }
}

impl fmt::Display for OutOfMemory {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "out of memory: {}", self.0)
    }
}

/// Whether the budget, the library or the system has found too little memory.
pub fn is_out_of_memory(error: &anyhow::Error) -> bool {
    error.is::<OutOfMemory>()
        || error.downcast_ref() == Some(&bwt::Error::OutOfMemory)
        || error.downcast_ref() == Some(&index::Error::OutOfMemory)
        || error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::OutOfMemory)
}

fn least_for(length: u64) -> u64 {
    length.div_ceil(LEAST_SHARE).max(LEAST_MEMORY)
}

/// How far a collection may grow while it is read: its table, and its text of some length.
pub struct Allowance {
    budget: Budget,
    most_table: u64,
    most_length: u64,
}

impl Allowance {
    pub fn new(budget: Budget) -> Self {
        let free = memory::resident();
        // In such a directory the text takes memory too, and the work more than as much again.
        let is_in_memory = temporary::is_in_memory(&temporary::directory());
        Self {
            budget,
            most_table: free.min(memory::allocatable(0)).saturating_sub(FIXED).max(SMALL),
            most_length: if is_in_memory { (free / 2).max(SMALL) } else { u64::MAX },
        }
    }

    pub fn covers(&self, table: u64, length: u64) -> bool {
        table <= self.most_table
            && length <= self.most_length
            && self.is_within_limit(table, length)
    }

    fn is_within_limit(&self, table: u64, length: u64) -> bool {
        self.budget.limit.is_none_or(|limit| limit >= least_for(length) + counted_of(table))
    }

    /// Says what would do.
    pub fn refusal(&self, records: usize, table: u64, length: u64) -> anyhow::Error {
        if length > self.most_length {
            return anyhow!(OutOfMemory::for_files(length));
        }
        if let (..=SMALL, Err(refusal)) = (table, self.budget.admit(length)) {
            return refusal;
        }
        let wanted = table + least_for(length);
        let remedy = if !self.is_within_limit(table, length) {
            format!("--memory {}MiB would do", wanted.div_ceil(1 << 20))
        } else if let Some(ulimit) = memory::ulimit_for(wanted + FIXED_FOR_RECORDS, 0) {
            format!("`{ulimit}` would do")
        } else {
            format!("the system and the control group leave {}", units::size(memory::resident()))
        };
        anyhow!(OutOfMemory(format!(
            "the table of {} needs {}, and the work {} more; {remedy}",
            units::counted(records, "record"),
            units::size(table),
            units::size(least_for(length))
        )))
    }
}

/// A small table is part of what the program needs beside `--memory`.
fn counted_of(table: u64) -> u64 {
    if table <= SMALL { 0 } else { table }
}
