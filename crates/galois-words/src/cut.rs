//! Derives factorization, detection and rotation from one operation: finding the next cut.
//!
//! From a start, the next *cut* is the first position whose suffix (or rotation) is smaller than the
//! start's. Each engine only finds cuts, and this file turns them into answers.
//!
//! The symbols between a start and its cut are a *piece*. A piece is one factor, except in the
//! alternating order, where the square of an odd-length word is two.

use crate::{Order, Rotation, Run, Verdict};

/// The first position whose suffix (or rotation) is smaller than that at a start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    /// The distance from the start to the cut, which is the length of the piece.
    pub period: usize,
    /// The length of the common prefix of the words at the start and at the cut.
    pub common: usize,
}

impl Cut {
    /// How many equal pieces in a row this cut proves. A common prefix that is as long as the period
    /// holds further cuts, and skipping them keeps every engine linear.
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

    /// The run of factors that this cut proves from `offset` on, if a piece is one factor.
    #[inline(always)]
    pub fn run(self, order: Order, offset: usize) -> Run {
        Run { offset, length: self.period, repeats: self.pieces(order) }
    }

    /// The run of factors that this cut proves from `offset` on, for an engine that does not know
    /// whether the piece is a square. `equal` compares the piece's halves.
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
            // Zero if the halves have odd length and begin with the same byte. The two tests share a
            // branch, because the first alone is unpredictable.
            let misfit = (self.period % 4) as u8 ^ 2 | bytes[offset] ^ bytes[offset + half];
            if misfit == 0
                && (half == 1 || equal(&bytes[offset..][..half], &bytes[offset + half..][..half]))
            {
                return self.run_of_halves(offset);
            }
        }
        self.run(order, offset)
    }

    /// The run of Galois factors that this cut proves, if a piece is the square of an odd-length word.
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
        let run = (offset != length).then(|| run_at(offset))?;
        offset = run.end();
        Some(run)
    })
}

/// The result of searching the rotations after a start for a smaller one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CyclicCut {
    /// The first later rotation that is smaller.
    Found(Cut),
    /// No later rotation is smaller, and the start's rotation comes again after `root_length` symbols.
    Absent { root_length: usize },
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

/// Whether a word of `length` symbols is Galois (or Lyndon). `cyclic_cut` searches from offset 0.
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

/// Follows the cuts from offset 0 to the last one, where the least rotation starts. `cyclic_cut`
/// searches from the start that it is given, and may first advance that start to a later cut.
#[inline(always)]
pub(crate) fn least_rotation(
    order: Order,
    length: usize,
    mut cyclic_cut: impl FnMut(&mut usize) -> CyclicCut,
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
