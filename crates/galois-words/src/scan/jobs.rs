//! The scanner's three jobs: check, least rotation and factorization.
//!
//! Each job follows the cuts of a text. No one search is fast at every distance between cuts, so a job
//! tries them in this order:
//!
//! | search | finds | why it pays |
//! | --- | --- | --- |
//! | `dense.rs` | many cuts in the next 64 positions | their duels overlap in the CPU |
//! | `near.rs` | cuts within a few thousand bytes | it needs no set-up |
//! | `search.rs` | the next cut at any distance | its filter adapts to the text, and it can use threads |
//!
//! A check ends at the first cut, so it begins with `near.rs`.
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use std::ops::Range;

use either::Either::{Left, Right};
use fearless_simd::dispatch;

use super::borders::Borders;
use super::duel::{Ending, Text};
use super::minima::{LOAD, Padded};
use super::near::{self, Stop, Visitor};
use super::{Scanner, dense, order};
use crate::cut::{self, Cut, CyclicCut};
use crate::{Order, Rotation, Run, Verdict, scalar};

/// A shorter word ends before vectors pay for their call, so the scalar algorithms check and factorize
/// it.
const TINY: usize = 24;
/// Up to this length, the least four bytes of a word seldom occur twice, even in DNA. If they occur
/// once, the least rotation starts there.
const SHORT: usize = 512;
/// The most runs that one call of `near.rs` finds. It is small, because each word pays for clearing
/// the batch.
const BATCH: usize = 16;

#[inline(always)]
pub(super) fn check<const ALTERNATING: bool>(scanner: &Scanner, bytes: &[u8]) -> Verdict {
    if bytes.len() < TINY {
        return scalar::check(order::<ALTERNATING>(), bytes);
    }
    cut::verdict(bytes.len(), || {
        let mut first = FirstCut(None);
        let stop = search_near::<ALTERNATING>(scanner, bytes, 0, &mut first);
        let far = || search_far::<ALTERNATING>(scanner, bytes, stop, &mut Borders::default());
        first.0.map_or_else(far, CyclicCut::Found)
    })
}

#[inline(always)]
pub(super) fn least_rotation<const ALTERNATING: bool>(scanner: &Scanner, bytes: &[u8]) -> Rotation {
    // The scalar algorithms read a word twice to rotate it, so vectors pay off at a shorter length
    // here than in `check`.
    if bytes.len() < LOAD {
        return scalar::least_rotation(order::<ALTERNATING>(), bytes);
    }
    let mut first = 0;
    if bytes.len() <= SHORT {
        let word = Padded { bytes, after: Padded { bytes, after: 0 }.load(0) };
        let places = dispatch!(scanner.level.0, simd => word.least_keys::<_, ALTERNATING>(simd));
        first = *places.start();
        if first == *places.end() {
            return Rotation { offset: first, exponent: 1 };
        }
    }
    let mut borders = Borders::default();
    cut::least_rotation(order::<ALTERNATING>(), bytes.len(), |start| {
        *start = first.max(*start);
        while let cuts @ 1.. = dense_cuts::<ALTERNATING>(scanner, &bytes[*start..]) {
            *start += cuts.ilog2() as usize + 1;
        }
        let stop = search_near::<ALTERNATING>(scanner, bytes, *start, &mut LastCut);
        *start = stop.start;
        search_far::<ALTERNATING>(scanner, bytes, stop, &mut borders)
    })
}

/// Continues the search for a smaller rotation from where `near.rs` has stopped.
#[inline(always)]
fn search_far<const ALTERNATING: bool>(
    scanner: &Scanner,
    bytes: &[u8],
    stop: Stop,
    borders: &mut Borders,
) -> CyclicCut {
    let length = bytes.len();
    if stop.unseen == length {
        return CyclicCut::Absent { root_length: length };
    }
    match Text::<ALTERNATING>::new(*scanner, bytes, Ending::Cyclic).next_cut(stop, borders) {
        end if stop.start + end.period == length => CyclicCut::Absent { root_length: length },
        tie if tie.common == length => CyclicCut::Absent { root_length: tie.period },
        cut => CyclicCut::Found(cut),
    }
}

#[inline(always)]
fn dense_cuts<const ALTERNATING: bool>(scanner: &Scanner, rest: &[u8]) -> u64 {
    let Some(window) = rest.first_chunk() else { return 0 };
    dispatch!(scanner.level.0, simd => dense::cuts::<_, ALTERNATING>(simd, window))
}

/// Runs `near.rs`. It is a function of its own so that no caller's variables crowd its registers.
#[inline(never)]
fn search_near<const ALTERNATING: bool>(
    scanner: &Scanner,
    bytes: &[u8],
    start: usize,
    visitor: &mut impl Visitor,
) -> Stop {
    dispatch!(scanner.level.0, simd => near::search::<_, ALTERNATING, _>(simd, bytes, start, visitor))
}

