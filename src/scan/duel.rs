//! Comparing one position with the start.

use std::cmp::Ordering;

use fearless_simd::{Simd, dispatch};

use super::parallel::Workers;
use super::{Scanner, VectorLevel, kernel, order};

/// What follows the last byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// `$`, below every byte: positions stand for suffixes.
    Terminated,
    /// The first byte: positions stand for rotations.
    Cyclic,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Text<'a> {
    pub bytes: &'a [u8],
    pub ending: Ending,
    pub level: VectorLevel,
    pub workers: Workers,
}

/// How a position compares with the start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Duel {
    pub common: usize,
    /// `Equal` if the two agree as far as they were compared.
    pub ordering: Ordering,
}

impl<'a> Text<'a> {
    pub fn new(scanner: Scanner, bytes: &'a [u8], ending: Ending) -> Self {
        Self {
            bytes,
            ending,
            level: scanner.level,
            workers: scanner.workers.for_length(bytes.len()),
        }
    }

    /// Compares `position` with `start`, which is before it, for about a block's length at most.
    #[inline(always)]
    pub fn duel<S: Simd, const ALTERNATING: bool>(
        &self,
        simd: S,
        start: usize,
        position: usize,
    ) -> Duel {
        // Most duels end too soon to pay for a call.
        if let Some(challenger) = self.bytes[position..].first_chunk()
            && let Some(holder) = self.bytes[start..].first_chunk()
            && let Some(common) = kernel::early_mismatch(simd, holder, challenger)
        {
            let symbols = challenger[common].cmp(&holder[common]);
            return Duel { common, ordering: order::<ALTERNATING>().at(common, symbols) };
        }
        self.long_duel::<ALTERNATING>(start, position, 0, self.workers.block_length)
    }

    /// Carries on a duel after `common` equal bytes, across the end of the text if need be.
    #[inline(never)]
    pub fn long_duel<const ALTERNATING: bool>(
        &self,
        start: usize,
        position: usize,
        mut common: usize,
        limit: usize,
    ) -> Duel {
        let length = self.bytes.len();
        let from =
            |index: usize| &self.bytes[if index < length { index } else { index - length }..];
        let symbols = loop {
            if self.ending == Ending::Terminated && position + common == length {
                break Ordering::Less;
            }
            let (holder, challenger) = (from(start + common), from(position + common));
            let span =
                limit.min(length).saturating_sub(common).min(holder.len()).min(challenger.len());
            if span == 0 {
                break Ordering::Equal;
            }
            match self.mismatch(&holder[..span], &challenger[..span]) {
                Some(offset) => {
                    common += offset;
                    break challenger[offset].cmp(&holder[offset]);
                }
                None => common += span,
            }
        };
        Duel { common, ordering: order::<ALTERNATING>().at(common, symbols) }
    }

    /// The first offset at which two slices of one length differ.
    #[inline(always)]
    pub fn mismatch(&self, left: &[u8], right: &[u8]) -> Option<usize> {
        self.workers.find_first(0..left.len(), |block| {
            let (left, right) = (&left[block.clone()], &right[block.clone()]);
            let offset = dispatch!(self.level.0, simd => kernel::mismatch(simd, left, right))?;
            Some(block.start + offset)
        })
    }
}
