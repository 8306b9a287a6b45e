//! The bijective transforms: the rotations of all factors, sorted together.

use super::sort::{PositionSet, cyclic, short};
use super::{Error, check_length};
use crate::scan::Scanner;
use crate::{Order, Run};

/// Sorts the rotations of all Galois (or Lyndon) factors by their infinite repetitions, and
/// returns the last byte of each. This is a bijection on the words of each length.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::bijective_transform(Order::Alternating, b"banana").unwrap(), b"annbaa");
/// ```
pub fn bijective_transform(order: Order, text: &[u8]) -> Result<Vec<u8>, Error> {
    check_length(text)?;
    let factors = Scanner::new().factorize(order, text).flat_map(Run::factors);
    if let Some(transform) = short::transform(order, text, factors) {
        return Ok(transform.column);
    }
    cyclic::column(order, text.into(), PositionSet::of_factors(order, text)?)
}
