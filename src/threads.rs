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

/// Locks without a check for poison: the thread scope passes any panic on.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
