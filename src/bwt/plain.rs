//! The plain transforms: the rotations of one word.

use super::sort::primitive::{column_of, of_power, sorted_ends};
use super::sort::{lexicographic, short};
use super::{Error, check_length};
use crate::Order;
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
