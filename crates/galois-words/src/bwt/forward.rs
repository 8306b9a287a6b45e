//! Computing a transform of bytes in memory. [`Form::transform`] chooses between the grammar and
//! [`Form::sort`], and the two free functions are short names for it.

use super::sort::{PositionSet, cyclic, primitive, short};
use super::{ByGrammar, Error, Form, Transform, check_length};
use crate::scan::Scanner;
use crate::{Order, Run};

impl Form {
    /// Computes the transform of this form: [`transform`], or [`bijective_transform`] with row 0.
    pub fn transform(self, order: Order, text: &[u8]) -> Result<Transform, Error> {
        check_length(text)?;
        ByGrammar::before_sorting(text)
            .whole_transform(order, self, text)
            .or_else(|_| self.sort(order, text))
    }

    /// Computes the same result as [`Self::transform`], but always by sorting the rotations.
    pub fn sort(self, order: Order, text: &[u8]) -> Result<Transform, Error> {
        check_length(text)?;
        if self == Self::Plain {
            let short = short::transform(order, text, std::iter::once(0..text.len()));
            return short.map_or_else(|| primitive::transform(order, text), Ok);
        }
        let factors = Scanner::new().factorize(order, text).flat_map(Run::factors);
        let column = match short::transform(order, text, factors) {
            Some(short) => short.column,
            None => cyclic::column(order, text.into(), PositionSet::of_factors(order, text)?)?,
        };
        Ok(Transform { column, row: 0 })
    }
}

/// The alternating BWT (ABWT) of `text`, or in the lexicographic order its classic BWT.
///
/// The rotations of `text` are sorted as they are: no terminator is added.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::transform(Order::Alternating, b"acaabr").unwrap().column, b"racaab");
/// ```
pub fn transform(order: Order, text: &[u8]) -> Result<Transform, Error> {
    Form::Plain.transform(order, text)
}

/// The bijective BWT (BBWT) of `text`, in either order.
///
/// It sorts the rotations of all Galois (or Lyndon) factors by their infinite repetitions, and returns
/// the last byte of each. This is a bijection on the words of each length, so the inverse needs no row.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::bijective_transform(Order::Alternating, b"banana").unwrap(), b"annbaa");
/// ```
pub fn bijective_transform(order: Order, text: &[u8]) -> Result<Vec<u8>, Error> {
    Ok(Form::Bijective.transform(order, text)?.column)
}
