//! The memory that a transform, an inverse or an index may use, and whether the work fits.
//!
//! Three things limit the memory: `--memory`, the free memory of the system or the control group, and
//! `ulimit`. Work that fits all three is done in memory. Other work uses external memory: it keeps its
//! large arrays in temporary files, and a transform is then built block by block.

use std::num::NonZeroUsize;
use std::{fmt, io};

use anyhow::{Result, bail, ensure};
use galois_words::bwt::{self, Fallback, MAX_LENGTH};
use galois_words::{cost, index};
use memmap2::MmapMut;

use crate::args::MemoryArgs;
use crate::input::Bytes;
use crate::system::mapping::Mapping;
use crate::system::{memory, temporary};
use crate::terminal::{message, progress, units};

/// An allocation below this size is made without a check, because asking the system for its free memory
/// would take longer than the work.
pub const SMALL: u64 = 512 << 10;
/// The bytes that work in external memory needs beside its budget: for tables and buffers of a fixed
/// size, and for the program itself.
pub const OVERHEAD: u64 = 8 << 20;
/// Like [`OVERHEAD`], but for work in memory, which needs fewer tables and buffers.
pub const OVERHEAD_IN_MEMORY: u64 = OVERHEAD / 2;

/// The least memory in which an input of `length` bytes is sorted. With less, the blocks would be so
/// many that the work would not end in any useful time.
pub fn least_memory(length: u64) -> u64 {
    length.div_ceil(32).max(1 << 20)
}

#[derive(Clone, Copy, Default)]
pub struct Budget {
    /// The value of `--memory`, less what a table of records has `taken`.
    limit: Option<u64>,
    taken: u64,
    /// The size of the temporary files that hold the input. They count as memory if they lie on a tmpfs.
    spooled: u64,
}

/// Where a sort, an inverse or an index keeps its arrays.
enum Storage {
    /// There is room for so many `jobs` of this size at a time.
    InMemory {
        jobs: NonZeroUsize,
    },
    ExternalMemory,
}

impl From<MemoryArgs> for Budget {
    fn from(args: MemoryArgs) -> Self {
        Self { limit: args.memory, ..Self::default() }
    }
}

impl Budget {
    /// Runs `work` if it fits the memory. `work` is told how many jobs of its size fit
    /// at a time. `None` tells the caller to use external memory: either the work does not fit, or the memory
    /// ran out during the work.
    pub fn try_in_memory<T, E: Into<anyhow::Error>>(
        self,
        length: usize,
        needed: u64,
        work: impl FnOnce(NonZeroUsize) -> Result<T, E>,
    ) -> Result<Option<T>> {
        match self.choose_storage(length, needed)? {
            Storage::ExternalMemory => Ok(None),
            Storage::InMemory { jobs } => match work(jobs).map_err(Into::into) {
                Err(error) if is_out_of_memory(&error) => Ok(None),
                result => result.map(Some),
            },
        }
    }

    /// Chooses the storage for an input of `length` bytes, on which the work in memory would allocate
    /// `needed` bytes.
    fn choose_storage(self, length: usize, needed: u64) -> Result<Storage> {
        self.ensure_suffices(length as u64)?;
        let jobs = if length > MAX_LENGTH {
            0
        } else if needed < SMALL {
            // Such work is over before a second thread would pay.
            1
        } else {
            (self.free_beside(length as u64) / needed) as usize
        };
        Ok(NonZeroUsize::new(jobs)
            .map_or(Storage::ExternalMemory, |jobs| Storage::InMemory { jobs }))
    }

    /// The sort that an input of `length` bytes would get, if sorting it in memory allocates `needed` bytes.
    pub fn fallback(self, length: usize, needed: u64) -> Fallback {
        match self.choose_storage(length, needed) {
            Ok(Storage::InMemory { .. }) => Fallback::SortInMemory,
            Ok(Storage::ExternalMemory) => Fallback::SortInBlocks,
            Err(_) => Fallback::None,
        }
    }

    /// The bytes that the grammar of an input of `length` bytes may allocate. The input itself is read in
    /// long stretches, and need not stay in memory.
    pub fn for_grammar(self, length: usize) -> usize {
        let is_small = length as u64 * cost::GRAMMAR_PER_RULE < SMALL;
        let free = if is_small { u64::MAX } else { Self::default().free_beside(0) };
        usize::try_from(free.min(self.limit.unwrap_or(u64::MAX))).unwrap_or(usize::MAX)
    }

    /// The error for a grammar that does not fit the `memory` of [`Self::for_grammar`]. It says which limit
    /// to raise. The size of the whole grammar is not known.
    pub fn grammar_refusal(self, memory: usize) -> String {
        let remedy = if self.limit == Some(memory as u64) {
            "run with a larger --memory"
        } else if memory::allocatable(0) < memory::available() {
            "raise `ulimit -d` or `ulimit -v`"
        } else {
            "give the job more memory"
        };
        format!(
            "out of memory: the grammar needs more than {}; {remedy}",
            units::size(memory as u64)
        )
    }

    /// The bytes that work in memory may allocate. Its `input` is read at random, and so must stay in
    /// memory too.
    fn free_beside(self, input: u64) -> u64 {
        let free = memory::available().saturating_sub(input).min(memory::allocatable(0));
        free.saturating_sub(OVERHEAD_IN_MEMORY).min(self.limit.unwrap_or(u64::MAX))
    }

