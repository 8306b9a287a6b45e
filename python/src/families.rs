//! Prefixes of three classic infinite words: Fibonacci, Thue-Morse and period-doubling.

use galois_words::words as library;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::arguments::{natural, reserved};

fn prefix(
    py: Python,
    letters: impl Iterator<Item = u8> + Send,
    length: usize,
) -> PyResult<Bound<PyString>> {
    let mut bytes = reserved(length)?;
    py.detach(|| bytes.extend(letters.take(length)));
    PyString::from_bytes(py, &bytes)
}

/// The first `length` letters of the Fibonacci word, as a str over "ab".
///
/// >>> fibonacci(8)
/// 'abaababa'
#[pyfunction]
pub fn fibonacci(
    py: Python,
    #[pyo3(from_py_with = natural)] length: usize,
) -> PyResult<Bound<PyString>> {
    prefix(py, library::fibonacci(), length)
}

/// The first `length` letters of the Thue-Morse word, as a str over "ab".
///
/// >>> thue_morse(8)
/// 'abbabaab'
#[pyfunction]
pub fn thue_morse(
    py: Python,
    #[pyo3(from_py_with = natural)] length: usize,
) -> PyResult<Bound<PyString>> {
    prefix(py, library::thue_morse(), length)
}

/// The first `length` letters of the period-doubling word, as a str over "ab".
///
/// >>> period_doubling(8)
/// 'abaaabab'
#[pyfunction]
pub fn period_doubling(
    py: Python,
    #[pyo3(from_py_with = natural)] length: usize,
) -> PyResult<Bound<PyString>> {
    prefix(py, library::period_doubling(), length)
}
