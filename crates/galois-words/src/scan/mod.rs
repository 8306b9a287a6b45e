//! The fast engine for bytes: one vectorized scanner that checks, factorizes and rotates in both
//! orders.
//!
//! A *cut* is a position whose suffix is smaller than every earlier one. A *duel* compares a position
//! with the latest cut, the `start`, and the position *loses* if its suffix is the greater. The next
//! cut is found like this:
//!
//! ```text
//! for each position after start:
//!     if its first few bytes are above those at start: continue    // 128 positions at a time
//!     if an earlier loser has ruled it out: continue
//!     compare it with start: they have `common` bytes in common    // a duel
//!     if it is smaller: return it
//!     rule out the next `common` positions (alternating order: every second one)
//! ```
//!
//! Ruling out (`alive.rs`) keeps the scan linear, and the filter (`filter.rs`) makes it fast.
//! `near.rs` runs this loop on the first positions after a start, and `search.rs` on the others.
//! `jobs.rs` chooses between them, and is the file to read next. `docs/internals/algorithms.md` has the proofs.

mod alive;
mod borders;
mod dense;
mod duel;
mod filter;
mod jobs;
mod kernel;
mod level;
mod minima;
mod near;
mod parallel;
mod repeat;
mod search;
mod sigma;
#[cfg(test)]
pub(crate) mod tests;

use std::num::NonZeroUsize;

use fearless_simd::dispatch;

pub use level::VectorLevel;

use crate::{Order, Rotation, Run, Verdict};
pub(crate) use kernel::is_scalar;
pub(crate) use minima::key;
pub(crate) use parallel::Workers;

/// Checks, factorizes and rotates byte strings, with the same answers as [`crate::galois`] and
/// [`crate::lyndon`], in linear time and constant extra space. It is also the fast engine of
/// [`crate::array`].
///
/// ```
/// use galois_words::{Order, Verdict, scan::Scanner};
///
/// let scanner = Scanner::new().with_threads(2.try_into().unwrap());
/// assert_eq!(scanner.check(Order::Alternating, b"aba"), Verdict::Holds);
/// assert_eq!(scanner.factorize(Order::Lexicographic, b"aba").count(), 2);
/// assert_eq!(scanner.least_rotation(Order::Alternating, b"aab").offset, 1);
/// assert_eq!(scanner.alphabet_size(b"banana"), 3);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Scanner {
    pub(crate) level: VectorLevel,
    pub(crate) workers: Workers,
}

impl Scanner {
    /// A scanner that uses one thread and the best vector instructions of this CPU.
    pub fn new() -> Self {
        Self { level: VectorLevel::best(), workers: Workers::ONE }
    }

    /// Uses up to `threads` threads on texts of 8 MiB or more, and for a factor array from 1 MiB on.
    /// The answers stay the same.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { workers: Workers { threads: threads.get(), ..self.workers }, ..self }
    }

    /// Uses the given vector instructions. The answers stay the same.
    #[must_use]
    pub fn with_level(self, level: VectorLevel) -> Self {
        Self { level, ..self }
    }

    /// Whether `bytes` is a Galois (or Lyndon) word, and if it is not, the reason. The scan stops at
    /// the first smaller rotation.
    #[inline]
    pub fn check(self, order: Order, bytes: &[u8]) -> Verdict {
        match order {
            Order::Alternating => jobs::check::<true>(&self, bytes),
            Order::Lexicographic => jobs::check::<false>(&self, bytes),
        }
    }

    /// The Galois (or Lyndon) factorization, lazily, as maximal runs of equal factors.
    #[inline]
    pub fn factorize(self, order: Order, bytes: &[u8]) -> impl Iterator<Item = Run> {
        jobs::factorize(self, order, bytes)
    }

    /// The least rotation in `order`.
    #[inline]
    pub fn least_rotation(self, order: Order, bytes: &[u8]) -> Rotation {
        match order {
            Order::Alternating => jobs::least_rotation::<true>(&self, bytes),
            Order::Lexicographic => jobs::least_rotation::<false>(&self, bytes),
        }
    }

    /// The length of the longest common prefix of two slices.
    pub(crate) fn common_prefix(self, left: &[u8], right: &[u8]) -> usize {
        let length = left.len().min(right.len());
        let (left, right) = (&left[..length], &right[..length]);
        dispatch!(self.level.0, simd => kernel::mismatch(simd, left, right)).unwrap_or(length)
    }

    /// σ, the number of distinct byte values. Reads every byte.
    pub fn alphabet_size(self, bytes: &[u8]) -> usize {
        sigma::alphabet_size(self, bytes)
    }
}

impl Default for Scanner {
    fn default() -> Self {
        Self::new()
    }
}

/// The order as a constant, so that each order gets its own compiled loops.
pub(crate) const fn order<const ALTERNATING: bool>() -> Order {
    if ALTERNATING { Order::Alternating } else { Order::Lexicographic }
}
