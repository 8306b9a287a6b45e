//! What an object of another library is, by what it can do. None of them is imported.

use pyo3::exceptions::{PyNotImplementedError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyList, PyMapping, PyMemoryView, PyString, PyTuple};

use crate::numbers::Format;

pub fn is_sequence(object: &Bound<PyAny>) -> PyResult<bool> {
    let class = object.get_type();
    Ok(class.hasattr(intern!(object.py(), "__len__"))?
        && class.hasattr(intern!(object.py(), "__getitem__"))?
        && !object.is_instance_of::<PyMapping>())
}

/// An array of objects or dates, a column of pandas or a tensor is no buffer.
pub fn is_array(object: &Bound<PyAny>) -> PyResult<bool> {
    let py = object.py();
    Ok(attribute(object, intern!(py, "ndim"))?.is_some()
        && attribute(object, intern!(py, "tolist"))?.is_some())
}

/// An attribute that is present and not `None`. Python's own `getattr` is the fastest way to ask,
/// because it makes no exception for a missing attribute.
pub fn attribute<'py>(
    object: &Bound<'py, PyAny>,
    name: &Bound<'py, PyString>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    static GETATTR: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = object.py();
    let value = GETATTR.import(py, "builtins", "getattr")?.call1((object, name, py.None()))?;
    Ok((!value.is_none()).then_some(value))
}

pub fn has_masked_items(array: &Bound<PyAny>) -> PyResult<bool> {
    let py = array.py();
    let Some(mask) = attribute(array, intern!(py, "mask"))? else { return Ok(false) };
    // As bytes, since the mask of a record has a field for each of its own.
    Ok(attribute(&mask, intern!(py, "tobytes"))?.is_some()
        && mask.call_method0("tobytes")?.contains(1)?)
}

/// `tolist` gives plain numbers, where iterating would give NumPy's.
pub fn to_list<'py>(array: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = array.py();
    let items = match attribute(array, intern!(py, "tolist"))? {
        Some(tolist) => tolist.call0(),
        None => py.get_type::<PyList>().call1((array,)),
    };
    // Python cannot read the items of every buffer.
    items.map_err(|error| {
        if error.is_instance_of::<PyNotImplementedError>(py) {
            PyTypeError::new_err(error.to_string())
        } else {
            error
        }
    })
}

/// The letters of a `sequence` that is text, such as Biopython's `Seq`, or a record of one.
pub fn text_of<'py>(sequence: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyBytes>>> {
    let text =
        attribute(sequence, intern!(sequence.py(), "seq"))?.unwrap_or_else(|| sequence.clone());
    if text.is_instance_of::<PyString>() {
        return Ok(Some(text.call_method1("encode", ("ascii",))?.cast_into()?));
    }
    if attribute(&text, intern!(text.py(), "__bytes__"))?.is_none() {
        return Ok(None);
    }
    let bytes = bytes_of(&text)?;
    let is_text = bytes.len()? == text.len()?
        && (text.is_empty()? || text.get_item(0)?.is_instance_of::<PyString>());
    Ok(is_text.then_some(bytes))
}

/// The library that defines an object's type. Asking an object for its attributes instead takes ten
/// times as long as the work on a short word.
#[derive(Clone, Copy, PartialEq)]
pub enum Library {
    /// The module `Bio.Seq`.
    Biopython,
    NumPy,
    /// Arrow or Polars.
    Columnar,
    Other,
}

impl Library {
    pub fn of(object: &Bound<PyAny>) -> Self {
        let Ok(module) = object.get_type().module() else { return Self::Other };
        match module.to_str().unwrap_or_default() {
            "Bio.Seq" => Self::Biopython,
            "numpy" => Self::NumPy,
            name if name.starts_with("pyarrow.") || name.starts_with("polars.") => Self::Columnar,
            _ => Self::Other,
        }
    }
}

pub fn bytes_of<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    Ok(object.py().get_type::<PyBytes>().call1((object,))?.cast_into()?)
}

pub fn is_list_or_tuple(object: &Bound<PyAny>) -> bool {
    object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>()
}

/// Whether the items of an object are symbols, even where they would pass for words.
pub fn is_one_word(object: &Bound<PyAny>) -> PyResult<bool> {
    if object.is_instance_of::<PyString>() {
        return Ok(true);
    }
    if let Ok(view) = PyMemoryView::from(object) {
        let Some(format) = Format::of(&view)? else { return Ok(false) };
        // NumPy takes an empty list for one of numbers.
        return Ok(view.getattr("ndim")?.eq(1)?
            && (format.is_character() || format.number().is_some() && !view.is_empty()?));
    }
    if is_array(object)? || !is_sequence(object)? {
        return Ok(false);
    }
    Ok(text_of(object)?.is_some() || has_items_of_own_type(object))
}

/// As a `str` is, or a `UserString`: its items have its type, and so have theirs.
fn has_items_of_own_type<'py>(sequence: &Bound<'py, PyAny>) -> bool {
    let first_alike = |outer: Bound<'py, PyAny>| {
        outer.get_item(0).ok().filter(|item| item.get_type().is(sequence.get_type()))
    };
    first_alike(sequence.clone()).and_then(first_alike).is_some()
}
