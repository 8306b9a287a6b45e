//! The *duel*: comparing the suffix (or rotation) at a position with that at the start.
//!
//! Throughout `scan/`, the *holder* is the text from the start on, and the *challenger* the text from
//! the position on. Most duels end within a few bytes, so their beginning is inlined into the search
//! loop. A long duel compares contiguous slices, and handles the end of the text only between two
//! slices, so that no inner loop tests for `$` or wraps around.

use std::cmp::Ordering;

use fearless_simd::{Simd, dispatch};

use super::parallel::Workers;
use super::{Scanner, VectorLevel, kernel, order};

/// What follows the last byte of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// `$`, below every byte: positions stand for suffixes.
    Terminated,
    /// The first byte: positions stand for rotations.
    Cyclic,
}

/// The bytes to search in one order, with the vector level and the threads to use. `search.rs` has its
/// other methods.
#[derive(Clone, Copy, Debug)]
pub(super) struct Text<'a, const ALTERNATING: bool> {
    pub bytes: &'a [u8],
    pub ending: Ending,
    pub level: VectorLevel,
    pub workers: Workers,
}

/// How a position compares with the start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Duel {
    /// The length of the common prefix, as far as it was compared.
    pub common: usize,
    /// The position against the start. `Equal` means that they agree as far as they were compared.
    pub ordering: Ordering,
}

impl<'a, const ALTERNATING: bool> Text<'a, ALTERNATING> {
    pub fn new(scanner: Scanner, bytes: &'a [u8], ending: Ending) -> Self {
        let workers = scanner.workers.for_length(bytes.len());
        Self { bytes, ending, level: scanner.level, workers }
    }

    /// Compares `position` with the earlier `start`. The duel ends as a tie after about one block (see
    /// `parallel.rs`).
    #[inline(always)]
    pub fn duel<S: Simd>(&self, simd: S, start: usize, position: usize) -> Duel {
        // Most duels end too soon to pay for a call.
        if let Some(challenger) = self.bytes[position..].first_chunk()
            && let Some(holder) = self.bytes[start..].first_chunk()
            && let Some(common) = kernel::early_mismatch(simd, holder, challenger)
        {
            let symbols = challenger[common].cmp(&holder[common]);
            return Duel { common, ordering: order::<ALTERNATING>().at(common, symbols) };
        }
        self.long_duel(start, position, 0, self.workers.block_length)
    }

    /// Continues a duel after `common` equal bytes, across the end of the text if need be. It ends as
    /// a tie after `most` equal bytes, or after a full turn of a cyclic text.
    #[inline(never)]
    pub fn long_duel(&self, start: usize, position: usize, mut common: usize, most: usize) -> Duel {
        let (length, most) = (self.bytes.len(), most.min(self.bytes.len()));
        let from =
            |index: usize| &self.bytes[if index < length { index } else { index - length }..];
        let symbols = loop {
            if self.ending == Ending::Terminated && position + common == length {
                break Ordering::Less;
            }
            let (holder, challenger) = (from(start + common), from(position + common));
            let span = most.saturating_sub(common).min(holder.len()).min(challenger.len());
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

    /// The first offset at which two slices of equal length differ. Long slices are shared among
    /// threads.
    #[inline(always)]
    pub fn mismatch(&self, left: &[u8], right: &[u8]) -> Option<usize> {
        self.workers.find_first(0..left.len(), |block| {
            let (left, right) = (&left[block.clone()], &right[block.clone()]);
            let offset = dispatch!(self.level.0, simd => kernel::mismatch(simd, left, right))?;
            Some(block.start + offset)
        })
    }
}
