//! The suffix array, and the conjugate array, which lists the rotations in the order of a transform's
//! rows. Both come from the sorts behind the transforms, and `array` re-exports them.

use super::sort::starts;
use super::{Collection, Error, Form};
use crate::Order;
use crate::array::Array;

/// The start of each suffix of `text`, from the least suffix to the greatest.
///
/// Suffixes compare as if `text` ended in a terminator below all bytes, and the terminator's own suffix
/// is left out. In the lexicographic order this is the ordinary suffix array. `text` may have up to
/// [`bwt::MAX_LENGTH`](crate::bwt::MAX_LENGTH) bytes, and
/// [`generic::suffix_array`](crate::bwt::generic::suffix_array) takes other symbols.
///
/// ```
/// use galois_words::{Order, array};
///
/// assert_eq!(*array::suffix_array(Order::Lexicographic, b"banana")?, [5, 3, 1, 0, 4, 2]);
/// assert_eq!(*array::suffix_array(Order::Alternating, b"banana")?, [1, 3, 5, 0, 4, 2]);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
pub fn suffix_array(order: Order, text: &[u8]) -> Result<Array, Error> {
    starts::of_suffixes(order, text).map(Array)
}

/// The conjugate array: for each row of a transform, the position in `text` at which the row's rotation
/// starts.
///
/// Equal rotations stand in the order of their positions. `text` may have up to
/// [`bwt::MAX_LENGTH`](crate::bwt::MAX_LENGTH) bytes.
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

/// For each row of the [extended BWT](crate::bwt::extended_transform), the position at which the row's
/// rotation starts.
///
/// Positions count through the words as they were given, end to end. Equal rotations stand in the order
/// of their positions.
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
