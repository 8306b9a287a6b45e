//! The plain transforms, by suffix sorting: in a least rotation, suffixes sort as rotations do.

use super::{Error, alternating, check_length, lexicographic};
use crate::Order;
use crate::memory::reserved;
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
    if text.is_empty() {
        return Ok(Transform { column: Vec::new(), row: 0 });
    }
    let rotation = Scanner::new().least_rotation(order, text);
    let root = &text[..text.len() / rotation.exponent];
    let Transform { column, row } = match order {
        Order::Alternating => alternating::transform(root, rotation.offset)?,
        Order::Lexicographic => lexicographic::transform(root, rotation.offset)?,
    };
    Ok(Transform { column: of_power(column, rotation.exponent)?, row: row * rotation.exponent })
}

/// A power has each rotation of its root `exponent` times.
pub(super) fn of_power(root_column: Vec<u8>, exponent: usize) -> Result<Vec<u8>, Error> {
    if exponent == 1 {
        return Ok(root_column);
    }
    let mut column = reserved(root_column.len() * exponent)?;
    root_column.into_iter().for_each(|byte| column.resize(column.len() + exponent, byte));
    Ok(column)
}
