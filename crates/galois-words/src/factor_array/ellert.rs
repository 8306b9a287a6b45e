//! The factor array in linear time: Ellert's algorithm (*Lyndon Arrays Simplified*), in either order.
//!
//! The first factor of a suffix ends at the next smaller suffix, or in the middle of an odd-length
//! square. A stack holds the positions that have met no smaller suffix yet, so their suffixes ascend.
//! Each new position pops those with greater suffixes, which ends their first factors, and comes to
//! rest on the next.
//!
//! Comparing two suffixes, a *duel*, could take linear time. Two rules keep all duels together linear:
//!
//! - Each position on the stack knows its common prefix with the one below. After a pop, the next duel
//!   follows from that length and the last duel's, unless the two are equal.
//! - A long match shows that the word repeats itself, and then so does the stack. A duel inside the
//!   match has an earlier *twin*, whose result is looked up.
//!
//! `docs/internals/arrays.md` has the proof.

use std::cmp::Ordering;

use super::{Array, ELLERT_MEMORY};
use crate::{Error, Order, memory};

/// The Galois (or Lyndon) array: for each position, the length of the first factor of the suffix there.
///
/// The algorithm compares fewer than `3n` pairs of symbols, and takes 16 bytes of memory for each symbol. The word
/// must have fewer than 2^32 symbols. For bytes,
/// [`Scanner::factor_array`](crate::scan::Scanner::factor_array) is several times as fast.
///
/// ```
/// use galois_words::{Order, array};
///
/// assert_eq!(*array::factors(Order::Alternating, b"banana")?, [1, 5, 1, 3, 1, 1]);
/// assert_eq!(*array::factors(Order::Lexicographic, &[10, 30, 20])?, [3, 1, 1]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn factors<T: Ord>(order: Order, word: &[T]) -> Result<Array, Error> {
    let refusal = || Error::needing((word.len() as f64 * ELLERT_MEMORY) as usize);
    let refuse = |error: Error| error.or_refusal(refusal);
    let mut array = Array::for_factors(word.len()).map_err(refuse)?;
    let (lengths, notes) = (&mut *array.0, memory::zeroed(word.len()).map_err(refuse)?);
    let mut duels = Duels { order, word, notes, reach: 0, shift: 0 };
    // The empty suffix comes last, and pops all positions that are left.
    for right in 1..=word.len() {
        let mut left = right - 1;
        let mut duel = duels.between(left, right, 0);
        loop {
            let distance = right - left;
            // A square of odd length is two factors, although no smaller suffix comes between them.
            let is_odd_square =
                order == Order::Alternating && distance % 2 == 1 && duel.common >= distance;
            if (duel.pops || is_odd_square) && lengths[left] == 0 {
                lengths[left] = distance as u32;
            }
            if !duel.pops {
                duels.notes[right].distance_below = distance as u32;
                duels.notes[right].common_below = duel.common as u32;
                break;
            }
            duels.notes[left].common_when_popped = duel.common as u32;
            if duels.notes[left].distance_below == 0 {
                break;
            }
            let common_below = duels.notes[left].common_below as usize;
            left -= duels.notes[left].distance_below as usize;
            // `left` and `right` are both below the popped suffix, and the one that differs from that
            // suffix sooner is the lesser.
            duel = match duel.common.cmp(&common_below) {
                Ordering::Less => duel,
                Ordering::Greater => Duel { common: common_below, pops: false },
                Ordering::Equal => duels.between(left, right, common_below),
            };
        }
    }
    Ok(array)
}

/// How a suffix compares with an earlier one.
#[derive(Clone, Copy)]
struct Duel {
    /// The length of their common prefix.
    common: usize,
    /// Whether the later suffix is the smaller.
    pops: bool,
}

/// The results of two duels of a position: the duel in which it came to rest on the stack, and the
/// duel in which it was popped.
#[derive(Clone, Copy, Default)]
struct Note {
    /// The distance to the position below on the stack, or 0 at the bottom.
    distance_below: u32,
    common_below: u32,
    common_when_popped: u32,
}

/// Decides duels, from earlier results where it can.
struct Duels<'a, T> {
    order: Order,
    word: &'a [T],
    notes: Vec<Note>,
    /// The position of the mismatch in the last duel that read the word. No duel has read further.
    reach: usize,
    /// The distance between that duel's two positions. Up to `reach`, the word repeats what came
    /// `shift` symbols earlier.
    shift: usize,
}

impl<T: Ord> Duels<'_, T> {
    /// The duel of two positions whose first `common` symbols are known to be equal.
    #[inline(always)]
    fn between(&mut self, left: usize, right: usize, mut common: usize) -> Duel {
        if right + common < self.reach {
            let twin = self.recall(left - self.shift, right - self.shift);
            if right + twin.common < self.reach {
                return twin;
            }
            common = self.reach - right;
        }
        let symbols = loop {
            // The end is below all symbols.
            let Some(symbol) = self.word.get(right + common) else { break Ordering::Less };
            match symbol.cmp(&self.word[left + common]) {
                Ordering::Equal => common += 1,
                unequal => break unequal,
            }
        };
        (self.reach, self.shift) = (right + common, right - left);
        Duel { common, pops: self.order.at(common, symbols).is_lt() }
    }

    /// The result of an earlier duel, the twin. The stack repeats itself inside a match, so `right`
    /// has either come to rest on `left` or popped it.
    #[inline(always)]
    fn recall(&self, left: usize, right: usize) -> Duel {
        if self.notes[right].distance_below as usize == right - left {
            Duel { common: self.notes[right].common_below as usize, pops: false }
        } else {
            Duel { common: self.notes[left].common_when_popped as usize, pops: true }
        }
    }
}
