//! Families of words: the words of a morphism, with three classic cases, and standard Sturmian words.

use galois_words::Error;
use galois_words::words::{self as library, Extent, Generated};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::arguments::{bad_value, exception, natural, no_memory, try_collect};

type Number<'a> = Option<&'a Bound<'a, PyAny>>;
type TextResult = PyResult<Py<PyString>>;

/// The word that `generate` gives for a `length` or a number of `iterations`.
fn spelled(
    length: Number,
    iterations: Number,
    generate: impl FnOnce(Extent) -> Result<Generated, Error>,
) -> TextResult {
    let (py, extent) = match (length, iterations) {
        (Some(length), None) => (length.py(), Extent::Length(natural(length)? as u64)),
        (None, Some(steps)) => (steps.py(), Extent::Iterations(natural(steps)? as u64)),
        _ => return Err(bad_value("give either length or iterations")),
    };
    let (word, mut text) = (generate(extent).map_err(exception)?, String::new());
    text.try_reserve_exact(word.length() as usize).map_err(no_memory)?;
    // Letters beyond ASCII take more bytes than were reserved.
    let append = |piece: &str| text.try_reserve(piece.len()).map(|()| text.push_str(piece));
    py.detach(|| word.pieces().try_for_each(append)).map_err(no_memory)?;
    Ok(PyString::from_bytes(py, text.as_bytes())?.unbind())
}

/// The word that a morphism makes from the letter of its first rule, as a str.
///
/// `rules` is a dict from each letter to its image. Give either the number of `iterations`, or a
/// `length`, which takes a prefix of the first word that is long enough.
///
/// >>> morphic({"a": "ab", "b": "a"}, iterations=3)
/// 'abaab'
#[pyfunction]
#[pyo3(signature = (rules, length = None, *, iterations = None))]
pub fn morphic(rules: &Bound<PyDict>, length: Number, iterations: Number) -> TextResult {
    let rules: Vec<(char, String)> = rules.items().extract()?;
    let rules = Vec::from_iter(rules.iter().map(|(letter, image)| (*letter, image.as_str())));
    spelled(length, iterations, |extent| library::morphic(&rules, extent))
}

/// The standard Sturmian word of a `directive` d(1), d(2), ..., which repeats, as a str over "ab".
///
/// s(-1) is "b", and s(0) is "a". Each further s(k) is s(k-1) repeated d(k) times, and then s(k-2).
/// Give either the `length` of a prefix, or the number k of `iterations`.
///
/// >>> standard([2, 1], length=8)
/// 'aabaaaba'
#[pyfunction]
#[pyo3(signature = (directive, length = None, *, iterations = None))]
pub fn standard(directive: &Bound<PyAny>, length: Number, iterations: Number) -> TextResult {
    let directive = try_collect(directive.try_iter()?.map(|count| Ok(natural(&count?)? as u64)))?;
    spelled(length, iterations, |extent| library::standard(&directive, extent))
}

/// The first `length` letters of the Fibonacci word, as a str over "ab".
///
/// >>> fibonacci(8)
/// 'abaababa'
#[pyfunction]
pub fn fibonacci(length: &Bound<PyAny>) -> TextResult {
    spelled(Some(length), None, |extent| library::morphic(&[('a', "ab"), ('b', "a")], extent))
}

/// The first `length` letters of the Thue-Morse word, as a str over "ab".
///
/// >>> thue_morse(8)
/// 'abbabaab'
#[pyfunction]
pub fn thue_morse(length: &Bound<PyAny>) -> TextResult {
    spelled(Some(length), None, |extent| library::morphic(&[('a', "ab"), ('b', "ba")], extent))
}

/// The first `length` letters of the period-doubling word, as a str over "ab".
///
/// >>> period_doubling(8)
/// 'abaaabab'
#[pyfunction]
pub fn period_doubling(length: &Bound<PyAny>) -> TextResult {
    spelled(Some(length), None, |extent| library::morphic(&[('a', "ab"), ('b', "aa")], extent))
}
