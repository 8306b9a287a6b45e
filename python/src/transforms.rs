//! The Burrows–Wheeler transforms (plain, bijective and extended) and their inverses.
//!
//! A *column* is the last column of the sorted rotations, which is the transformed word.

use galois_words::bwt::{self as library, Form, Transform};
use pyo3::prelude::*;

use crate::arguments::{collect, natural, order, try_collect};
use crate::collection::{concatenated, members};
use crate::objects::{ObjectResult, new_list};
use crate::spelling::with_slice;
use crate::word::Word;

/// The last column, as a Python word of the same type as `word`, and the row of `word`.
fn transform<'py>(word: Word<'py>, form: Form, kind: &str) -> PyResult<(Bound<'py, PyAny>, usize)> {
    let order = order(kind)?;
    with_slice!(word, |text| {
        let Transform { column, row } = word.try_run(|| library::transform(order, form, text))?;
        Ok((word.spell(&*column)?, row))
    })
}

fn invert<'py>(column: Word<'py>, row: usize, form: Form, kind: &str) -> ObjectResult<'py> {
    let order = order(kind)?;
    with_slice!(column, |symbols| {
        column.spell(&*column.try_run(|| library::invert(order, form, symbols, row))?)
    })
}

/// The Burrows-Wheeler transform of a word, as `(column, row)`.
///
/// `column` is the last column of the word's sorted rotations, and `row` is the first row that holds
/// the word itself. No terminator is added. `unbwt` is the inverse.
///
/// `kind` is "galois" for the alternating BWT (ABWT), or "lyndon" for the classic BWT.
///
/// >>> bwt("banana")
/// ('bnnaaa', 3)
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn bwt<'py>(word: Word<'py>, kind: &str) -> PyResult<(Bound<'py, PyAny>, usize)> {
    transform(word, Form::Plain, kind)
}

/// Inverts the Burrows-Wheeler transform: the word for which `bwt` returns `(column, row)`.
///
/// Raises `ValueError` if no word has this last column, or if the row is out of range.
///
/// `kind` is "galois" for the alternating BWT (ABWT), or "lyndon" for the classic BWT.
///
/// >>> unbwt("bnnaaa", 3)
/// 'banana'
#[pyfunction]
#[pyo3(signature = (column, row, *, kind = "galois"))]
pub fn unbwt<'py>(column: Word<'py>, row: &Bound<PyAny>, kind: &str) -> ObjectResult<'py> {
    invert(column, natural(row)?, Form::Plain, kind)
}

/// The bijective Burrows-Wheeler transform (BBWT) of a word.
///
/// This is the last column of the sorted rotations of all the word's Galois (or Lyndon) factors.
/// `bijective_unbwt` inverts it, and needs no row.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> bijective_bwt("banana")
/// 'annbaa'
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn bijective_bwt<'py>(word: Word<'py>, kind: &str) -> ObjectResult<'py> {
    Ok(transform(word, Form::Bijective, kind)?.0)
}

/// Inverts the bijective Burrows-Wheeler transform: the word for which `bijective_bwt` returns `column`.
///
/// Every column is the transform of exactly one word.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> bijective_unbwt("annbaa")
/// 'banana'
#[pyfunction]
#[pyo3(signature = (column, *, kind = "galois"))]
pub fn bijective_unbwt<'py>(column: Word<'py>, kind: &str) -> ObjectResult<'py> {
    invert(column, 0, Form::Bijective, kind)
}

/// The extended Burrows-Wheeler transform (eBWT) of an iterable of words.
///
/// This is the last column of the sorted rotations of all the words. Each word is a circular sequence,
/// so the result keeps neither the order of the words nor where each starts. See `extended_unbwt`.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> extended_bwt(["nana", "b"])
/// 'nnbaa'
#[pyfunction]
#[pyo3(signature = (words, *, kind = "galois"))]
pub fn extended_bwt<'py>(words: &Bound<'py, PyAny>, kind: &str) -> ObjectResult<'py> {
    let (py, order) = (words.py(), order(kind)?);
    let words = try_collect(members(words, "word")?)?;
    let all = concatenated(py, &words)?;
    with_slice!(all, |symbols| {
        let mut rest = symbols;
        let words = words.iter().map(|word| rest.split_off(..word.len()).unwrap_or_default());
        let words = collect(words)?;
        all.spell(&*all.try_run(|| library::extended(order, &words))?)
    })
}

/// Inverts the extended Burrows-Wheeler transform: the words for which `extended_bwt` returns `column`.
///
/// The result is a list of Galois (or Lyndon) words, ascending in the order of `compare`. Each original
/// word comes back as its least rotation, and a repetition such as "nana" as several copies of the
/// repeated part.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> extended_unbwt("nnbaa")
/// ['an', 'an', 'b']
#[pyfunction]
#[pyo3(signature = (column, *, kind = "galois"))]
pub fn extended_unbwt<'py>(column: Word<'py>, kind: &str) -> ObjectResult<'py> {
    let (py, order) = (column.py, order(kind)?);
    with_slice!(column, |symbols| {
        let joined = column.try_run(|| library::invert(order, Form::Bijective, symbols, 0))?;
        new_list(py, library::extended_words(order, &joined).map(|word| column.spell(word)))
    })
}

/// The number of maximal runs of equal symbols in a word, such as the column that `bwt` returns.
///
/// >>> count_runs("bnnaaa")
/// 3
#[pyfunction]
pub fn count_runs(column: Word) -> usize {
    with_slice!(column, |symbols| column.run(|| library::count_runs(symbols)))
}
