//! Duck typing: recognizing sequences, arrays and text by their attributes, so that no other library,
//! such as NumPy or Biopython, has to be imported.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyList, PyMemoryView, PyString, PyTuple};

use crate::numbers::Format;

pub fn is_sequence(object: &Bound<PyAny>) -> PyResult<bool> {
    let class = object.get_type();
    Ok(class.hasattr(intern!(object.py(), "__len__"))?
        && class.hasattr(intern!(object.py(), "__getitem__"))?)
}

/// Whether `object` has `keys`, which is how `dict` tells a mapping.
pub fn has_keys(object: &Bound<PyAny>) -> PyResult<bool> {
    Ok(attribute(object, intern!(object.py(), "keys"))?.is_some())
}

/// The items of an array-like object by the rule in `_array_like.py`: a NumPy array of numbers, or a list.
/// `None` for any other object.
pub fn array_items<'py>(object: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    static ITEMS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = object.py();
    let read = |_| ITEMS.import(py, "galois_words._array_like", "items")?.call1((object,));
    attribute(object, intern!(py, "__array__"))?.map(read).transpose()
}

/// The attribute `name` of `object`, unless it is missing or `None`. Python's own `getattr` is the
/// fastest way to ask, because it creates no exception for a missing attribute.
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
    // The `mask` of a column may be a method, which has no `tobytes`.
    Ok(attribute(&mask, intern!(py, "tobytes"))?.is_some()
        && mask.call_method0("tobytes")?.contains(1)?)
}

/// The items of `array` as a list. `tolist` gives Python's numbers, where iterating would give NumPy's.
pub fn to_list<'py>(array: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    match attribute(array, intern!(array.py(), "tolist"))? {
        Some(tolist) => tolist.call0(),
        None => array.py().get_type::<PyList>().call1((array,)),
    }
}

/// The letters of a sequence that stands for text, such as Biopython's `Seq` or `SeqRecord`. `None` for
/// any other sequence.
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

pub fn bytes_of<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    Ok(object.py().get_type::<PyBytes>().call1((object,))?.cast_into()?)
}

pub fn is_list_or_tuple(object: &Bound<PyAny>) -> bool {
    object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>()
}

/// Whether `object` is a single word and not a collection of words. Iterating cannot tell, because
/// the items of a `str` are words too.
pub fn is_one_word(object: &Bound<PyAny>) -> PyResult<bool> {
    if object.is_instance_of::<PyString>() {
        return Ok(true);
    }
    if let Ok(view) = PyMemoryView::from(object) {
        let Some(format) = Format::of(&view)? else { return Ok(false) };
        // An empty array of numbers is an empty collection, because `numpy.array([])` holds floats.
        return Ok(view.getattr("ndim")?.eq(1)?
            && (format.is_character() || format.number().is_some() && !view.is_empty()?));
    }
    if !is_sequence(object)? {
        return Ok(false);
    }
    Ok(text_of(object)?.is_some() || has_items_of_own_type(object))
}

/// Whether the first item of `sequence` has the sequence's own type, and so has that item's first item.
/// This marks a string class, such as `UserString`.
fn has_items_of_own_type<'py>(sequence: &Bound<'py, PyAny>) -> bool {
    let first_alike = |outer: Bound<'py, PyAny>| {
        outer.get_item(0).ok().filter(|item| item.get_type().is(sequence.get_type()))
    };
    first_alike(sequence.clone()).and_then(first_alike).is_some()
}
