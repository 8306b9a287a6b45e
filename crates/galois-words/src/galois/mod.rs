//! Galois words: non-empty words that are smaller than all their other rotations in the [alternating
//! order](Order::Alternating).
//!
//! The three algorithms are those of Hendrian, Köppl, Yoshinaka and Shinohara: *Algorithms for Galois
//! Words: Detection, Factorization, and Rotation*. They share one state machine, and run in linear time
//! and constant extra space.

mod online;
mod periods;

pub use online::OnlineFactorizer;

use crate::cut::{self, CyclicCut, cyclic};
use crate::{Order, Rotation, Run};
use periods::Periods;

/// Whether `word` is smaller than all its other rotations in the alternating order (Hendrian et al.,
/// Algorithm 1).
///
/// ```
/// use galois_words::galois::is_galois;
///
/// assert!(is_galois(b"aba"));
/// assert!(!is_galois(b"aab"));
/// ```
pub fn is_galois<T: Ord>(word: &[T]) -> bool {
    let mut periods = Periods::ONE_SYMBOL;
    !word.is_empty() && periods.read(word).is_none() && periods.is_galois()
}

/// The Galois factorization, lazily, as maximal runs of equal factors (Hendrian et al., Algorithm 2).
///
/// ```
/// let lengths: Vec<_> = galois_words::galois::factorize(b"abaab").map(|run| run.length).collect();
/// assert_eq!(lengths, [3, 2]);
/// ```
pub fn factorize<T: Ord>(word: &[T]) -> impl Iterator<Item = Run> {
    cut::runs(word.len(), |offset| {
        let mut periods = Periods::ONE_SYMBOL;
        let cut = periods.read(&word[offset..]).unwrap_or_else(|| periods.final_cut());
        periods.run(cut, offset)
    })
}

/// The least rotation in the alternating order (Hendrian et al., Algorithm 3, extended to powers).
///
/// ```
/// assert_eq!(galois_words::galois::least_rotation(b"abaab").offset, 3);
/// ```
pub fn least_rotation<T: Ord>(word: &[T]) -> Rotation {
    cut::least_rotation(Order::Alternating, word.len(), |start| cyclic_cut(word, *start))
}

/// Finds the first rotation after `start` that is smaller, by the state machine on the cyclic word.
#[inline(always)]
pub(crate) fn cyclic_cut<T: Ord>(word: &[T], start: usize) -> CyclicCut {
    let mut periods = Periods::ONE_SYMBOL;
    loop {
        periods.skip_above_first(&word[start..]);
        // Either all later rotations have proved larger, or one has matched for a full turn.
        let period = periods.shortest();
        if start + period >= word.len() {
            return CyclicCut::Absent { root_length: word.len() };
        }
        if periods.length == period + word.len() {
            return CyclicCut::Absent { root_length: period };
        }
        let symbol = cyclic(word, start + periods.length);
        if let Some(cut) = periods.extend(|offset| symbol.cmp(cyclic(word, start + offset))) {
            return CyclicCut::Found(cut);
        }
    }
}
