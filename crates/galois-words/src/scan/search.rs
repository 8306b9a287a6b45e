//! The general search for the next cut, however far away it is.
//!
//! This is the loop of `mod.rs`: `filter.rs` drops most positions, each survivor gets a duel
//! (`duel.rs`), and each loser rules out later positions (`alive.rs`). The text is searched in blocks,
//! which need nothing from each other but the start, so threads can share them (`parallel.rs`).
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use std::ops::Range;

use fearless_simd::{Simd, dispatch};

use super::alive::Alive;
use super::duel::{Duel, Text};
use super::filter::Filter;
use super::kernel::{SHORT_DUEL, STEP};
use super::near::Stop;
use super::order;
use crate::Run;
use crate::cut::{Cut, CyclicCut};

/// A position that has not lost its duel.
#[derive(Clone, Copy, Debug)]
struct Unbeaten {
    position: usize,
    common: usize,
}

impl Text<'_> {
    /// The run of factors that begins at `stop.start`.
    #[inline(never)]
    pub fn next_run<const ALTERNATING: bool>(&self, stop: Stop) -> Run {
        let equal = |left: &[u8], right: &[u8]| self.mismatch(left, right).is_none();
        let cut = self.next_cut::<ALTERNATING>(stop);
        cut.run_in(order::<ALTERNATING>(), self.bytes, stop.start, equal)
    }

    /// Finds the first rotation after `stop.start` that is smaller.
    #[inline(never)]
    pub fn cyclic_cut<const ALTERNATING: bool>(&self, stop: Stop) -> CyclicCut {
        match self.next_cut::<ALTERNATING>(stop) {
            cut if stop.start + cut.period == self.bytes.len() => {
                CyclicCut::Absent { root_length: self.bytes.len() }
            }
            tie if tie.common == self.bytes.len() => CyclicCut::Absent { root_length: tie.period },
            cut => CyclicCut::Found(cut),
        }
    }

    /// The first position that is not above the start, or else the end of the text.
    ///
    /// A duel within a block is cut short at the block length, and the earliest such duel is finished
    /// here. Otherwise, on periodic text, the duel of every block would run to the end of the text.
    #[inline(never)]
    fn next_cut<const ALTERNATING: bool>(&self, Stop { start, unseen }: Stop) -> Cut {
        let mut alive = Alive::<ALTERNATING>::from(unseen);
        let length = self.bytes.len();
        // An upper bound on the common prefix of the start with any loser so far at an odd distance
        // from it.
        let mut longest_odd = self.workers.block_length.max(SHORT_DUEL);
        let search = |alive, block| dispatch!(self.level.0, simd => self.search_block(simd, start, alive, block));
        while let Some(Unbeaten { position, common }) =
            self.workers.find_first(alive.first()..length, |block| search(alive, block))
        {
            if common < self.workers.block_length {
                return Cut { period: position - start, common };
            }
            let Duel { common, ordering } =
                self.long_duel::<ALTERNATING>(start, position, common, usize::MAX);
            if ordering.is_le() {
                return Cut { period: position - start, common };
            }
            alive.rule_out_loser(position, common);
            // The loser's match is a copy of the text at the start. So a position of the other parity
            // in the match loses as its original did, if the original lost before the match ends.
            let mut copied_losers = common.saturating_sub(longest_odd);
            if (position - start) % 2 == 1 {
                copied_losers = copied_losers.min(position - start);
                longest_odd = longest_odd.max(common);
            }
            alive.rule_out_before(position + copied_losers);
        }
        Cut { period: length - start, common: 0 }
    }

    /// The first position in `block` that does not lose its duel. The search may assume that no cut
    /// comes before `block`, because otherwise its result is not used.
    #[inline(always)]
    fn search_block<S: Simd, const ALTERNATING: bool>(
        &self,
        simd: S,
        start: usize,
        mut alive: Alive<ALTERNATING>,
        block: Range<usize>,
    ) -> Option<Unbeaten> {
        alive.rule_out_before(block.start);
        let step_of = |position: usize| position / 64 * 64;
        let mut base = step_of(alive.first());
        if let Some(prefix) = self.bytes[start..].first_chunk() {
            let mut filter =
                Filter::new(order::<ALTERNATING>(), prefix, &self.bytes[start..], base);
            while let Some(halves) =
                filter.next_survivors(simd, self.bytes, &mut base, block.end, alive)
            {
                for mut survivors in halves {
                    survivors &= alive.bits(base);
                    while survivors != 0 {
                        let position = base + survivors.trailing_zeros() as usize;
                        let Duel { common, ordering } =
                            self.duel::<S, ALTERNATING>(simd, start, position);
                        if ordering.is_le() {
                            return Some(Unbeaten { position, common });
                        }
                        alive.rule_out_loser(position, common);
                        filter.learn_from_loser(position, common);
                        survivors &= alive.bits(base);
                    }
                    base += STEP / 2;
                }
                base = base.max(step_of(alive.first()));
            }
        }
        alive.rule_out_before(base);
        self.search_tail(start, alive, block.end)
    }

    /// Searches the last positions of the text one by one, where the filter would read beyond the end.
    #[inline(always)]
    fn search_tail<const ALTERNATING: bool>(
        &self,
        start: usize,
        mut alive: Alive<ALTERNATING>,
        end: usize,
    ) -> Option<Unbeaten> {
        for position in alive.first()..end {
            if self.bytes[position] <= self.bytes[start] && alive.contains(position) {
                let Duel { common, ordering } =
                    self.long_duel::<ALTERNATING>(start, position, 0, self.workers.block_length);
                if ordering.is_le() {
                    return Some(Unbeaten { position, common });
                }
                alive.rule_out_loser(position, common);
            }
        }
        None
    }
}
