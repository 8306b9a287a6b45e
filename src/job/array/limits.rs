//! Refusing an array that is too long or does not fit the memory, before the work begins.
//!
//! Arrays are always computed in memory, so the transforms' `Budget` does not apply.

use std::cell::LazyCell;

use anyhow::{Context, Result, bail, ensure};
use galois_words::bwt::{self, Collection};
use galois_words::{array, cost};

use crate::input::Input;
use crate::job::shared::budget::{OVERHEAD_IN_MEMORY, OutOfMemory, SMALL, too_little_is_free};
use crate::system::memory;
use crate::terminal::{progress, units};

/// The bytes that a `Collection` takes for each word, to store where the word ends.
const BYTES_PER_WORD: u64 = 4;
/// The bytes by which a collection grows between two checks of the memory.
const CHECK_INTERVAL: u64 = 1 << 12;
/// From this length on, an array may take long enough for a progress line.
const LONG: usize = 1 << 19;

/// The longest input that an algorithm takes, and the memory that the algorithm needs.
#[derive(Clone, Copy)]
pub struct Limits {
    max_length: usize,
    bytes_per_symbol: f64,
}

impl Limits {
    pub fn of_factor_array(bytes_per_symbol: f64) -> Self {
        Self { max_length: array::MAX_LENGTH, bytes_per_symbol }
    }

    pub fn of_sort(bytes_per_symbol: f64) -> Self {
        Self { max_length: bwt::MAX_LENGTH, bytes_per_symbol }
    }

    /// Refuses an input of `length` symbols that exceeds the limits, or else begins the `phase` on the
    /// progress line.
    pub fn admit(self, phase: &'static str, length: usize) -> Result<()> {
        self.ensure_length(length)?;
        self.ensure_room(length, 0)?;
        if length >= LONG {
            progress::phase(phase);
            progress::expect_a_wait();
        }
        Ok(())
    }

    fn memory(self, length: usize) -> u64 {
        (length as f64 * self.bytes_per_symbol) as u64
    }

    fn ensure_length(self, length: usize) -> Result<()> {
        let most = self.max_length;
        ensure!(
            length <= most,
            "longer than {most} symbols, the most that this array takes; use a shorter input. At that length the array needs {} of memory",
            units::size(self.memory(most))
        );
        Ok(())
    }

    /// Fails unless the work on `length` symbols fits the free memory and `ulimit`. `copy` is the size
    /// in bytes of a copy of the input that has yet to be made, or 0.
    fn ensure_room(self, length: usize, copy: u64) -> Result<()> {
        if self.memory(length) < SMALL {
            return Ok(());
        }
        let allocated = self.memory(length) + OVERHEAD_IN_MEMORY;
        let (needed, free) = (allocated + copy.max(length as u64), memory::available());
        ensure!(
            free >= needed,
            OutOfMemory(format!(
                "the work needs {} with its input; {}",
                units::size(needed),
                too_little_is_free(free)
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

/// Copies all words into memory, unless their sorted rotations would not fit beside them.
///
/// `SpooledWords::gather` would put the words into a temporary file. That gains nothing here, because
/// the sort needs them in memory.
pub fn gather(input: &Input) -> Result<Collection> {
    let limits = Limits::of_sort(cost::EXTENDED_ROTATIONS);
    let free = LazyCell::new(|| memory::available().min(memory::allocatable(0)));
    let (mut length, mut copy, mut next_check) = (0, 0, 0);
    // Once the words no longer fit, they are only counted, so that the refusal can name their memory.
    let mut kept = Some(Collection::default());
    input.for_each_word(|origin, word| {
        let word = word.map_err(|error| error.context(origin.name().to_owned()))?.symbols.bytes();
        length += word.len();
        copy += word.len() as u64 + BYTES_PER_WORD;
        if copy >= next_check {
            next_check = copy + CHECK_INTERVAL;
            limits.ensure_length(length).with_context(|| input.name())?;
            let needed = limits.memory(length);
            kept.take_if(|_| needed >= SMALL && needed + OVERHEAD_IN_MEMORY + copy > *free);
        }
        kept.take_if(|words| words.push(word).is_err());
        Ok(())
    })?;
    progress::stop_counting_bytes();
    if kept.is_none() {
        let fits = limits.ensure_length(length).and_then(|()| limits.ensure_room(length, copy));
        fits.with_context(|| input.name())?;
    }
    kept.ok_or(bwt::Error::OutOfMemory).with_context(|| input.name())
}
