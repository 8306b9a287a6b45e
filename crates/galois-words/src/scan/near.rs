//! The search for cuts near the start: in a short word, and just after a cut.
//!
//! The first cuts of a text come in quick succession, too soon for the filter of `search.rs` to repay
//! its set-up. This search needs none. It takes its candidates from `minima.rs`, and decides most
//! duels by comparing eight bytes as one number. It goes from one cut to the next without a call, and
//! keeps its state in registers. At a long duel, or far from the start, it stops and `search.rs` takes
//! over.
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

use fearless_simd::Simd;

use super::alive::Alive;
use super::duel::Ending;
use super::minima::{GROUP, LOAD, Padded, key};
use super::{kernel, order};
use crate::Order;
use crate::cut::Cut;

/// The search stops this far from the start. Any nearer, the next cut may well come before the filter
/// of `search.rs` has learnt its depth.
const NEAR: usize = 4096;
/// Further from the start than this, two cuts seldom fall in one pass of 64 positions. Comparing with
/// the start alone is then enough, and cheaper than a running minimum.
const CROWDED: usize = 16;

/// What a job does with each cut that the search finds.
pub(super) trait Visitor {
    /// Whether the cuts are those of rotations or of suffixes.
    const ENDING: Ending = Ending::Cyclic;
    /// Whether the first cut ends the search. That cut mostly comes within a few positions, so the
    /// first pass is then a short one.
    const IS_FIRST_ONLY: bool = false;

    /// Takes the cut after `start`, and returns the next start, or `None` to stop the search.
    fn visit(&mut self, order: Order, bytes: &[u8], start: usize, cut: Cut) -> Option<usize>;
}

/// Where the search has stopped. No position between `start` and `unseen` is smaller than `start`.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub start: usize,
    pub unseen: usize,
}

/// Passes the cuts after `start` to `visitor`, for as long as they are near and short duels decide
/// them.
#[inline(always)]
pub(super) fn search<S: Simd, const ALTERNATING: bool, V: Visitor>(
    simd: S,
    bytes: &[u8],
    mut start: usize,
    visitor: &mut V,
) -> Stop {
    let after = match V::ENDING {
        Ending::Cyclic => Padded { bytes, after: 0 }.load(0),
        // The least word of the order stands in for `$`. A comparison with that word has the same
        // result as with `$`, or is a tie.
        Ending::Terminated => key::<ALTERNATING>(0).swap_bytes(),
    };
    let (word, length) = (Padded { bytes, after }, bytes.len());
    let mut holder = word.load(start);
    let mut base = start + 1;
    while base < length && base - start < NEAR {
        let count = (length - base).min(if V::IS_FIRST_ONLY && base == 1 { 2 * GROUP } else { 64 });
        let mut candidates = if base - start < CROWDED && !V::IS_FIRST_ONLY {
            word.minima::<S, ALTERNATING, true>(simd, holder, base, count)
        } else {
            word.minima::<S, ALTERNATING, false>(simd, holder, base, count)
        };
        while candidates != 0 {
            let position = base + candidates.trailing_zeros() as usize;
            candidates &= candidates - 1;
            let challenger = word.load(position);
            let mut common = (holder ^ challenger).trailing_zeros() as usize / 8;
            let mut loses = key::<ALTERNATING>(challenger) > key::<ALTERNATING>(holder);
            if holder == challenger {
                let Some(mismatch) = mismatch(simd, word, start, position) else {
                    return Stop { start, unseen: position };
                };
                common = mismatch;
                let [ours, theirs] = [start, position].map(|from| word.byte(from + common));
                loses = order::<ALTERNATING>().at(common, theirs.cmp(&ours)).is_gt();
            }
            if V::ENDING == Ending::Terminated && position + common > length {
                return Stop { start, unseen: position };
            }
            if loses {
                let mut alive = Alive::<ALTERNATING>::from(0);
                alive.rule_out_loser(position - base, common);
                candidates &= alive.bits(0);
                continue;
            }
            let cut = Cut { period: position - start, common };
            match visitor.visit(order::<ALTERNATING>(), bytes, start, cut) {
                None => return Stop { start, unseen: position },
                Some(next) if next == position => (start, holder) = (next, challenger),
                Some(next) if next == length => return Stop { start: next, unseen: next },
                Some(next) => {
                    (start, holder) = (next, word.load(next));
                    candidates &= Alive::<false>::from(next + 1).bits(base);
                }
            }
        }
        base = (base + count).max(start + 1);
    }
    if V::ENDING == Ending::Terminated && base == length {
        let end = Cut { period: length - start, common: 0 };
        start = visitor.visit(order::<ALTERNATING>(), bytes, start, end).unwrap_or(start);
    }
    Stop { start, unseen: base }
}

/// The length of the common prefix of two positions, or `None` if it is long or runs beyond the
/// padding.
#[inline(always)]
fn mismatch<S: Simd>(simd: S, word: Padded, start: usize, position: usize) -> Option<usize> {
    match (word.bytes[start..].first_chunk(), word.bytes[position..].first_chunk()) {
        (Some(holder), Some(challenger)) => kernel::early_mismatch(simd, holder, challenger),
        _ => mismatch_near_the_end(word, start, position),
    }
}

#[inline(never)]
fn mismatch_near_the_end(word: Padded, start: usize, position: usize) -> Option<usize> {
    (0..word.bytes.len() - position).step_by(LOAD).find_map(|offset| {
        let difference = word.load(start + offset) ^ word.load(position + offset);
        (difference != 0).then(|| offset + difference.trailing_zeros() as usize / 8)
    })
}
