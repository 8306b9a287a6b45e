//! The conjugate array: the order in which a transform has put the rotations.

use super::Array;
use crate::Order;
use crate::bwt::sort::starts;
use crate::bwt::{Collection, Error, Form};

/// For each row of a transform, the position at which its rotation starts. Equal rotations stand in
/// the order of their positions. The limits are those of the transform.
///
/// ```
/// use galois_words::{Order, array, bwt::Form};
///
/// assert_eq!(*array::rotations(Order::Alternating, Form::Plain, b"aabab")?, [1, 3, 0, 4, 2]);
/// assert_eq!(*array::rotations(Order::Alternating, Form::Bijective, b"aabab")?, [1, 3, 0, 2, 4]);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
pub fn rotations(order: Order, form: Form, text: &[u8]) -> Result<Array, Error> {
    match form {
        Form::Plain => starts::plain(order, text).map(Array),
        Form::Bijective => starts::bijective(order, text).map(Array),
    }
}

/// The same for an [extended transform](crate::bwt::extended_transform). Positions count through the
/// words as they were given, end to end.
///
/// ```
/// use galois_words::{Order, array, bwt::Collection};
///
/// let mut collection = Collection::default();
/// collection.push(b"nana")?;
/// collection.push(b"b")?;
/// assert_eq!(*array::extended_rotations(Order::Alternating, &collection)?, [1, 3, 4, 0, 2]);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
pub fn extended_rotations(order: Order, collection: &Collection) -> Result<Array, Error> {
    starts::of_collection(order, collection.text(), collection.places()).map(Array)
}