    /// Whether `--memory` allows sorting an input of `length` bytes.
    pub fn suffices(self, length: u64) -> bool {
        self.limit.is_none_or(|limit| limit >= least_memory(length))
    }

    /// Refuses a `--memory` that is too small for an input of `length` bytes.
    pub fn ensure_suffices(self, length: u64) -> Result<()> {
        let least = least_memory(length);
        ensure!(
            self.suffices(length),
            "--memory must be 1 MiB or more, and 1/32 of the input or more; this input needs at least {least} bytes, so run with --memory {}MiB or more (more is much faster)",
            least.div_ceil(1 << 20)
        );
        Ok(())
    }

    /// The budget that remains after a table of records has taken `bytes`. A table of up to [`SMALL`]
    /// bytes takes nothing from the budget, because [`OVERHEAD`] covers it.
    pub fn after_table(self, bytes: u64) -> Self {
        let counted = if bytes <= SMALL { 0 } else { bytes };
        let limit = self.limit.map(|limit| limit.saturating_sub(counted));
        Self { limit, taken: self.taken + counted, ..self }
    }

    /// The end of a refusal: which limit to raise, so that `needed` bytes fit. `ulimit` must also leave room
    /// for the bytes that are allocated `beside` the budget.
    pub fn remedy(self, needed: u64, beside: u64) -> String {
        if self.limit.is_some_and(|limit| limit < needed) {
            format!("run with --memory {}MiB", (self.taken + needed).div_ceil(1 << 20))
        } else if let Some(ulimit) = memory::ulimit_for(needed + beside, 0) {
            format!("run with `{ulimit}`")
        } else {
            too_little_is_free(memory::available())
        }
    }

    /// The budget for work on `texts` that the job itself has put into temporary files.
    pub fn with_spooled<'a>(self, texts: impl IntoIterator<Item = &'a Bytes>) -> Self {
        let in_files = texts.into_iter().filter(|text| matches!(text, Bytes::Mapped(_)));
        Self { spooled: in_files.map(|text| text.len() as u64).sum(), ..self }
    }

    /// The bytes that work in external memory may allocate, for an input of `length` bytes. The work will
    /// also map `temporary` bytes of files, which do not exist yet.
    pub fn for_external_memory(self, length: usize, temporary: usize) -> Result<usize> {
        let (least, temporary) = (least_memory(length as u64), temporary as u64);
        // Leave an eighth of the free memory to the page cache, through which the files are scanned.
        let free = memory::available();
        let resident = (free / 8 * 7).saturating_sub(OVERHEAD).min(self.limit.unwrap_or(u64::MAX));
        ensure!(
            resident >= least,
            OutOfMemory(format!(
                "the work needs at least {}; {}",
                units::size((least + OVERHEAD) / 7 * 8),
                too_little_is_free(free)
            ))
        );
        if let Some(ulimit) = memory::ulimit_for(least + OVERHEAD, temporary) {
            bail!(OutOfMemory(format!(
                "the work needs at least {}, and maps {} of temporary files; run with `{ulimit}`",
                units::size(least + OVERHEAD),
                units::size(temporary)
            )));
        }
        let left = resident.min(memory::allocatable(temporary).saturating_sub(OVERHEAD)).max(least);
        if !temporary::is_in_memory(&temporary::directory()) {
            return Ok(left as usize);
        }
        let temporary = temporary + self.spooled;
        ensure!(resident >= least + temporary, OutOfMemory::for_files(temporary));
        Ok((resident - temporary).min(left) as usize)
    }

    /// Reserves the `temporary` space for work in external memory, and tells the user in a note. `how`
    /// names the work, such as "sorting in 4 blocks".
    pub fn begin_external(
        self,
        name: &str,
        how: &str,
        memory: usize,
        temporary: usize,
    ) -> Result<Mapping<MmapMut>> {
        let space = temporary::reserve(temporary)?;
        let directory = temporary::directory();
        message::note(format_args!(
            "{name}: using external memory: {how}, in {} of memory and {} of temporary space in {}{}",
            units::size(memory as u64),
            units::size(temporary as u64 + self.spooled),
            directory.display(),
            if temporary::is_in_memory(&directory) {
                ", which counts as memory; set TMPDIR to a directory on a disk to leave more memory for the work"
            } else {
                ""
            }
        ));
        progress::expect_a_wait();
        progress::share(0.0);
        Ok(space)
    }
}

/// A refusal of work that does not fit the memory. The string says how much the work needs.
#[derive(Debug)]
pub struct OutOfMemory(pub String);

impl OutOfMemory {
    /// The refusal for `temporary` bytes of files in a directory that lies in memory.
    pub fn for_files(temporary: u64) -> Self {
        Self(format!(
            "the temporary files ({}) count as memory, since {} is a file system in memory; set TMPDIR to a directory on a disk",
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

/// The end of a refusal whose cause is neither `--memory` nor `ulimit`, but the `free` bytes of memory.
pub fn too_little_is_free(free: u64) -> String {
    format!(
        "only {} is free, so use a smaller input, or give the job more memory",
        units::size(free)
    )
}

/// Whether the budget, the library or the system has found too little memory.
pub fn is_out_of_memory(error: &anyhow::Error) -> bool {
    error.is::<OutOfMemory>()
        || error.downcast_ref() == Some(&bwt::Error::OutOfMemory)
        || error.downcast_ref() == Some(&index::Error::OutOfMemory)
        || error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::OutOfMemory)
}
