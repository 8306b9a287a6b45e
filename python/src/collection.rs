//! Calls that take several words: iterating over a collection, and joining words to compare them.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyMemoryView, PyString};

use crate::arguments::{bad_type, collect, joined};
use crate::objects::new_list;
use crate::protocols::{
    array_items, attribute, is_list_or_tuple, is_seq, is_sequence, record_text,
};
use crate::spelling::{Spelling, Symbols};
use crate::word::{Storage, Word};

/// Reads the words of a collection one by one, and checks for Ctrl-C at each. A single word or a mapping
/// is refused. Error messages call a member by the `noun`, such as "pattern".
pub fn members<'py>(
    collection: &Bound<'py, PyAny>,
    noun: &str,
) -> PyResult<impl Iterator<Item = PyResult<Word<'py>>> + use<'py>> {
    let (py, mut collection) = (collection.py(), collection.clone());
    if !is_list_or_tuple(&collection) {
        collection = array_items(&collection)?.unwrap_or(collection);
        let refusal = |found| bad_type(format!("expected a collection of {noun}s, not {found}"));
        if attribute(&collection, intern!(py, "keys"))?.is_some() {
            return Err(refusal("a mapping; pass its .values() or its .keys()".to_owned()));
        }
        if is_one_word(&collection)? {
            return Err(refusal(format!("one {noun}; pass it as [{noun}]")));
        }
    }
    Ok(collection.try_iter()?.map(move |member| Word::new(&py.check_signals().and(member)?)))
}

/// Whether `object` is a single word and not a collection of words. Iterating cannot tell, because
/// the items of a `str` are words too.
fn is_one_word<'py>(object: &Bound<'py, PyAny>) -> PyResult<bool> {
    if object.is_instance_of::<PyString>() || is_seq(object) || record_text(object)?.is_some() {
        return Ok(true);
    }
    if let Ok(view) = PyMemoryView::from(object) {
        // An empty array of wider items than bytes is an empty collection, as `numpy.array([])` is.
        let has_symbols = !view.is_empty()? || view.getattr("itemsize")?.eq(1)?;
        return Ok(has_symbols && view.getattr("ndim")?.eq(1)?);
    }
    // The first item of a string class, such as `UserString`, has that class, and so has its first item.
    let first_alike = |outer: Bound<'py, PyAny>| {
        outer.get_item(0).ok().filter(|item| item.get_type().is(object.get_type()))
    };
    Ok(is_sequence(object)? && first_alike(object.clone()).and_then(first_alike).is_some())
}

/// Concatenates `words`. Raises `TypeError` if their types do not compare.
///
/// Ranks that were given to separate words do not compare. The concatenation has all symbols on one scale.
pub fn concatenated<'py>(py: Python<'py>, words: &[Word<'py>]) -> PyResult<Word<'py>> {
    let Some(first) = words.first() else { return Word::new(&PyString::new(py, "")) };
    let own = first.spelling.family();
    let mut families = words.iter().map(|word| word.spelling.family());
    if let Some(other) = families.find(|&other| other != own) {
        return Err(bad_type(format!("words of {own} and of {other} do not compare")));
    }
    // Arrays of one kind of number are joined without making a Python object for each item.
    if let Spelling::Numbers(number) = first.spelling {
        let keys = words.iter().map_while(|word| match (&word.spelling, word.symbols()) {
            (Spelling::Numbers(own), Symbols::Wide(keys)) if *own == number => Some(keys),
            _ => None,
        });
        let keys = collect(keys)?;
        if keys.len() == words.len() {
            return Ok(Word::of(py, Storage::Wide(joined(&keys)?), Spelling::Numbers(number)));
        }
    }
    let parts = new_list(py, words.iter().map(|word| word.slice(0..word.len())))?;
    let empty = first.slice(0..0)?;
    if let Spelling::Ascii | Spelling::Text | Spelling::Bytes = first.spelling {
        return Word::new(&empty.call_method1("join", (parts,))?);
    }
    let chain = py.import("itertools")?.getattr("chain")?;
    Word::new(&empty.get_type().call1((chain.call_method1("from_iterable", (parts,))?,))?)
}
