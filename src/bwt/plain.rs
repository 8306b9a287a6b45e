//! The plain transforms, by suffix sorting: in a least rotation, suffixes sort as rotations do.

use super::{Error, check_length, gather, lexicographic, rotated, short, suffixes, wrapped};
use crate::Order;
use crate::memory::{Array, reserved, zeroed};
use crate::scan::Scanner;

/// The last column of a word's sorted rotations, and the word's place among them.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// let expected = bwt::Transform { column: b"bbaa".to_vec(), row: 2 };
/// assert_eq!(bwt::transform(Order::Alternating, b"baba"), Ok(expected));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transform {
    /// The last byte of each rotation.
    pub column: Vec<u8>,
    /// The first row that holds the word itself; 0 for the empty word.
    pub row: usize,
}

/// The alternating BWT, or in the lexicographic order the classic one.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::transform(Order::Alternating, b"acaabr").unwrap().column, b"racaab");
/// ```
pub fn transform(order: Order, text: &[u8]) -> Result<Transform, Error> {
    check_length(text)?;
    if let Some(transform) = short::transform(order, text, std::iter::once(0..text.len())) {
        return Ok(transform);
    }
    if text.is_empty() {
        return Ok(Transform { column: Vec::new(), row: 0 });
    }
    let rotation = Scanner::new().least_rotation(order, text);
    let root = &text[..text.len() / rotation.exponent];
    let Transform { column, row } = match order {
        Order::Alternating => {
            let ends = sorted_ends(order, root, rotation.offset)?;
            let row = ends.iter().take_while(|&&end| end as usize != root.len() - 1).count();
            Transform { column: column_of(root, &ends)?, row }
        }
        Order::Lexicographic => lexicographic::transform(root, rotation.offset)?,
    };
    Ok(Transform { column: of_power(column, rotation.exponent)?, row: row * rotation.exponent })
}

/// The position at which each rotation of a primitive `word` ends. Its least one starts at `offset`.
pub(super) fn sorted_ends(order: Order, word: &[u8], offset: usize) -> Result<Array<i32>, Error> {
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

pub(super) fn column_of(word: &[u8], ends: &[i32]) -> Result<Vec<u8>, Error> {
    let mut column = zeroed(ends.len())?;
    gather(word, ends, &mut column);
    Ok(column)
}

/// A power has each rotation of its root `exponent` times.
pub(super) fn of_power(root_column: Vec<u8>, exponent: usize) -> Result<Vec<u8>, Error> {
    if exponent == 1 {
        return Ok(root_column);
    }
    let mut column = reserved(root_column.len() * exponent)?;
    for byte in root_column {
        column.resize(column.len() + exponent, byte);
    }
    Ok(column)
}
