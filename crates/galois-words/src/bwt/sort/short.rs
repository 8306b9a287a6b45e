//! The transforms of short words, for which a suffix sort takes longer to set up than to run.
//!
//! ```text
//! give each rotation a number: the ranks of its first letters, then its last byte, then its position
//! sort the numbers
//! compare the few rotations whose first letters tie
//! ```
//!
//! Many ties mean repeats, on which comparing would take quadratic time. For such words the functions here
//! return `None`, and the caller falls back to a linear-time sort.

use std::cmp::Ordering;
use std::ops::Range;

use crate::Order;
use crate::bwt::Transform;

const POSITION_BITS: u32 = 12;
const LETTER_SHIFT: u32 = POSITION_BITS + 8;
const LONGEST: usize = 1 << POSITION_BITS;
const MOST_TIES: usize = 64;

/// The places of the words that tile a text, from left to right.
pub trait Words: Iterator<Item = Range<usize>> {}

impl<W: Iterator<Item = Range<usize>>> Words for W {}

/// Sorts the rotations of the `words` that tile a text. The result's row holds the rotation at position 0.
/// `None` if the text is empty or too long, or if too many rotations tie.
pub fn transform<W: Words>(
    order: Order,
    text: &[u8],
    words: impl Fn() -> W,
) -> Option<Transform<Vec<u8>>> {
    let keys = sorted_keys(order, text, words)?;
    let column = keys.iter().map(|key| (key >> POSITION_BITS) as u8).collect();
    Some(Transform { column, row: keys.iter().position(|&key| position(key) == 0)? })
}

/// Where each row of [`transform`] starts in the text. Equal rotations end in the same byte, so their numbers
/// order them by position.
pub fn positions<W: Words>(order: Order, text: &[u8], words: impl Fn() -> W) -> Option<Vec<u32>> {
    Some(sorted_keys(order, text, words)?.iter().map(|&key| position(key) as u32).collect())
}

#[inline(always)]
fn sorted_keys<W: Words>(order: Order, text: &[u8], words: impl Fn() -> W) -> Option<Vec<u64>> {
    if text.is_empty() || text.len() > LONGEST {
        return None;
    }
    let (ranks, bits) = ranks(text);
    // Rotations that agree in as many letters as the text has are equal (Fine and Wilf).
    let letters = text.len().min(((u64::BITS - LETTER_SHIFT) / bits) as usize);
    let mask = !(u64::MAX >> (letters as u32 * bits));
    // A letter in front reverses the alternating order of the rest.
    let flip = if order == Order::Alternating { u64::MAX } else { 0 };
    let prepend = |key: u64, byte: u8| {
        u64::from(ranks[usize::from(byte)]) << (u64::BITS - bits) | (key ^ flip) >> bits
    };

    let mut keys = vec![0; text.len()];
    for place in words() {
        let word = &text[place.clone()];
        // What follows the last letter is the word again, for as many letters as a key has.
        let (mut key, front) = (0, &word[..word.len().min(letters)]);
        for _ in 0..letters.div_ceil(word.len()) {
            key = front.iter().rev().fold(key, |key, &byte| prepend(key, byte));
        }
        for offset in (0..word.len()).rev() {
            key = prepend(key, word[offset]);
            let last = word[offset.checked_sub(1).unwrap_or(word.len() - 1)];
            let position = place.start + offset;
            keys[position] = key & mask | u64::from(last) << POSITION_BITS | position as u64;
        }
    }
    keys.sort_unstable();
    if letters < text.len() {
        settle_ties(order, text, words(), &mut keys)?;
    }
    Some(keys)
}

fn position(key: u64) -> usize {
    key as usize % LONGEST
}

/// The rank of each byte among the bytes that occur in the text, and the bits that a rank needs.
fn ranks(text: &[u8]) -> ([u8; 256], u32) {
    let (mut ranks, mut least, mut greatest) = ([0; 256], u8::MAX, 0);
    for &byte in text {
        ranks[usize::from(byte)] = 1;
        (least, greatest) = (least.min(byte), greatest.max(byte));
    }
    let mut count = 0u32;
    for byte in least..=greatest {
        count += u32::from(std::mem::replace(&mut ranks[usize::from(byte)], count as u8));
    }
    (ranks, count.next_power_of_two().ilog2().max(1))
}

/// Orders the `keys` whose letters tie, by comparing their rotations. `None` if there are too many ties.
fn settle_ties(order: Order, text: &[u8], words: impl Words, keys: &mut [u64]) -> Option<()> {
    let is_tie = |left: &u64, right: &u64| (left ^ right) >> LETTER_SHIFT == 0;
    match keys.windows(2).filter(|pair| is_tie(&pair[0], &pair[1])).count() {
        0 => return Some(()),
        1..=MOST_TIES => {}
        _ => return None,
    }
    let words = Vec::from_iter(words);
    let rotation = |key: u64| {
        let place = words[words.partition_point(|place| place.end <= position(key))].clone();
        text[position(key)..place.end].iter().chain(text[place].iter().cycle())
    };
    let compare = |&left: &u64, &right: &u64| {
        let mut pairs = rotation(left).zip(rotation(right)).take(text.len()).enumerate();
        let difference = pairs.find(|(_, (left, right))| left != right);
        let ordering = difference
            .map_or(Ordering::Equal, |(offset, (left, right))| order.at(offset, left.cmp(right)));
        ordering.then(left.cmp(&right))
    };
    for tied in keys.chunk_by_mut(is_tie) {
        tied.sort_unstable_by(compare);
    }
    Some(())
}
