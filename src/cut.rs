//! From cuts to answers.
//!
//! Each engine does one thing: from a start, it finds the first position whose suffix (or rotation)
//! is smaller than the start's. Factorization, detection and rotation follow from that alone.

use crate::{Order, Rotation, Run, Verdict};

/// The first position that beats a start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    /// Its distance from the start.
    pub period: usize,
    /// How many symbols it has in common with the start.
    pub common: usize,
}

impl Cut {
    /// How many pieces of length `period` this cut settles: the repetition that it ends holds
    /// further cuts, and skipping them keeps every engine linear.
    #[inline(always)]
    fn pieces(self, order: Order) -> usize {
        if self.common < self.period {
            return 1;
        }
        let copies = self.common / self.period;
        if order == Order::Alternating && self.period % 2 == 1 {
            // An odd shift reverses the deciding comparison, so further cuts come in double steps.
            1 + copies / 2 * 2
        } else {
            1 + copies
        }
    }

    /// The factors that this cut settles, if a piece is one factor.
    #[inline(always)]
    pub fn run(self, order: Order, offset: usize) -> Run {
        Run { offset, length: self.period, repeats: self.pieces(order) }
    }

    /// The factors that this cut settles in `bytes`, for an engine that has not seen whether a piece
    /// is a square.
    #[inline(always)]
    pub fn run_in(
        self,
        order: Order,
        bytes: &[u8],
        offset: usize,
        equal: impl Fn(&[u8], &[u8]) -> bool,
    ) -> Run {
        if order == Order::Alternating {
            let half = self.period / 2;
            // One branch for both tests: the first alone is a coin toss.
            let misfit = (self.period % 4) as u8 ^ 2 | bytes[offset] ^ bytes[offset + half];
            if misfit == 0
                && (half == 1 || equal(&bytes[offset..][..half], &bytes[offset + half..][..half]))
            {
                return self.run_of_halves(offset);
            }
        }
        self.run(order, offset)
    }

    /// The Galois factors that this cut settles, if a piece is the square of an odd-length word.
    #[inline(always)]
    pub fn run_of_halves(self, offset: usize) -> Run {
        Run { offset, length: self.period / 2, repeats: 2 * self.pieces(Order::Alternating) }
    }
}

/// The runs of a word of `length` symbols, given the run that starts at an offset.
#[inline(always)]
pub(crate) fn runs(length: usize, run_at: impl Fn(usize) -> Run) -> impl Iterator<Item = Run> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        if offset == length {
            return None;
        }
        let run = run_at(offset);
        offset = run.end();
        Some(run)
    })
}

/// How one rotation stands against those that follow it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CyclicCut {
    Found(Cut),
    /// None is smaller, and the next equal one is `root_length` further on.
    Absent {
        root_length: usize,
    },
}

/// The symbol at `index` in two copies of `word`, without a division.
#[inline(always)]
pub(crate) fn cyclic<T>(word: &[T], index: usize) -> &T {
    word.get(index).unwrap_or_else(|| &word[index - word.len()])
}

/// How many symbols in a row, from `offset` on, are above the first one. No cut falls on them.
#[inline(always)]
pub(crate) fn count_above_first<T: Ord>(word: &[T], offset: usize) -> usize {
    word.get(offset..).unwrap_or_default().iter().take_while(|&symbol| *symbol > word[0]).count()
}

#[inline(always)]
pub(crate) fn verdict(length: usize, cyclic_cut: impl FnOnce() -> CyclicCut) -> Verdict {
    if length == 0 {
        return Verdict::Empty;
    }
    match cyclic_cut() {
        CyclicCut::Found(cut) => Verdict::SmallerRotation { offset: cut.period },
        CyclicCut::Absent { root_length } if root_length < length => Verdict::Power { root_length },
        CyclicCut::Absent { .. } => Verdict::Holds,
    }
}

/// `cyclic_cut` may first move the start on, from cut to cut.
#[inline(always)]
pub(crate) fn least_rotation(
    order: Order,
    length: usize,
    cyclic_cut: impl Fn(&mut usize) -> CyclicCut,
) -> Rotation {
    if length == 0 {
        return Rotation { offset: 0, exponent: 0 };
    }
    let mut offset = 0;
    loop {
        match cyclic_cut(&mut offset) {
            // Each cut is below all earlier rotations, so only later ones can beat it.
            CyclicCut::Found(cut) => offset = cut.run(order, offset).end(),
            CyclicCut::Absent { root_length } => {
                let exponent = if root_length == length { 1 } else { length / root_length };
                return Rotation { offset, exponent };
            }
        }
    }
}
