//! Comparing one position with the start.

use std::cmp::Ordering;

use fearless_simd::dispatch;

use super::parallel::Workers;
use super::{Scanner, VectorLevel, kernel, order};

/// What follows the last byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// `$`, below every byte: positions stand for suffixes.
    Terminated,
    /// The first byte: positions stand for rotations.
    Cyclic,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Text<'a> {
    pub bytes: &'a [u8],
    pub shape: Shape,
    pub level: VectorLevel,
    pub workers: Workers,
}

/// How `position` compares with the start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Duel {
    pub position: usize,
    pub common: usize,
    /// `Equal` if the two agree as far as they were compared.
    pub ordering: Ordering,
}

/// Bytes compared as integers before a duel is worth a call to the vector kernel.
const SHORT_DUEL: usize = 32;

impl<'a> Text<'a> {
    pub fn new(scanner: Scanner, bytes: &'a [u8], shape: Shape) -> Self {
        Self {
            bytes,
            shape,
            level: scanner.level,
            workers: scanner.workers.for_length(bytes.len()),
        }
    }

    /// Eight bytes as an integer that compares as they do; `None` near the end.
    #[inline(always)]
    pub fn key<const ALTERNATING: bool>(&self, position: usize) -> Option<u64> {
        let bytes = self.bytes.get(position..position + 8)?.try_into().ok()?;
        let reversed_bytes = if ALTERNATING { 0x00ff_00ff_00ff_00ff } else { 0 };
        Some(u64::from_be_bytes(bytes) ^ reversed_bytes)
    }

    /// Compares `position` with `start`, which is before it, and gives up after about `limit` bytes.
    #[inline(always)]
    pub fn duel<const ALTERNATING: bool>(
        &self,
        start: usize,
        position: usize,
        limit: usize,
    ) -> Duel {
        let mut common = 0;
        while common < SHORT_DUEL
            && let Some(challenger) = self.key::<ALTERNATING>(position + common)
            && let Some(holder) = self.key::<ALTERNATING>(start + common)
        {
            if challenger != holder {
                common += (challenger ^ holder).leading_zeros() as usize / 8;
                return Duel { position, common, ordering: challenger.cmp(&holder) };
            }
            common += 8;
        }
        self.resume::<ALTERNATING>(
            start,
            Duel { position, common, ordering: Ordering::Equal },
            limit,
        )
    }

    /// Carries on an undecided duel, across the end of the text if need be.
    #[inline(never)]
    pub fn resume<const ALTERNATING: bool>(&self, start: usize, duel: Duel, limit: usize) -> Duel {
        let Duel { position, mut common, .. } = duel;
        let length = self.bytes.len();
        let from =
            |index: usize| &self.bytes[if index < length { index } else { index - length }..];
        let symbols = loop {
            if self.shape == Shape::Terminated && position + common == length {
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
        Duel { position, common, ordering: order::<ALTERNATING>().at(common, symbols) }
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
