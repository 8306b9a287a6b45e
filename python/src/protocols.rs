//! Duck typing: recognizing sequences, arrays and text by their attributes, so that no other library,
//! such as NumPy or Biopython, has to be imported.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};

/// The result of looking for an object that may be absent.
type Lookup<'py> = PyResult<Option<Bound<'py, PyAny>>>;

/// The attribute `name` of `object`, unless it is missing or `None`. Python's own `getattr` is the
/// fastest way to ask, because it creates no exception for a missing attribute.
pub fn attribute<'py>(object: &Bound<'py, PyAny>, name: &Bound<'py, PyString>) -> Lookup<'py> {
    static GETATTR: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = object.py();
    let value = GETATTR.import(py, "builtins", "getattr")?.call1((object, name, py.None()))?;
    Ok((!value.is_none()).then_some(value))
}

pub fn is_list_or_tuple(object: &Bound<PyAny>) -> bool {
    object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>()
}

pub fn is_sequence(object: &Bound<PyAny>) -> PyResult<bool> {
    let (py, class) = (object.py(), object.get_type());
    Ok(class.hasattr(intern!(py, "__len__"))? && class.hasattr(intern!(py, "__getitem__"))?)
}

/// The items of an array-like object by the rule in `_array_like.py`: a NumPy array of numbers, or a list.
/// `None` for any other object.
pub fn array_items<'py>(object: &Bound<'py, PyAny>) -> Lookup<'py> {
    static ITEMS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = object.py();
    let read = |_| ITEMS.import(py, "galois_words._array_like", "items")?.call1((object,));
    attribute(object, intern!(py, "__array__"))?.map(read).transpose()
}

/// Whether `object` is a `Seq` or a `MutableSeq` of Biopython, or of a class that is derived from them.
pub fn is_seq(object: &Bound<PyAny>) -> bool {
    let module = |class: Bound<PyAny>| {
        class.getattr(intern!(object.py(), "__module__"))?.eq(intern!(object.py(), "Bio.Seq"))
    };
    object.get_type().mro().iter().any(|class| module(class).unwrap_or(false))
}

/// The `str` or `Seq` that a record, such as Biopython's `SeqRecord`, holds as its `seq`. `None` for any
/// other object.
pub fn record_text<'py>(object: &Bound<'py, PyAny>) -> Lookup<'py> {
    let text = attribute(object, intern!(object.py(), "seq"))?;
    Ok(text.filter(|text| text.is_instance_of::<PyString>() || is_seq(text)))
}

pub fn bytes_of<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    Ok(object.py().get_type::<PyBytes>().call1((object,))?.cast_into()?)
}
