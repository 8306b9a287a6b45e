//! The general search for the next cut, however far away it is.
//!
//! This is the loop of `mod.rs`: `filter.rs` drops most positions, each survivor gets a duel
//! (`duel.rs`), and each loser rules out later positions (`alive.rs`). The text is searched in blocks,
//! which need nothing from each other but the start, so threads can share them (`parallel.rs`).
//! A duel that is longer than a block also settles the duels within its match (`borders.rs`).
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use std::ops::Range;

use fearless_simd::{Simd, dispatch};

use super::alive::Alive;
use super::borders::{Borders, Match};
use super::duel::{Duel, Text};
use super::filter::Filter;
use super::kernel::{SHORT_DUEL, STEP};
use super::near::Stop;
use super::order;
use crate::Run;
use crate::cut::Cut;

impl<const ALTERNATING: bool> Text<'_, ALTERNATING> {
    /// The run of factors that begins at `stop.start`.
    #[inline(never)]
    pub fn next_run(&self, stop: Stop, borders: &mut Borders) -> Run {
        let equal = |left: &[u8], right: &[u8]| self.mismatch(left, right).is_none();
        let cut = self.next_cut(stop, borders);
        cut.run_in(order::<ALTERNATING>(), self.bytes, stop.start, equal)
    }

    /// The first position that is not above the start, or else the end of the text.
    ///
    /// A duel within a block is cut short at the block length, and the earliest such duel is finished
    /// here. Otherwise, on periodic text, the duel of every block would run to the end of the text.
    #[inline(never)]
    pub fn next_cut(&self, Stop { start, unseen }: Stop, borders: &mut Borders) -> Cut {
        let (mut alive, length) = (Alive::<ALTERNATING>::from(unseen), self.bytes.len());
        let search = |alive, block| dispatch!(self.level.0, simd => self.search_block(simd, start, alive, block));
        let mut next = borders.begin(start, self.workers.block_length.max(SHORT_DUEL));
        loop {
            alive.rule_out_before(next.position);
            if next.common == 0 || next.position >= length {
                match self.workers.find_first(alive.first()..length, |block| search(alive, block)) {
                    None => return Cut { period: length - start, common: 0 },
                    Some(Match { position, common }) if common < self.workers.block_length => {
                        return Cut { period: position - start, common };
                    }
                    Some(unfinished) => next = unfinished,
                }
            }
            let duel = self.long_duel(start, next.position, next.common, usize::MAX);
            let cut = Cut { period: next.position - start, common: duel.common };
            borders.note(cut.period, cut.common);
            if duel.ordering.is_le() {
                borders.note_cut(order::<ALTERNATING>(), start, cut);
                return cut;
            }
            alive.rule_out_loser(next.position, duel.common);
            next.common = duel.common;
            while next.common > 0 && !alive.contains(next.position) {
                next = borders.after_loser(order::<ALTERNATING>(), next);
            }
        }
    }

    /// The first position in `block` that does not lose its duel. The search may assume that no cut
    /// comes before `block`, because otherwise its result is not used.
    #[inline(always)]
    fn search_block<S: Simd>(
        &self,
        simd: S,
        start: usize,
        mut alive: Alive<ALTERNATING>,
        block: Range<usize>,
    ) -> Option<Match> {
        alive.rule_out_before(block.start);
        let step_of = |position: usize| position / 64 * 64;
        let mut base = step_of(alive.first());
        if let Some(prefix) = self.bytes[start..].first_chunk() {
            let mut filter = Filter::new(prefix, &self.bytes[start..], base);
            while let Some(halves) =
                filter.next_survivors(simd, self.bytes, &mut base, block.end, alive)
            {
                for mut survivors in halves {
                    survivors &= alive.bits(base);
                    while survivors != 0 {
                        let position = base + survivors.trailing_zeros() as usize;
                        let Duel { common, ordering } = self.duel(simd, start, position);
                        if ordering.is_le() {
                            return Some(Match { position, common });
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
        // The last positions of the text are searched one by one, because the filter would read beyond the end.
        for position in alive.first()..block.end {
            if self.bytes[position] <= self.bytes[start] && alive.contains(position) {
                let Duel { common, ordering } =
                    self.long_duel(start, position, 0, self.workers.block_length);
                if ordering.is_le() {
                    return Some(Match { position, common });
                }
                alive.rule_out_loser(position, common);
            }
        }
        None
    }
}
