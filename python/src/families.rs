//! Prefixes of the classic infinite words.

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

/// A prefix of the Fibonacci word.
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

/// A prefix of the Thue-Morse word.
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

/// A prefix of the period-doubling word.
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
