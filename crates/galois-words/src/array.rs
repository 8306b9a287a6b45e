//! The Galois and Lyndon arrays, the suffix array, the LCP array and the sorted rotations, of any ordered symbols.
//!
//! The Galois (or Lyndon) array, or *factor array*, holds for each position the length of the first
//! factor of the suffix that starts there.
//!
//! ```
//! use galois_words::{Order, scan::Scanner};
//!
//! let lengths = Scanner::new().factor_array(Order::Alternating, b"mississippi")?;
//! // Hopping from any position factorizes the suffix there.
//! let starts = std::iter::successors(Some(0), |&start| Some(start + *lengths.get(start)? as usize));
//! assert_eq!(starts.collect::<Vec<_>>(), [0, 1, 4, 11]);
//! # Ok::<(), galois_words::Error>(())
//! ```
//!
//! Every array is computed in memory. [`Job`] lists the memory and the longest input of each, and
//! [`Config::plan`](crate::Config::plan) says beforehand whether an array fits.

pub use crate::factor_array::{Array, factors};

use crate::bwt::{Form, Ranks, refusal, starts, suffixes, wide};
use crate::{Error, Job, Order, lcp};

/// The start of each suffix of `text`, from the least suffix to the greatest.
///
/// Suffixes compare as if `text` ended in a terminator below all symbols, and the terminator's own suffix
/// is left out. In the lexicographic order this is the ordinary suffix array.
///
/// ```
/// use galois_words::{Order, array};
///
/// assert_eq!(*array::suffix_array(Order::Lexicographic, b"banana")?, [5, 3, 1, 0, 4, 2]);
/// assert_eq!(*array::suffix_array(Order::Alternating, b"banana")?, [1, 3, 5, 0, 4, 2]);
/// assert_eq!(*array::suffix_array(Order::Lexicographic, &[700, -1, 700])?, [1, 2, 0]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn suffix_array<T: Ord + Clone>(order: Order, text: &[T]) -> Result<Array, Error> {
    let starts = Ranks::of(text).and_then(|ranks| match ranks {
        Ranks::Bytes(bytes, _) => suffixes::of_rotation(order, &bytes, 0),
        Ranks::Wide(ranks) => wide::suffixes(order, ranks),
    });
    starts.map(Array).map_err(refusal(Job::SuffixArray(order), text))
}

/// The LCP array: for each entry of the [`suffix_array`], the length of the longest common prefix of its suffix and the
/// suffix of the entry before. Entry 0 is 0.
///
/// ```
/// use galois_words::{Order, array};
///
/// assert_eq!(*array::lcp_array(Order::Lexicographic, b"banana")?, [0, 1, 3, 0, 0, 2]);
/// assert_eq!(*array::lcp_array(Order::Alternating, b"banana")?, [0, 3, 1, 0, 0, 2]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn lcp_array<T: Ord + Clone>(order: Order, text: &[T]) -> Result<Array, Error> {
    let lengths = suffix_array(order, text).and_then(|Array(mut entries)| {
        let permuted = &mut *lcp::phi(&entries)?;
        lcp::permuted_lcp(text, permuted);
        entries.iter_mut().for_each(|entry| *entry = permuted[*entry as usize]);
        Ok(Array(entries))
    });
    lengths.map_err(refusal(Job::LcpArray, text))
}

/// The conjugate array: for each row of a transform, the position in `text` at which the row's rotation
/// starts. Equal rotations stand in the order of their positions.
///
/// ```
/// use galois_words::{Order, array, bwt::Form};
///
/// assert_eq!(*array::rotations(Order::Alternating, Form::Plain, b"aabab")?, [1, 3, 0, 4, 2]);
/// assert_eq!(*array::rotations(Order::Alternating, Form::Bijective, b"aabab")?, [1, 3, 0, 2, 4]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn rotations<T: Ord + Clone>(order: Order, form: Form, text: &[T]) -> Result<Array, Error> {
    let starts = Ranks::of(text).and_then(|ranks| match (ranks, form) {
        (Ranks::Bytes(bytes, _), Form::Plain) => starts::plain(order, &bytes),
        (Ranks::Bytes(bytes, _), Form::Bijective) => starts::bijective(order, &bytes),
        (Ranks::Wide(ranks), _) => wide::rotations(order, form, &ranks),
    });
    starts.map(Array).map_err(refusal(Job::Rotations(order, form), text))
}

/// For each row of the [extended BWT](crate::bwt::extended), the position in `text` at which the row's
/// rotation starts. Equal rotations stand in the order of their positions.
///
/// `text` holds the words end to end, and `lengths` has the length of each word.
///
/// ```
/// use galois_words::{Order, array};
///
/// // The words are `nana` and `b`.
/// assert_eq!(*array::extended_rotations(Order::Alternating, b"nanab", [4, 1])?, [1, 3, 4, 0, 2]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn extended_rotations<T: Ord + Clone>(
    order: Order,
    text: &[T],
    lengths: impl IntoIterator<Item = usize, IntoIter: Clone>,
) -> Result<Array, Error> {
    let lengths = lengths.into_iter().filter(|&length| length > 0);
    if lengths.clone().fold(0, usize::saturating_add) != text.len() {
        return Err(Error::Invalid("the lengths of the words do not add up to the text's"));
    }
    let words = lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length)..*end));
    let starts = Ranks::of(text).and_then(|ranks| match ranks {
        Ranks::Bytes(bytes, _) => starts::of_words(order, &bytes, words),
        Ranks::Wide(ranks) => starts::of_words(order, &ranks, words),
    });
    starts.map(Array).map_err(refusal(Job::ExtendedRotations, text))
}
