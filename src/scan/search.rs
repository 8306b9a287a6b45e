//! Finding the next cut.

use std::ops::Range;

use fearless_simd::{Simd, dispatch};

use super::alive::Alive;
use super::duel::{Duel, Text};
use super::filter::Filter;
use super::kernel::{SHORT_DUEL, STEP};
use super::{near, order};
use crate::Run;
use crate::cut::{Cut, Standing};

/// Up to here after a cut the filter starts deep: another cut may come before it has learnt.
const MIDDLE: usize = 4096;

/// A position that has not lost its duel.
#[derive(Clone, Copy, Debug)]
struct Challenger {
    position: usize,
    common: usize,
}

impl Text<'_> {
    /// The run of factors that begins at `start`.
    #[inline(always)]
    pub fn run<const ALTERNATING: bool>(&self, start: usize) -> Run {
        let cut = self.next_cut::<ALTERNATING>(start);
        if ALTERNATING && cut.period % 4 == 2 && self.is_square(start, cut.period / 2) {
            cut.run_of_halves(start)
        } else {
            cut.run(order::<ALTERNATING>(), start)
        }
    }

    /// How the rotation at `start` stands against the later ones.
    #[inline(always)]
    pub fn standing<const ALTERNATING: bool>(&self, start: usize) -> Standing {
        match self.next_cut::<ALTERNATING>(start) {
            cut if start + cut.period == self.bytes.len() => {
                Standing::Least { root_length: self.bytes.len() }
            }
            tie if tie.common == self.bytes.len() => Standing::Least { root_length: tie.period },
            cut => Standing::Beaten(cut),
        }
    }

    #[inline(always)]
    fn is_square(&self, start: usize, half: usize) -> bool {
        let (left, right) = self.bytes[start..][..2 * half].split_at(half);
        left[0] == right[0] && self.mismatch(left, right).is_none()
    }

    /// The first position after `start` that is not above it, or else the end of the text.
    #[inline(always)]
    fn next_cut<const ALTERNATING: bool>(&self, start: usize) -> Cut {
        let mut alive = Alive::<ALTERNATING>::from(start + 1);
        if let Some(near) = self.bytes[start..].first_chunk()
            && let Some(cut) = near::next_cut::<ALTERNATING>(near, start, &mut alive)
        {
            return cut;
        }
        let Challenger { position, common } = self.search_blocks(start, alive);
        Cut { period: position - start, common }
    }

    /// Searches block by block, on several threads if there are any. A duel in a block is cut short
    /// at the block length and finished here, or on periodic text every block would run to the end.
    #[inline(never)]
    fn search_blocks<const ALTERNATING: bool>(
        &self,
        start: usize,
        mut alive: Alive<ALTERNATING>,
    ) -> Challenger {
        let length = self.bytes.len();
        // No loser at an odd distance from the start has had more in common with it than this.
        let mut longest_odd = self.workers.block_length.max(SHORT_DUEL);
        for (end, depth) in [(length.min(start + MIDDLE), 8), (length, 2)] {
            let search = |alive, block| dispatch!(self.level.0, simd => self.search_block(simd, start, alive, block, depth));
            while let Some(found) =
                self.workers.find_first(alive.first()..end, |block| search(alive, block))
            {
                if found.common < self.workers.block_length {
                    return found;
                }
                let position = found.position;
                let Duel { common, ordering } =
                    self.long_duel::<ALTERNATING>(start, position, found.common, usize::MAX);
                if ordering.is_le() {
                    return Challenger { position, common };
                }
                alive.rule_out_loser(position, common);
                // The match is a copy of the start, so positions of the other parity in it lose
                // as their originals did, if those lost before the match ends.
                let mut copied_losers = common.saturating_sub(longest_odd);
                if (position - start) % 2 == 1 {
                    copied_losers = copied_losers.min(position - start);
                    longest_odd = longest_odd.max(common);
                }
                alive.rule_out_before(position + copied_losers);
            }
            alive.rule_out_before(end);
        }
        Challenger { position: length, common: 0 }
    }

    /// The vector loop. It may assume that no position before `block` beats `start`: if one does,
    /// its result is not used.
    #[inline(always)]
    fn search_block<S: Simd, const ALTERNATING: bool>(
        &self,
        simd: S,
        start: usize,
        mut alive: Alive<ALTERNATING>,
        block: Range<usize>,
        depth: usize,
    ) -> Option<Challenger> {
        alive.rule_out_before(block.start);
        let step_of = |position: usize| position / 64 * 64;
        let mut base = step_of(alive.first());
        if let Some(prefix) = self.bytes[start..].first_chunk() {
            let mut filter = Filter::new(order::<ALTERNATING>(), prefix, depth, base);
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
                            return Some(Challenger { position, common });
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

    /// The last positions of the text, which the vector loop cannot read.
    #[inline(always)]
    fn search_tail<const ALTERNATING: bool>(
        &self,
        start: usize,
        mut alive: Alive<ALTERNATING>,
        end: usize,
    ) -> Option<Challenger> {
        for position in alive.first()..end {
            if self.bytes[position] <= self.bytes[start] && alive.contains(position) {
                let Duel { common, ordering } =
                    self.long_duel::<ALTERNATING>(start, position, 0, self.workers.block_length);
                if ordering.is_le() {
                    return Some(Challenger { position, common });
                }
                alive.rule_out_loser(position, common);
            }
        }
        None
    }
}
