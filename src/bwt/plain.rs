//! The plain transforms: the rotations of one word.

use super::sort::{primitive, short};
use super::{Error, check_length};
use crate::Order;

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
    primitive::transform(order, text)
}
