//! The Burrows–Wheeler transforms and their inverses.

use galois_words::bwt::generic::{self, Transform};
use galois_words::bwt::{self as library, Collection, Error, Form};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arguments::{collect, natural, order, transform_error, try_collect};
use crate::collection::{concatenated, members};
use crate::spelling::{Symbols, new_list};
use crate::word::{Comparison, Word};

/// The column, spelled as the word is, and the row.
fn transform<'py>(
    word: &Bound<'py, PyAny>,
    form: Form,
    kind: &str,
) -> PyResult<(Bound<'py, PyAny>, usize)> {
    let (order, word) = (order(kind)?, Word::for_long_job(word)?);
    match word.symbols() {
        Symbols::Bytes(bytes) => {
            let Transform { column, row } = run(&word, || form.transform(order, bytes))?;
            Ok((word.spell(Symbols::Bytes(&column))?, row))
        }
        Symbols::Wide(wide) => {
            let Transform { column, row } = run(&word, || generic::transform(order, form, wide))?;
            Ok((word.spell(Symbols::Wide(&column))?, row))
        }
    }
}

fn invert<'py>(
    column: &Bound<'py, PyAny>,
    row: usize,
    form: Form,
    kind: &str,
) -> PyResult<Bound<'py, PyAny>> {
    let (order, column) = (order(kind)?, Word::for_long_job(column)?);
    match column.symbols() {
        Symbols::Bytes(bytes) => {
            let word = run(&column, || form.invert(order, bytes, row))?;
            column.spell(Symbols::Bytes(&word))
        }
        Symbols::Wide(symbols) => {
            let word = run(&column, || generic::invert(order, form, symbols, row))?;
            column.spell(Symbols::Wide(&word))
        }
    }
}

fn run<R: Send>(word: &Word, job: impl FnOnce() -> Result<R, Error> + Send) -> PyResult<R> {
    word.run(job).map_err(transform_error)
}

/// The last column of the word's sorted rotations, and the first row that holds the word.
///
/// >>> bwt("banana")
/// ('bnnaaa', 3)
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn bwt<'py>(word: &Bound<'py, PyAny>, kind: &str) -> PyResult<(Bound<'py, PyAny>, usize)> {
    transform(word, Form::Plain, kind)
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
    invert(column, row, Form::Plain, kind)
}

/// The last column of the sorted rotations of all factors. It needs no row.
///
/// >>> bijective_bwt("banana")
/// 'annbaa'
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn bijective_bwt<'py>(word: &Bound<'py, PyAny>, kind: &str) -> PyResult<Bound<'py, PyAny>> {
    Ok(transform(word, Form::Bijective, kind)?.0)
}

/// The word whose `bijective_bwt` is this column. Every column has one.
///
/// >>> bijective_unbwt("annbaa")
/// 'banana'
#[pyfunction]
#[pyo3(signature = (column, *, kind = "galois"))]
pub fn bijective_unbwt<'py>(column: &Bound<'py, PyAny>, kind: &str) -> PyResult<Bound<'py, PyAny>> {
    invert(column, 0, Form::Bijective, kind)
}

/// The last column of the sorted rotations of all words, which are circles and have no order.
///
/// >>> extended_bwt(["nana", "b"])
/// 'nnbaa'
#[pyfunction]
#[pyo3(signature = (words, *, kind = "galois"))]
pub fn extended_bwt<'py>(words: &Bound<'py, PyAny>, kind: &str) -> PyResult<Bound<'py, PyAny>> {
    let (py, order) = (words.py(), order(kind)?);
    let objects = try_collect(members(words, "word")?)?;
    let words = try_collect(objects.iter().map(|word| py.check_signals().and(Word::new(word))))?;
    let all = concatenated(py, &words)?;
    let all = Word::for_long_job(&all)?;
    match all.symbols() {
        Symbols::Bytes(bytes) => {
            let words = split_like(bytes, &words)?;
            let column = run(&all, || {
                let mut collection = Collection::default();
                words.into_iter().try_for_each(|word| collection.push(word))?;
                library::extended_transform(order, &collection)
            })?;
            all.spell(Symbols::Bytes(&column))
        }
        Symbols::Wide(symbols) => {
            let words = split_like(symbols, &words)?;
            all.spell(Symbols::Wide(&run(&all, || generic::extended_transform(order, &words))?))
        }
    }
}

fn split_like<'a, T>(mut symbols: &'a [T], words: &[Word]) -> PyResult<Vec<&'a [T]>> {
    collect(words.iter().map(|word| symbols.split_off(..word.len()).unwrap_or_default()))
}

/// The Galois (or Lyndon) words whose `extended_bwt` is this column, ascending.
///
/// >>> extended_unbwt("nnbaa")
/// ['an', 'an', 'b']
#[pyfunction]
#[pyo3(signature = (column, *, kind = "galois"))]
pub fn extended_unbwt<'py>(column: &Bound<'py, PyAny>, kind: &str) -> PyResult<Bound<'py, PyList>> {
    let (py, order, column) = (column.py(), order(kind)?, Word::for_long_job(column)?);
    match column.symbols() {
        Symbols::Bytes(bytes) => {
            let collection = run(&column, || library::extended_invert(order, bytes))?;
            new_list(py, collection.words().map(|word| column.spell(Symbols::Bytes(word))))
        }
        Symbols::Wide(symbols) => {
            let words = run(&column, || generic::extended_invert(order, symbols))?;
            new_list(py, words.iter().map(|word| column.spell(Symbols::Wide(word))))
        }
    }
}

/// The number of runs of equal symbols.
///
/// >>> count_runs("bnnaaa")
/// 3
#[pyfunction]
pub fn count_runs(column: &Bound<PyAny>) -> PyResult<usize> {
    let column = Word::compared_by(column, Comparison::Equality)?;
    let symbols = column.symbols();
    Ok(column.run(|| match symbols {
        Symbols::Bytes(bytes) => library::count_runs(bytes),
        Symbols::Wide(symbols) => symbols.chunk_by(PartialEq::eq).count(),
    }))
}
