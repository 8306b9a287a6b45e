//! Helpers that all functions share: reading the arguments other than words, allocating vectors
//! without aborting, and turning the library's errors into Python exceptions.

use std::fmt::Display;

use galois_words::bwt::Form;
use galois_words::{Error, Order};
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;

pub fn order(kind: &str) -> PyResult<Order> {
    match kind {
        "galois" => Ok(Order::Alternating),
        "lyndon" => Ok(Order::Lexicographic),
        _ => Err(bad_value(format_args!("kind must be 'galois' or 'lyndon', not '{kind}'"))),
    }
}

pub fn form(is_bijective: bool) -> Form {
    if is_bijective { Form::Bijective } else { Form::Plain }
}

/// Reads a non-negative integer. A number out of range raises `ValueError`, where PyO3's own conversion
/// would raise `OverflowError`.
pub fn natural(number: &Bound<PyAny>) -> PyResult<usize> {
    let is_overflow = |error: &PyErr| error.is_instance_of::<PyOverflowError>(number.py());
    let out_of_range = || bad_value(format_args!("expected a number from 0 to {}", usize::MAX));
    number.extract().map_err(|error| if is_overflow(&error) { out_of_range() } else { error })
}

pub fn bad_value(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn bad_type(cause: impl Display) -> PyErr {
    PyTypeError::new_err(cause.to_string())
}

pub fn no_memory(cause: impl Display) -> PyErr {
    PyMemoryError::new_err(cause.to_string())
}

/// An empty vector of this capacity, or `MemoryError` where `Vec::with_capacity` would abort.
pub fn reserved<T>(capacity: usize) -> PyResult<Vec<T>> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(capacity).map_err(no_memory)?;
    Ok(vector)
}

/// Collects `items` up to the first error. Raises `MemoryError` where `Iterator::collect` would abort.
pub fn try_collect<T>(items: impl Iterator<Item = PyResult<T>>) -> PyResult<Vec<T>> {
    let mut vector = reserved(items.size_hint().0)?;
    for item in items {
        vector.try_reserve(1).map_err(no_memory)?;
        vector.push(item?);
    }
    Ok(vector)
}

pub fn collect<T>(items: impl Iterator<Item = T>) -> PyResult<Vec<T>> {
    try_collect(items.map(Ok))
}

/// Applies `function` to each of the `items`, in a loop that the compiler can vectorize.
pub fn mapped<T: Copy, U>(items: &[T], function: impl Fn(T) -> U) -> PyResult<Vec<U>> {
    let mut results = reserved(items.len())?;
    results.extend(items.iter().copied().map(function));
    Ok(results)
}

/// The concatenation of `parts`, or `MemoryError`.
pub fn joined<T: Copy>(parts: &[&[T]]) -> PyResult<Vec<T>> {
    let mut items = reserved(parts.iter().map(|part| part.len()).sum())?;
    for part in parts {
        items.extend_from_slice(part);
    }
    Ok(items)
}

/// The Python exception for an error of the library.
pub fn exception(error: Error) -> PyErr {
    if matches!(error, Error::OutOfMemory { .. }) { no_memory(error) } else { bad_value(error) }
}
