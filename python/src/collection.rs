//! Calls that take several words: iterating over a collection, and joining words to compare them.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::arguments::collect;
use crate::protocols::{array_items, has_keys, is_list_or_tuple, is_one_word};
use crate::spelling::{Spelling, Symbols, new_list};
use crate::word::Word;

/// Iterates over a collection of words, and checks for Ctrl-C at each step. A single word or a mapping
/// is refused. Error messages call a member by the `noun`, such as "pattern".
pub fn members<'py>(
    collection: &Bound<'py, PyAny>,
    noun: &str,
) -> PyResult<impl Iterator<Item = PyResult<Bound<'py, PyAny>>> + use<'py>> {
    let py = collection.py();
    let collection = &array_items(collection)?.unwrap_or_else(|| collection.clone());
    if !is_list_or_tuple(collection) {
        if has_keys(collection)? {
            return Err(PyTypeError::new_err(format!(
                "expected a collection of {noun}s, not a mapping; pass its .values() or its .keys()"
            )));
        }
        if is_one_word(collection)? {
            let message = format!("expected a collection of {noun}s, not one {noun}");
            return Err(PyTypeError::new_err(message));
        }
    }
    Ok(collection.try_iter()?.map(move |member| py.check_signals().and(member)))
}

/// Concatenates `words` into one Python word. Raises `TypeError` if their types do not compare.
///
/// Ranks that were given to separate words do not compare. Reading the concatenation as one [`Word`]
/// puts all symbols on one scale.
pub fn concatenated<'py>(py: Python<'py>, words: &[Word<'_, 'py>]) -> PyResult<Bound<'py, PyAny>> {
    let Some(first) = words.first() else { return Ok(PyString::new(py, "").into_any()) };
    if let Some(other) = words.iter().find(|word| !word.spelling.compares_with(&first.spelling)) {
        let (first, other) = (first.class().name()?, other.class().name()?);
        return Err(PyTypeError::new_err(format!(
            "words of {first} and of {other} do not compare"
        )));
    }
    // Arrays of one kind of number are joined without making a Python object for each item.
    if let Spelling::Numbers(number) = first.spelling {
        let keys =
            collect(words.iter().map_while(|word| match (&word.spelling, word.symbols()) {
                (Spelling::Numbers(own), Symbols::Wide(keys)) if *own == number => Some(keys),
                _ => None,
            }))?;
        if keys.len() == words.len() {
            return number.view(py, &keys);
        }
    }
    let parts = new_list(py, words.iter().map(|word| word.slice(0..word.len())))?;
    let container = match &first.spelling {
        Spelling::Ascii | Spelling::Text | Spelling::Bytes => {
            return first.slice(0..0)?.call_method1("join", (parts,));
        }
        Spelling::Numbers(_) => py.get_type::<PyList>(),
        Spelling::Items { container, .. } => container.bind(py).clone(),
    };
    let chain = py.import("itertools")?.getattr("chain")?;
    container.call1((chain.call_method1("from_iterable", (parts,))?,))
}