/// The visitor for a check: it keeps the first cut and stops.
struct FirstCut(Option<Cut>);

impl Visitor for FirstCut {
    const IS_FIRST_ONLY: bool = true;

    #[inline(always)]
    fn visit(&mut self, _: Order, _: &[u8], _: usize, cut: Cut) -> Option<usize> {
        self.0 = Some(cut);
        None
    }
}

/// The visitor for a rotation: it only moves the start on, from cut to cut.
struct LastCut;

impl Visitor for LastCut {
    #[inline(always)]
    fn visit(&mut self, order: Order, _: &[u8], start: usize, cut: Cut) -> Option<usize> {
        Some(cut.run(order, start).end())
    }
}

#[inline(always)]
pub(super) fn factorize(scanner: Scanner, order: Order, bytes: &[u8]) -> impl Iterator<Item = Run> {
    if bytes.len() < TINY {
        return Right(scalar::factorize(order, bytes));
    }
    let (batch, borders) = (Batch::default(), Borders::default());
    Left(Runs { scanner, order, bytes, offset: 0, dense_cuts: 0, dense_base: 0, batch, borders })
}

/// The lazy factorization. It finds short runs a batch at a time, so that they share the cost of a
/// call.
struct Runs<'a> {
    scanner: Scanner,
    order: Order,
    bytes: &'a [u8],
    offset: usize,
    /// The next factors from `dense.rs`, as a bit for the last byte of each, counted from
    /// `dense_base`.
    dense_cuts: u64,
    dense_base: usize,
    batch: Batch,
    borders: Borders,
}

impl Runs<'_> {
    #[inline(always)]
    fn next_dense(&mut self) -> Run {
        let (offset, end) =
            (self.offset, self.dense_base + self.dense_cuts.trailing_zeros() as usize + 1);
        (self.offset, self.dense_cuts) = (end, self.dense_cuts & (self.dense_cuts - 1));
        Run { offset, length: end - offset, repeats: 1 }
    }

    /// Searches on from `offset`. Results of `dense.rs` go to `dense_cuts`, and those of `near.rs` to
    /// `batch`. If neither has any, this returns the run that `search.rs` finds.
    #[inline(always)]
    fn refill<const ALTERNATING: bool>(&mut self) -> Option<Run> {
        self.dense_cuts = dense_cuts::<ALTERNATING>(&self.scanner, &self.bytes[self.offset..]);
        if self.dense_cuts != 0 {
            self.dense_base = self.offset;
            return None;
        }
        self.batch.pending = 0..0;
        let stop =
            search_near::<ALTERNATING>(&self.scanner, self.bytes, self.offset, &mut self.batch);
        let text = || Text::<ALTERNATING>::new(self.scanner, self.bytes, Ending::Terminated);
        self.batch.pending.is_empty().then(|| text().next_run(stop, &mut self.borders))
    }
}

impl Iterator for Runs<'_> {
    type Item = Run;

    #[inline(always)]
    fn next(&mut self) -> Option<Run> {
        if self.dense_cuts != 0 {
            return Some(self.next_dense());
        }
        let far = match self.order {
            _ if !self.batch.pending.is_empty() => None,
            _ if self.offset == self.bytes.len() => return None,
            Order::Alternating => self.refill::<true>(),
            Order::Lexicographic => self.refill::<false>(),
        };
        let run = match far {
            Some(run) => run,
            None if self.dense_cuts != 0 => return Some(self.next_dense()),
            None => {
                let (length, repeats) = self.batch.runs[self.batch.pending.next()?];
                Run { offset: self.offset, length: length.into(), repeats: repeats.into() }
            }
        };
        self.offset = run.end();
        Some(run)
    }

    /// Takes dense cuts in a loop of their own, which keeps its state in registers.
    #[inline(always)]
    fn fold<B, F: FnMut(B, Run) -> B>(mut self, mut result: B, mut take: F) -> B {
        while let Some(run) = self.next() {
            result = take(result, run);
            while self.dense_cuts != 0 {
                result = take(result, self.next_dense());
            }
        }
        result
    }
}

/// The visitor for a factorization: it stores the run of each cut until the batch is full.
#[derive(Default)]
struct Batch {
    /// The length and the repeats of each run. Narrow numbers keep the batch small.
    runs: [(u16, u16); BATCH],
    /// The part of `runs` that is stored and not yet handed out.
    pending: Range<usize>,
}

impl Visitor for Batch {
    const ENDING: Ending = Ending::Terminated;

    #[inline(always)]
    fn visit(&mut self, order: Order, bytes: &[u8], start: usize, cut: Cut) -> Option<usize> {
        let slot = self.runs.get_mut(self.pending.end)?;
        let run = cut.run_in(order, bytes, start, <[u8]>::eq);
        *slot = (run.length as u16, run.repeats as u16);
        self.pending.end += 1;
        Some(run.end())
    }
}
