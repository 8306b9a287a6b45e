//! Words to experiment with.

use galois_words::words::{self as library, Enumeration};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::arguments::{bad_value, natural, no_memory, order};
use crate::spelling::Spelling;
use crate::word::Word;

/// The search takes about 33 bytes for each letter, and cannot report a lack of them.
const LONGEST_ENUMERATED: usize = 100_000;

/// What `words` returns.
#[pyclass(module = "galois_words")]
pub struct Words {
    enumeration: Enumeration<u8>,
    spelling: Spelling,
}

#[pymethods]
impl Words {
    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.enumeration.next_word().map(|word| self.spelling.spell(py, word)).transpose()
    }
}

/// All Galois (or Lyndon) words of a length, lazily and ascending, of the type of the alphabet.
///
/// >>> list(words(4))
/// ['abaa', 'abbb', 'abba']
#[pyfunction]
#[pyo3(signature = (length, alphabet = Alphabet { letters: b"ab".into(), spelling: Spelling::Ascii }, *, kind = "galois"), text_signature = "(length, alphabet='ab', *, kind='galois')")]
pub fn words(
    #[pyo3(from_py_with = natural)] length: usize,
    #[pyo3(from_py_with = given)] alphabet: Alphabet,
    kind: &str,
) -> PyResult<Words> {
    if length > LONGEST_ENUMERATED {
        return Err(bad_value(format_args!("length must be at most {LONGEST_ENUMERATED}")));
    }
    let enumeration = Enumeration::new(order(kind)?, alphabet.letters, length);
    Ok(Words { enumeration, spelling: alphabet.spelling })
}

/// Distinct letters, ascending.
pub struct Alphabet {
    letters: Vec<u8>,
    spelling: Spelling,
}

fn given(alphabet: &Bound<PyAny>) -> PyResult<Alphabet> {
    let word = Word::of_few_symbols(alphabet)?;
    let letters = (0..=u8::MAX).filter(|letter| word.bytes().contains(letter)).collect();
    Ok(Alphabet { letters, spelling: word.spelling })
}

/// How many words `words` yields over `sigma` letters. Both kinds have as many.
///
/// >>> count_words(10, 2)
/// 99
#[pyfunction]
#[pyo3(signature = (length, sigma, *, kind = "galois"))]
pub fn count_words(
    #[pyo3(from_py_with = natural)] length: usize,
    #[pyo3(from_py_with = natural)] sigma: usize,
    kind: &str,
) -> PyResult<u128> {
    order(kind)?;
    library::count(sigma, length)
        .ok_or_else(|| bad_value("too many to count: sigma**length must be below 2**128"))
}

fn prefix(
    py: Python,
    letters: impl Iterator<Item = u8> + Send,
    length: usize,
) -> PyResult<Bound<PyString>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).map_err(no_memory)?;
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
