//! The one way in which the program runs work side by side.

use std::num::NonZeroUsize;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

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

/// What `work` makes of each piece, in their order. This thread works too, and no other outlives the
/// call, so none runs beside a timed job.
pub fn map<P, R: Send>(
    threads: NonZeroUsize,
    pieces: impl ExactSizeIterator<Item = P> + Send,
    work: impl Fn(P) -> R + Sync,
) -> Vec<R> {
    let threads = threads.get().min(pieces.len());
    let results = Mutex::new(Vec::with_capacity(pieces.len()));
    let pieces = Mutex::new(pieces.enumerate());
    let next_piece = || lock(&pieces).next();
    let work_on_all = || {
        while let Some((number, piece)) = next_piece() {
            let result = work(piece);
            lock(&results).push((number, result));
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // A thread that cannot be had leaves its share to the others.
            let _ = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work_on_all);
        }
        work_on_all();
    });
    let mut results = lock(&results);
    results.sort_unstable_by_key(|&(number, _)| number);
    results.drain(..).map(|(_, result)| result).collect()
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
