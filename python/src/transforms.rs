//! The Burrows–Wheeler transforms and their inverses.

use galois_words::bwt::{self as library, Collection, Error};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::arguments::{collect, natural, no_memory, order, transform_error};
use crate::word::{Symbols, Word, concatenated};

/// Runs a job from bytes to bytes on a word, and spells the result as that is spelled.
fn mapped<'py>(
    word: &Bound<'py, PyAny>,
    job: impl FnOnce(&[u8]) -> Result<Vec<u8>, Error> + Send,
) -> PyResult<Bound<'py, PyAny>> {
    let word = Word::of_few_symbols(word)?;
    let bytes = word.bytes();
    word.spell(&word.run(|| job(bytes)).map_err(transform_error)?)
}

/// The last column of the word's sorted rotations, and the first row that holds the word.
///
/// >>> bwt("banana")
/// ('bnnaaa', 3)
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn bwt<'py>(word: &Bound<'py, PyAny>, kind: &str) -> PyResult<(Bound<'py, PyAny>, usize)> {
    let (order, mut row) = (order(kind)?, 0);
    let column = mapped(word, |bytes| {
        let transform = library::transform(order, bytes)?;
        row = transform.row;
        Ok(transform.column)
    })?;
    Ok((column, row))
}

/// The word whose `bwt` is this column and row.
///
/// >>> unbwt("bnnaaa", 3)
/// 'banana'
#[pyfunction]
#[pyo3(signature = (column, row, *, kind = "galois"))]
pub fn unbwt<'py>(
    column: &Bound<'py, PyAny>,
    #[pyo3(from_py_with = natural)] row: usize,
    kind: &str,
) -> PyResult<Bound<'py, PyAny>> {
    let order = order(kind)?;
    mapped(column, |bytes| library::invert(order, bytes, row))
}

/// The last column of the sorted rotations of all factors. It needs no row.
///
/// >>> bijective_bwt("banana")
/// 'annbaa'
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn bijective_bwt<'py>(word: &Bound<'py, PyAny>, kind: &str) -> PyResult<Bound<'py, PyAny>> {
    let order = order(kind)?;
    mapped(word, |bytes| library::bijective_transform(order, bytes))
}

/// The word whose `bijective_bwt` is this column. Every column has one.
///
/// >>> bijective_unbwt("annbaa")
/// 'banana'
#[pyfunction]
#[pyo3(signature = (column, *, kind = "galois"))]
pub fn bijective_unbwt<'py>(column: &Bound<'py, PyAny>, kind: &str) -> PyResult<Bound<'py, PyAny>> {
    let order = order(kind)?;
    mapped(column, |bytes| library::bijective_invert(order, bytes))
}

/// The last column of the sorted rotations of all words, which are circles and have no order.
///
/// >>> extended_bwt(["nana", "b"])
/// 'nnbaa'
#[pyfunction]
#[pyo3(signature = (words, *, kind = "galois"))]
pub fn extended_bwt<'py>(words: &Bound<'py, PyAny>, kind: &str) -> PyResult<Bound<'py, PyAny>> {
    let (py, order) = (words.py(), order(kind)?);
    if words.is_instance_of::<PyString>() || words.is_instance_of::<PyBytes>() {
        return Err(PyTypeError::new_err("expected a collection of words, not one word"));
    }
    let objects = collect(py.get_type::<PyList>().call1((words,))?.cast_into::<PyList>()?.iter())?;
    let mut words = Vec::new();
    words.try_reserve_exact(objects.len()).map_err(no_memory)?;
    for object in &objects {
        words.push(Word::new(object)?);
    }
    let lengths = collect(words.iter().map(Word::len))?;
    mapped(&concatenated(py, &words)?, |mut rest| {
        let mut collection = Collection::default();
        for length in lengths {
            collection.push(rest.split_off(..length).unwrap_or_default())?;
        }
        library::extended_transform(order, &collection)
    })
}

/// The Galois (or Lyndon) words whose `extended_bwt` is this column, ascending.
///
/// >>> extended_unbwt("nnbaa")
/// ['an', 'an', 'b']
#[pyfunction]
#[pyo3(signature = (column, *, kind = "galois"))]
pub fn extended_unbwt<'py>(column: &Bound<'py, PyAny>, kind: &str) -> PyResult<Bound<'py, PyList>> {
    let (words, order, column) =
        (PyList::empty(column.py()), order(kind)?, Word::of_few_symbols(column)?);
    let bytes = column.bytes();
    for word in
        column.run(|| library::extended_invert(order, bytes)).map_err(transform_error)?.words()
    {
        words.append(column.spell(word)?)?;
    }
    Ok(words)
}

/// The number of runs of equal symbols.
///
/// >>> count_runs("bnnaaa")
/// 3
#[pyfunction]
pub fn count_runs(column: &Bound<PyAny>) -> PyResult<usize> {
    let column = Word::new(column)?;
    let symbols = column.symbols();
    Ok(column.run(|| match symbols {
        Symbols::Bytes(bytes) => library::count_runs(bytes),
        Symbols::Wide(symbols) => symbols.chunk_by(PartialEq::eq).count(),
    }))
}
