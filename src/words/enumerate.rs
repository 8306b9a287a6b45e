//! All Galois or Lyndon words of one length.

use std::cmp::Ordering;

use crate::Order;
use crate::galois::Periods;

/// The Galois (or Lyndon) words of `length` symbols over `alphabet`, ascending in `order`.
///
/// The search extends only prefixes in which no suffix has proved smaller than the whole.
///
/// ```
/// use galois_words::{Order, words};
///
/// let all: Vec<_> = words::enumerate(Order::Alternating, b"ab", 4).collect();
/// assert_eq!(all, [b"abaa", b"abbb", b"abba"]);
/// ```
pub fn enumerate<T: Ord + Clone>(
    order: Order,
    alphabet: &[T],
    length: usize,
) -> impl Iterator<Item = Vec<T>> + use<T> {
    let mut letters = alphabet.to_vec();
    letters.sort();
    letters.dedup();
    let mut search =
        Search { order, sigma: letters.len(), length, path: Vec::new(), next_choice: 0 };
    std::iter::from_fn(move || {
        let path = search.next_word()?;
        Some(path.iter().map(|step| letters[step.letter].clone()).collect())
    })
}

/// How many words [`enumerate`] yields over `sigma` letters, in either order: one per primitive
/// necklace. `None` if `sigma` to the power of `length` does not fit.
///
/// ```
/// assert_eq!(galois_words::words::count(2, 10), Some(99));
/// ```
pub fn count(sigma: usize, length: usize) -> Option<u128> {
    if length == 0 || sigma < 2 {
        return Some(u128::from(sigma == 1 && length == 1));
    }
    // All words, less the powers of shorter ones, in classes of `length` rotations.
    let mut primitive_words = (sigma as u128).checked_pow(length.try_into().ok()?)?;
    for root_length in (1..length).filter(|&root_length| length.is_multiple_of(root_length)) {
        primitive_words -= count(sigma, root_length)? * root_length as u128;
    }
    Some(primitive_words / length as u128)
}

/// The state of the detection algorithm after a prefix.
#[derive(Clone, Copy)]
enum Prefix {
    Galois(Periods),
    Lyndon { border: usize },
}

struct Step {
    letter: usize,
    /// The letter's place among those tried at this offset.
    choice: usize,
    prefix: Prefix,
}

/// A depth-first search that keeps its own stack.
struct Search {
    order: Order,
    sigma: usize,
    length: usize,
    path: Vec<Step>,
    next_choice: usize,
}

impl Search {
    fn next_word(&mut self) -> Option<&[Step]> {
        loop {
            if self.path.len() == self.length || self.next_choice == self.sigma {
                self.next_choice = self.path.pop()?.choice + 1;
                continue;
            }
            let choice = self.next_choice;
            let descends = self.order.at(self.path.len(), Ordering::Less).is_gt();
            let letter = if descends { self.sigma - 1 - choice } else { choice };
            let Some(prefix) = self.extended(letter) else {
                self.next_choice += 1;
                continue;
            };
            self.path.push(Step { letter, choice, prefix });
            self.next_choice = 0;
            let is_least = match prefix {
                Prefix::Galois(periods) => periods.is_galois(),
                Prefix::Lyndon { border } => border == 0,
            };
            if is_least && self.path.len() == self.length {
                return Some(&self.path);
            }
        }
    }

    /// The state after appending `letter`, unless that makes a suffix smaller than the whole.
    fn extended(&self, letter: usize) -> Option<Prefix> {
        let compare_with = |offset: usize| letter.cmp(&self.path[offset].letter);
        match self.path.last().map(|step| step.prefix) {
            None if self.order == Order::Alternating => Some(Prefix::Galois(Periods::ONE_SYMBOL)),
            None => Some(Prefix::Lyndon { border: 0 }),
            Some(Prefix::Galois(mut periods)) => {
                periods.extend(compare_with).is_none().then_some(Prefix::Galois(periods))
            }
            Some(Prefix::Lyndon { border }) => match compare_with(border) {
                Ordering::Less => None,
                Ordering::Equal => Some(Prefix::Lyndon { border: border + 1 }),
                Ordering::Greater => Some(Prefix::Lyndon { border: 0 }),
            },
        }
    }
}
