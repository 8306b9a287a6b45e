//! Starting threads.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

/// Small, because stacks count towards a limit on the data segment.
const STACK_SIZE: usize = 256 << 10;

/// A thread that cannot start leaves its share of the work to the others.
pub(crate) fn try_spawn<'scope>(
    scope: &'scope thread::Scope<'scope, '_>,
    work: impl FnOnce() + Send + 'scope,
) {
    let _ = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
}

/// Does all `jobs` on so many threads, of which this is one.
pub(crate) fn for_each<J>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J) + Sync,
) {
    if threads <= 1 {
        return jobs.for_each(work);
    }
    let jobs = Mutex::new(jobs);
    let next_job = || lock(&jobs).next();
    let work_on_all = || std::iter::from_fn(next_job).for_each(&work);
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
