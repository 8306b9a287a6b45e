//! Starts the library's threads, and shares a list of jobs among them.
//!
//! [`for_each`] is for work in which every job must be done, such as the parts of a factor array or of
//! a BWT in external memory. A search that stops at its first result uses `scan/parallel.rs`. The
//! program has a pool of its own, for jobs that arrive while it reads and whose results must stay in
//! order.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

/// Small, because stacks count towards a limit on the data segment.
const STACK_SIZE: usize = 256 << 10;

/// Starts a thread if the system allows it. Callers take their work from a shared queue, so a thread
/// that cannot start leaves its share to the others.
pub(crate) fn try_spawn<'a>(scope: &'a thread::Scope<'a, '_>, work: impl FnOnce() + Send + 'a) {
    let _ = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
}

/// Calls `work` on each of the `jobs`, on up to `threads` threads, including the calling one.
pub(crate) fn for_each<J>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J) + Sync,
) {
    if threads <= 1 {
        return jobs.for_each(work);
    }
    let jobs = Mutex::new(jobs);
    let work_on_all = || std::iter::from_fn(|| lock(&jobs).next()).for_each(&work);
    thread::scope(|scope| {
        for _ in 1..threads {
            try_spawn(scope, work_on_all);
        }
        work_on_all();
    });
}

/// Locks without a check for poison: the thread scope passes any panic on.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
