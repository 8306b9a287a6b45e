//! A thread pool for the program's independent jobs: batches of search patterns, and blocks of gzip output.
//! Each job returns a result, which the caller collects in its own order, so output does not depend on the
//! number of threads.
//!
//! The library's threads return when all their jobs are done. With this pool, the caller can write out early
//! results while it starts further jobs.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};

/// Half of Rust's default, because stacks count towards `ulimit`.
const STACK_SIZE: usize = 1 << 20;

/// Applies `work` to each piece in parallel, and returns the results in the order of the pieces.
pub fn map<P: Send, R: Send>(
    threads: NonZeroUsize,
    pieces: impl Iterator<Item = P>,
    work: impl Fn(P) -> R + Sync,
) -> Vec<R> {
    let work = &work;
    if threads.get() == 1 {
        return pieces.map(work).collect();
    }
    with_pool(&|| threads, |pool| {
        let results: Vec<_> = pieces.map(|piece| pool.start(move || work(piece))).collect();
        results.into_iter().map(|result| pool.wait_for(result)).collect()
    })
}

/// Calls `user` with a pool of up to `threads()` threads, counting the calling thread. The others end
/// before this function returns, so they cannot disturb a later timing. `threads` is called lazily, and
/// a single job does not need it.
pub fn with_pool<'env, T>(
    threads: &'env dyn Fn() -> NonZeroUsize,
    user: impl FnOnce(&mut Pool<'_, 'env>) -> T,
) -> T {
    let threads = LazyCell::new(threads);
    thread::scope(|scope| user(&mut Pool { scope, queue: Arc::default(), threads, started: 1 }))
}

/// A first-in, first-out queue of jobs. A thread is added only when jobs are waiting.
pub struct Pool<'scope, 'env> {
    scope: &'scope Scope<'scope, 'env>,
    queue: Arc<Queue<'env>>,
    threads: LazyCell<NonZeroUsize, &'env dyn Fn() -> NonZeroUsize>,
    started: usize,
}

/// The result of a job, which may not be done yet.
pub struct Pending<R>(Receiver<R>);

type Job<'env> = Box<dyn FnOnce() + Send + 'env>;

#[derive(Default)]
struct Queue<'env> {
    state: Mutex<State<'env>>,
    has_changed: Condvar,
}

#[derive(Default)]
struct State<'env> {
    jobs: VecDeque<Job<'env>>,
    is_closed: bool,
}

impl<'env> Pool<'_, 'env> {
    pub fn threads(&self) -> usize {
        self.threads.get()
    }

    /// Queues `job`. [`Self::wait_for`] gets its result.
    pub fn start<R: Send + 'env>(&mut self, job: impl FnOnce() -> R + Send + 'env) -> Pending<R> {
        let (sender, receiver) = mpsc::sync_channel(1);
        let mut state = lock(&self.queue.state);
        // Sending fails if the caller has met an error and dropped the receiver, which does no harm.
        state.jobs.push_back(Box::new(move || drop(sender.send(job()))));
        let is_behind = state.jobs.len() > 1;
        drop(state);
        self.queue.has_changed.notify_one();
        if is_behind && self.started < self.threads() {
            self.started += 1;
            let (builder, queue) =
                (thread::Builder::new().stack_size(STACK_SIZE), self.queue.clone());
            // If the thread cannot start, the others do its share.
            let _ = builder.spawn_scoped(self.scope, move || queue.serve());
        }
        Pending(receiver)
    }

    /// Returns the result of a job. While waiting for it, the calling thread runs queued jobs.
    pub fn wait_for<R>(&self, Pending(receiver): Pending<R>) -> R {
        loop {
            if let Ok(result) = receiver.try_recv() {
                return result;
            }
            let Some(job) = lock(&self.queue.state).jobs.pop_front() else {
                return receiver.recv().expect("a job does not panic");
            };
            job();
        }
    }
}

impl Drop for Pool<'_, '_> {
    fn drop(&mut self) {
        *lock(&self.queue.state) = State { jobs: VecDeque::new(), is_closed: true };
        self.queue.has_changed.notify_all();
    }
}

impl Queue<'_> {
    fn serve(&self) {
        let next_job = || {
            let is_idle = |state: &mut State| state.jobs.is_empty() && !state.is_closed;
            let state = self.has_changed.wait_while(lock(&self.state), is_idle);
            state.unwrap_or_else(PoisonError::into_inner).jobs.pop_front()
        };
        std::iter::from_fn(next_job).for_each(|job| job());
    }
}

/// Locks without a check for poison: the thread scope passes any panic on.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[test]
fn results_keep_their_order_where_a_later_piece_ends_first() {
    // The first piece waits until the last has begun, and so until all between are done.
    let meeting = std::sync::Barrier::new(2);
    let work = |piece: usize| {
        if piece == 0 || piece == 9 {
            meeting.wait();
        }
        piece * piece
    };
    assert_eq!(map(2.try_into().unwrap(), 0..10, work), [0, 1, 4, 9, 16, 25, 36, 49, 64, 81]);
}
