//! Lyndon words: non-empty words that are lexicographically smaller than all their other rotations.
//!
//! The functions use Duval's algorithm, and run in linear time and constant extra space.

use crate::cut::{self, Cut, CyclicCut, count_above_first, cyclic};
use crate::{Order, Rotation, Run};

/// Whether `word` is lexicographically smaller than all its other rotations.
///
/// ```
/// use galois_words::lyndon::is_lyndon;
///
/// assert!(is_lyndon(b"aab"));
/// assert!(!is_lyndon(b"aba"));
/// ```
pub fn is_lyndon<T: Ord>(word: &[T]) -> bool {
    factorize(word).next().is_some_and(|run| run.length == word.len())
}

/// The Lyndon factorization, lazily, as maximal runs of equal factors.
///
/// ```
/// let lengths: Vec<_> = galois_words::lyndon::factorize(b"abaab").map(|run| run.length).collect();
/// assert_eq!(lengths, [2, 3]);
/// ```
pub fn factorize<T: Ord>(word: &[T]) -> impl Iterator<Item = Run> {
    cut::runs(word.len(), |offset| first_cut(&word[offset..]).run(Order::Lexicographic, offset))
}

/// Duval's loop, which finds the first cut (see `cut.rs`). It is a function of its own so that no
/// caller's variables crowd its registers.
#[inline(never)]
fn first_cut<T: Ord>(word: &[T]) -> Cut {
    let (mut length, mut border) = (1, 0);
    while length < word.len() {
        if word[border] < word[length] {
            border = 0;
        } else if word[border] == word[length] {
            border += 1;
        } else {
            break;
        }
        length += 1;
    }
    Cut { period: length - border, common: border }
}

/// The least rotation in the lexicographic order.
///
/// ```
/// assert_eq!(galois_words::lyndon::least_rotation(b"banana").offset, 5);
/// ```
pub fn least_rotation<T: Ord>(word: &[T]) -> Rotation {
    cut::least_rotation(Order::Lexicographic, word.len(), |start| cyclic_cut(word, *start))
}

/// Finds the first rotation after `start` that is smaller, by Duval's loop on the cyclic word.
#[inline(always)]
pub(crate) fn cyclic_cut<T: Ord>(word: &[T], start: usize) -> CyclicCut {
    let (mut length, mut border) = (1, 0);
    // Go on until all later rotations have proved larger, or one has matched for a full turn.
    while start + length - border < word.len() {
        let (expected, symbol) = (cyclic(word, start + border), cyclic(word, start + length));
        if symbol < expected {
            return CyclicCut::Found(Cut { period: length - border, common: border });
        }
        length += 1;
        if expected < symbol {
            border = 0;
            length += count_above_first(&word[start..], length);
        } else {
            border += 1;
            if border == word.len() {
                return CyclicCut::Absent { root_length: length - border };
            }
        }
    }
    CyclicCut::Absent { root_length: word.len() }
}
