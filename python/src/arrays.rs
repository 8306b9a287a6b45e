//! The Galois and Lyndon arrays, the sorted rotations, the suffix array and the LCP array.

use galois_words::array;
use galois_words::scan::Scanner;
use pyo3::prelude::*;

use crate::arguments::{form, order};
use crate::objects::{ObjectResult, new_array};
use crate::spelling::{Symbols, with_slice};
use crate::word::Word;

/// The Galois (or Lyndon) array of a word: for each position, the length of the first factor of the
/// suffix that starts there.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> factor_array("banana")
/// array('I', [1, 5, 1, 3, 1, 1])
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn factor_array<'py>(word: Word<'py>, kind: &str) -> ObjectResult<'py> {
    let (order, symbols) = (order(kind)?, word.symbols());
    let lengths = word.try_run(|| match symbols {
        Symbols::Bytes(bytes) => Scanner::new().factor_array(order, bytes),
        Symbols::Wide(symbols) => array::factors(order, symbols),
    });
    new_array(word.py, &lengths?)
}

/// The conjugate array of a word: the start of each rotation, in sorted order.
///
/// The entries match the rows of `bwt`. With `bijective=True` they match the rows of `bijective_bwt`,
/// which sorts the rotations of the word's factors. Equal rotations are ordered by position.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> sorted_rotations("aabab"), sorted_rotations("aabab", bijective=True)
/// (array('I', [1, 3, 0, 4, 2]), array('I', [1, 3, 0, 2, 4]))
#[pyfunction]
#[pyo3(signature = (word, bijective = false, *, kind = "galois"))]
pub fn sorted_rotations<'py>(word: Word<'py>, bijective: bool, kind: &str) -> ObjectResult<'py> {
    let (order, form) = (order(kind)?, form(bijective));
    let starts = with_slice!(word, |text| word.try_run(|| array::rotations(order, form, text)));
    new_array(word.py, &starts?)
}

/// The suffix array of a word: the start of each suffix, in sorted order.
///
/// The suffixes sort as if the word ended in a terminator below all symbols. The terminator's own
/// suffix is left out.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the ordinary suffix array.
///
/// >>> suffix_array("banana"), suffix_array("banana", kind="lyndon")
/// (array('I', [1, 3, 5, 0, 4, 2]), array('I', [5, 3, 1, 0, 4, 2]))
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn suffix_array<'py>(word: Word<'py>, kind: &str) -> ObjectResult<'py> {
    let order = order(kind)?;
    let starts = with_slice!(word, |text| word.try_run(|| array::suffix_array(order, text)));
    new_array(word.py, &starts?)
}

/// The LCP array of a word: for each entry of `suffix_array`, the length of the longest common prefix
/// of its suffix and the suffix of the entry before. Entry 0 is 0.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the ordinary LCP array.
///
/// >>> lcp_array("banana"), lcp_array("banana", kind="lyndon")
/// (array('I', [0, 3, 1, 0, 0, 2]), array('I', [0, 1, 3, 0, 0, 2]))
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn lcp_array<'py>(word: Word<'py>, kind: &str) -> ObjectResult<'py> {
    let order = order(kind)?;
    let lengths = with_slice!(word, |text| word.try_run(|| array::lcp_array(order, text)));
    new_array(word.py, &lengths?)
}
