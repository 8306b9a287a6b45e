//! The rotations of one primitive word, by suffix sorting: in a least rotation, suffixes sort as
//! rotations do.

use super::{gather, rotated, suffixes, wrapped};
use crate::Order;
use crate::bwt::Error;
use crate::memory::{Array, reserved, zeroed};

/// The position at which each rotation of a primitive `word` ends. Its least one starts at `offset`.
pub fn sorted_ends(order: Order, word: &[u8], offset: usize) -> Result<Array<i32>, Error> {
    let mut sorted = match order {
        Order::Lexicographic => suffixes::sort_narrow(&rotated(word, offset)?)?,
        Order::Alternating => {
            // The pivot is the least rotation, so all are above it.
            let mut letters = Array::zeroed(word.len() + 1)?;
            let (front, back) = letters.split_at_mut(word.len() - offset);
            for (letters, bytes) in [(front, &word[offset..]), (back, &word[..offset])] {
                for (letter, &byte) in letters.iter_mut().zip(bytes) {
                    *letter = suffixes::letter(byte, true);
                }
            }
            letters[word.len()] = suffixes::pivot_letter(word[offset]);
            suffixes::sort(order, letters)?
        }
    };
    let back = wrapped(offset + word.len() - 1, word.len());
    for entry in sorted.iter_mut() {
        *entry = wrapped(*entry as usize + back, word.len()) as i32;
    }
    Ok(sorted)
}

pub fn column_of(word: &[u8], ends: &[i32]) -> Result<Vec<u8>, Error> {
    let mut column = zeroed(ends.len())?;
    gather(word, ends, &mut column);
    Ok(column)
}

/// A power has each rotation of its root `exponent` times.
pub fn of_power(root_column: Vec<u8>, exponent: usize) -> Result<Vec<u8>, Error> {
    if exponent == 1 {
        return Ok(root_column);
    }
    let mut column = reserved(root_column.len() * exponent)?;
    for byte in root_column {
        column.resize(column.len() + exponent, byte);
    }
    Ok(column)
}
