//! The one way in which the program runs work side by side.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};

use super::memory;

/// Half the usual, because stacks count towards `ulimit`.
const STACK_SIZE: usize = 1 << 20;
/// The address space that glibc takes for the heap of a thread wherever it is free, and never returns.
const HEAP_ADDRESSES: u64 = 64 << 20;

/// As many of `wanted` threads as leave half of what `ulimit` allows to other work. They allocate so
/// many bytes `each`, and so many more will be `mapped` by then.
pub fn that_fit(wanted: NonZeroUsize, each: usize, mapped: usize) -> NonZeroUsize {
    let fit = |threads: &usize| {
        let heaps = (*threads as u64 - 1) * HEAP_ADDRESSES;
        memory::allocatable(mapped as u64 + 2 * heaps) / 2 >= (threads * (STACK_SIZE + each)) as u64
    };
    let halved = std::iter::successors(Some(wanted.get()), |threads| Some(threads / 2));
    halved
        .take_while(|&threads| threads > 1)
        .find(fit)
        .and_then(NonZeroUsize::new)
        .unwrap_or(NonZeroUsize::MIN)
}

/// What `work` makes of each piece, in their order.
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

/// Lends a pool of so many threads, of which this is one. No other outlives the call, so none runs
/// beside a timed job. Their number is not asked for as long as one job is all there is.
pub fn with_pool<'env, T>(
    threads: &'env dyn Fn() -> NonZeroUsize,
    user: impl FnOnce(&mut Pool<'_, 'env>) -> T,
) -> T {
    let threads = LazyCell::new(threads);
    thread::scope(|scope| user(&mut Pool { scope, queue: Arc::default(), threads, started: 1 }))
}

/// Does jobs in the order in which they were started.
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

    pub fn start<R: Send + 'env>(&mut self, job: impl FnOnce() -> R + Send + 'env) -> Pending<R> {
        let (sender, receiver) = mpsc::sync_channel(1);
        let mut state = lock(&self.queue.state);
        // After an error, nobody waits for the result.
        state.jobs.push_back(Box::new(move || drop(sender.send(job()))));
        let is_behind = state.jobs.len() > 1;
        drop(state);
        self.queue.has_changed.notify_one();
        if is_behind && self.started < self.threads() {
            self.started += 1;
            let (builder, queue) =
                (thread::Builder::new().stack_size(STACK_SIZE), self.queue.clone());
            // A thread that cannot be had leaves its share to the others.
            let _ = builder.spawn_scoped(self.scope, move || queue.serve());
        }
        Pending(receiver)
    }

    /// Does jobs itself until this one is done.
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

/// Without a check for poison: the thread scope passes any panic on.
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
