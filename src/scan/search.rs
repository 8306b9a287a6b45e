//! Finding the next cut.

use std::ops::Range;

use fearless_simd::{Simd, dispatch};

use super::alive::Alive;
use super::duel::{Duel, Text};
use super::filter::Filter;
use super::kernel::{self, STEP};
use super::order;
use crate::Run;
use crate::cut::{Cut, Standing};

/// Positions tried one by one after a cut. Where cuts are dense, the vector loop never starts.
const NEAR: usize = 64;

impl Text<'_> {
    /// The run of factors that begins at `start`.
    #[inline(always)]
    pub fn run<const ALTERNATING: bool>(&self, start: usize) -> Run {
        let cut = match self.first_unbeaten::<ALTERNATING>(start) {
            Some(duel) => Cut { period: duel.position - start, common: duel.common },
            None => Cut { period: self.bytes.len() - start, common: 0 },
        };
        if ALTERNATING && cut.period % 4 == 2 && self.is_square(start, cut.period / 2) {
            cut.run_of_halves(start)
        } else {
            cut.run(order::<ALTERNATING>(), start)
        }
    }

    /// How the rotation at `start` stands against the later ones.
    #[inline(always)]
    pub fn standing<const ALTERNATING: bool>(&self, start: usize) -> Standing {
        match self.first_unbeaten::<ALTERNATING>(start) {
            Some(Duel { position, common, ordering }) if ordering.is_lt() => {
                Standing::Beaten(Cut { period: position - start, common })
            }
            Some(tie) => Standing::Least { root_length: tie.position - start },
            None => Standing::Least { root_length: self.bytes.len() },
        }
    }

    #[inline(always)]
    fn is_square(&self, start: usize, half: usize) -> bool {
        self.bytes[start] == self.bytes[start + half]
            && self.duel::<true>(start, start + half, half).common >= half
    }

    /// The first position after `start` that is not above it.
    #[inline(always)]
    fn first_unbeaten<const ALTERNATING: bool>(&self, start: usize) -> Option<Duel> {
        let mut alive = Alive::<ALTERNATING>::from(start + 1);
        let near = start + 1..self.bytes.len().min(start + NEAR);
        self.try_each(start, &mut alive, near.clone(), usize::MAX).or_else(|| {
            alive.rule_out_before(near.end);
            self.search_blocks(start, alive)
        })
    }

    /// Searches block by block, on several threads if there are any. A duel in a block is cut short
    /// at the block length and finished here, or on periodic text every block would run to the end.
    #[inline(never)]
    fn search_blocks<const ALTERNATING: bool>(
        &self,
        start: usize,
        mut alive: Alive<ALTERNATING>,
    ) -> Option<Duel> {
        loop {
            let mut duel = self.workers.find_first(alive.first()..self.bytes.len(), |block| {
                dispatch!(self.level.0, simd => self.search_block(simd, start, alive, block))
            })?;
            if duel.ordering.is_eq() {
                duel = self.resume::<ALTERNATING>(start, duel, usize::MAX);
            }
            if duel.ordering.is_le() {
                return Some(duel);
            }
            alive.rule_out_before(duel.position);
            alive.rule_out_loser(duel.position, duel.common);
        }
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
    ) -> Option<Duel> {
        let limit = self.workers.block_length;
        alive.rule_out_before(block.start);
        let step_of = |position: usize| position / 64 * 64;
        let mut base = step_of(alive.first());
        if let Some(prefix) = self.bytes[start..].first_chunk() {
            let mut filter = Filter::new(order::<ALTERNATING>(), prefix, base);
            while let Some(halves) =
                kernel::next_survivors(simd, &filter, self.bytes, &mut base, block.end)
            {
                for mut survivors in halves {
                    survivors &= alive.bits(base);
                    while survivors != 0 {
                        let position = base + survivors.trailing_zeros() as usize;
                        let duel = self.duel::<ALTERNATING>(start, position, limit);
                        if duel.ordering.is_le() {
                            return Some(duel);
                        }
                        alive.rule_out_loser(position, duel.common);
                        filter.learn_from_loser(position, duel.common);
                        survivors &= alive.bits(base);
                    }
                    base += STEP / 2;
                }
                base = base.max(step_of(alive.first()));
            }
        }
        alive.rule_out_before(base);
        let tail = alive.first()..block.end;
        self.try_each(start, &mut alive, tail, limit)
    }

    /// The scalar loop, for the positions just after a cut and just before the end.
    #[inline(always)]
    fn try_each<const ALTERNATING: bool>(
        &self,
        start: usize,
        alive: &mut Alive<ALTERNATING>,
        positions: Range<usize>,
        limit: usize,
    ) -> Option<Duel> {
        let first_byte = self.bytes[start];
        let mut position = positions.start;
        while position < positions.end {
            if self.bytes[position] <= first_byte && alive.contains(position) {
                let duel = self.duel::<ALTERNATING>(start, position, limit);
                if duel.ordering.is_le() {
                    return Some(duel);
                }
                alive.rule_out_loser(position, duel.common);
                if !ALTERNATING {
                    position += duel.common;
                }
            }
            position += 1;
        }
        None
    }
}
