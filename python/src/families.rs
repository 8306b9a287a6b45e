//! Prefixes of three classic infinite words: Fibonacci, Thue-Morse and period-doubling.

use galois_words::words as library;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::arguments::{natural, reserved};

fn prefix<'py>(
    letters: impl Iterator<Item = u8> + Send,
    length: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyString>> {
    let (py, length) = (length.py(), natural(length)?);
    let mut bytes = reserved(length)?;
    py.detach(|| bytes.extend(letters.take(length)));
    PyString::from_bytes(py, &bytes)
}

/// The first `length` letters of the Fibonacci word, as a str over "ab".
///
/// >>> fibonacci(8)
/// 'abaababa'
#[pyfunction]
pub fn fibonacci<'py>(length: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyString>> {
    prefix(library::fibonacci(), length)
}

/// The first `length` letters of the Thue-Morse word, as a str over "ab".
///
/// >>> thue_morse(8)
/// 'abbabaab'
#[pyfunction]
pub fn thue_morse<'py>(length: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyString>> {
    prefix(library::thue_morse(), length)
}

/// The first `length` letters of the period-doubling word, as a str over "ab".
///
/// >>> period_doubling(8)
/// 'abaaabab'
#[pyfunction]
pub fn period_doubling<'py>(length: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyString>> {
    prefix(library::period_doubling(), length)
}
