//! The parallel search: finds the first result in a range, and stops there.
//!
//! The range is split into *blocks*, which threads take in order. The earliest block with a result
//! decides, so the answer is the same for any number of threads. The scanner uses this for the next
//! cut, for long duels and for the alphabet size.
//!
//! Unlike `crate::threads::for_each`, which does every job and starts all its threads at once, a search
//! may end in its first block. So it starts on the calling thread, and adds a thread for each block
//! that has no result.

use std::ops::Range;
use std::sync::Mutex;
use std::thread;

use crate::threads::{lock, try_spawn};

/// How a search is shared among threads. Tests choose tiny lengths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Workers {
    pub threads: usize,
    pub block_length: usize,
    /// A shorter text gets only one thread, because starting another costs more than it saves.
    pub parallel_length: usize,
}

impl Workers {
    pub const ONE: Self = Self { threads: 1, block_length: 1 << 20, parallel_length: 8 << 20 };

    /// The workers for a text of `length` bytes.
    pub fn for_length(self, length: usize) -> Self {
        Self { threads: if length < self.parallel_length { 1 } else { self.threads }, ..self }
    }

    /// The result of `search` on the first block of `range` that has one.
    #[inline(always)]
    pub fn find_first<R: Send>(
        self,
        mut range: Range<usize>,
        search: impl Fn(Range<usize>) -> Option<R> + Sync,
    ) -> Option<R> {
        loop {
            if let Some(result) = search(self.take_block(&mut range)?) {
                return Some(result);
            }
            if self.threads > 1 && range.len() > self.block_length {
                return self.find_first_together(range, &search);
            }
        }
    }

    #[inline(always)]
    fn take_block(self, range: &mut Range<usize>) -> Option<Range<usize>> {
        let block = range.start..range.end.min(range.start + self.block_length);
        range.start = block.end;
        (!block.is_empty()).then_some(block)
    }

    /// Adds one thread for each block that the calling thread searches in vain. The work wasted beyond
    /// the result is then at most a multiple of the work before it, however many threads there are.
    #[inline(never)]
    fn find_first_together<R: Send>(
        self,
        remaining: Range<usize>,
        search: &(dyn Fn(Range<usize>) -> Option<R> + Sync),
    ) -> Option<R> {
        // The positions that no thread has taken yet, and each result with the start of its block.
        let (remaining, results) = (Mutex::new(remaining), Mutex::new(Vec::new()));
        let search_next_block = || {
            let Some(block) = self.take_block(&mut lock(&remaining)) else { return false };
            let Some(result) = search(block.clone()) else { return true };
            *lock(&remaining) = 0..0;
            lock(&results).push((block.start, result));
            false
        };
        thread::scope(|scope| {
            for _ in 1..self.threads {
                try_spawn(scope, || while search_next_block() {});
                if !search_next_block() {
                    return;
                }
            }
            while search_next_block() {}
        });
        lock(&results).drain(..).min_by_key(|&(start, _)| start).map(|(_, result)| result)
    }
}
