//! The program's threads, which search for patterns and compress gzip. `rayon` schedules them.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use rayon::{ScopeFifo, ThreadPool, ThreadPoolBuilder, Yield};

use super::memory;

/// Half of Rust's default, because stacks count towards `ulimit`.
const STACK_SIZE: usize = 1 << 20;

/// The one pool of the program. The first call makes it, with up to `wanted` threads. The calling thread is one
/// of them, and works while it waits.
pub fn pool(wanted: NonZeroUsize) -> &'static ThreadPool {
    static POOL: OnceLock<ThreadPool> = OnceLock::new();
    POOL.get_or_init(|| {
        let threads = memory::threads_that_fit(wanted, 0).get();
        let builder = ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
        let builder = builder.spawn_handler(|worker| {
            // If a thread cannot start, the others do its share.
            let _ = thread::Builder::new().stack_size(STACK_SIZE).spawn(|| worker.run());
            Ok(())
        });
        builder.build().expect("the calling thread is in no other pool")
    })
}

/// Jobs that run in the [`pool`], and give their results in the order in which they were started.
pub struct Jobs<'s, 'a, R> {
    pub scope: &'s ScopeFifo<'a>,
    results: VecDeque<Receiver<R>>,
}

impl<'s, 'a, R: Send + 'a> Jobs<'s, 'a, R> {
    pub fn new(scope: &'s ScopeFifo<'a>) -> Self {
        Self { scope, results: VecDeque::new() }
    }

    pub fn start(&mut self, job: impl FnOnce() -> R + Send + 'a) {
        let (sender, receiver) = mpsc::sync_channel(1);
        // Sending fails if the caller has met an error and dropped the results, which does no harm.
        self.scope.spawn_fifo(move |_| drop(sender.send(job())));
        self.results.push_back(receiver);
    }

    /// Whether enough jobs are under way that no thread waits while the caller reads or writes.
    pub fn are_enough(&self) -> bool {
        self.results.len() > 2 * rayon::current_num_threads()
    }

    /// Waits for the result of the oldest job, and runs other jobs meanwhile.
    pub fn oldest(&mut self) -> Option<R> {
        let receiver = self.results.pop_front()?;
        loop {
            match receiver.try_recv() {
                Ok(result) => return Some(result),
                Err(_) if rayon::yield_now() == Some(Yield::Executed) => {}
                Err(_) => return receiver.recv().ok(),
            }
        }
    }
}
