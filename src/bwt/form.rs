//! One name for each of the four transforms: an order and a form.

use super::{Error, Transform, bijective_invert, bijective_transform, invert, transform};
use crate::Order;

/// Whose rotations a transform sorts.
///
/// ```
/// use galois_words::{Order, bwt::Form};
///
/// let transform = Form::Bijective.transform(Order::Alternating, b"banana")?;
/// assert_eq!(Form::Bijective.invert(Order::Alternating, &transform.column, transform.row)?, b"banana");
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Those of the whole text.
    Plain,
    /// Those of its factors.
    Bijective,
}

impl Form {
    /// [`transform`], or [`bijective_transform`] with row 0.
    pub fn transform(self, order: Order, text: &[u8]) -> Result<Transform, Error> {
        match self {
            Self::Plain => transform(order, text),
            Self::Bijective => Ok(Transform { column: bijective_transform(order, text)?, row: 0 }),
        }
    }

    /// [`invert`], or [`bijective_invert`], which needs no row.
    pub fn invert(self, order: Order, column: &[u8], row: usize) -> Result<Vec<u8>, Error> {
        match self {
            Self::Plain => invert(order, column, row),
            Self::Bijective => bijective_invert(order, column),
        }
    }
}
