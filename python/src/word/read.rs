//! Reading a [`Word`] from each type of Python object: text, bytes, arrays and other sequences.
//! `docs/python.md` lists the types.

use pyo3::buffer::ElementType::{SignedInteger, UnsignedInteger};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyList, PyMemoryView, PyString, PyTuple, PyType};

use super::{LONG, Storage, Word};
use crate::arguments::{bad_type, bad_value, mapped};
use crate::buffer::Buffer;
use crate::numbers::Format;
use crate::protocols::{array_items, attribute, is_seq, is_sequence, record_text};
use crate::ranking::rank;
use crate::spelling::{CODE_POINTS, Spelling};

impl<'py> FromPyObject<'_, 'py> for Word<'py> {
    type Error = PyErr;

    fn extract(word: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Self::new(&word)
    }
}

impl<'py> Word<'py> {
    /// Reads a word of any type. The built-in types are tried first, to keep calls on short words fast.
    pub fn new(word: &Bound<'py, PyAny>) -> PyResult<Self> {
        let py = word.py();
        if let Ok(text) = word.cast::<PyString>() {
            Self::of_text(text)
        } else if let Ok(bytes) = word.cast::<PyBytes>() {
            Ok(Self::of(py, Storage::Bytes(bytes.clone().into()), Spelling::Bytes))
        } else if word.is_instance_of::<PyList>() {
            Self::of_items(word, py.get_type::<PyList>())
        } else if word.is_instance_of::<PyTuple>() {
            Self::of_items(word, py.get_type::<PyTuple>())
        } else if is_seq(word) {
            let letters = word.call_method0(intern!(py, "__bytes__"))?.cast_into::<PyBytes>()?;
            Ok(Self::of(py, Storage::Bytes(letters.into()), Spelling::Text))
        } else {
            Self::of_other(word)
        }
    }

    /// Reads a buffer, an array-like object, a record or any other sequence, in that order of preference.
    fn of_other(word: &Bound<'py, PyAny>) -> PyResult<Self> {
        let (py, list) = (word.py(), word.py().get_type::<PyList>());
        check_array(word)?;
        if let Some(word) = Self::of_buffer(word)? {
            Ok(word)
        } else if let Some(items) = array_items(word)? {
            check_array(&items)?;
            Self::of_buffer(&items)?.map_or_else(|| Self::of_items(&items, list), Ok)
        } else if let Some(text) = record_text(word)? {
            Self::new(&text)
        } else if word.is_instance_of::<PyMemoryView>() && word.call_method0("tolist").is_err() {
            Err(bad_type("this memoryview holds neither bytes nor plain numbers"))
        } else if is_sequence(word)? && attribute(word, intern!(py, "keys"))?.is_none() {
            Self::of_items(word, list)
        } else {
            let found = word.get_type().name()?;
            Err(bad_type(format!("a word is a str, bytes, an array or a sequence, not {found}")))
        }
    }

    fn of_text(text: &Bound<'py, PyString>) -> PyResult<Self> {
        let (py, class) = (text.py(), text.py().get_type::<PyString>());
        // `PyBackedStr` borrows ASCII in place, but makes Python cache a UTF-8 copy of any other text. So
        // a long text is first asked whether it is ASCII.
        let is_short = text.is_exact_instance_of::<PyString>() && text.len()? < LONG;
        if (is_short || class.call_method1("isascii", (text,))?.is_truthy()?)
            && let Ok(utf8) = PyBackedStr::try_from(text.clone())
            && (!is_short || utf8.is_ascii())
        {
            return Ok(Self::of(py, Storage::Ascii(utf8), Spelling::Ascii));
        }
        let encoded = class.call_method1("encode", (text, CODE_POINTS.0, CODE_POINTS.1))?;
        let (codes, _) = encoded.cast::<PyBytes>()?.as_bytes().as_chunks();
        let storage = Storage::Wide(mapped(codes, |code| u32::from_le_bytes(code).into())?);
        Ok(Self { py, spelling: Spelling::Text, storage, source: Some(text.clone().into_any()) })
    }

    /// Reads arbitrary objects by ranking them. Results come back in a `container`, `list` or `tuple`.
    fn of_items(items: &Bound<'py, PyAny>, container: Bound<'py, PyType>) -> PyResult<Self> {
        // Work on a copy, because an item's comparison method could change the caller's list.
        let (py, items) = (items.py(), container.call1((items,))?);
        let (ranks, letters) = rank(&items)?;
        let spelling = Spelling::Items { letters: letters.unbind(), container: container.unbind() };
        Ok(Self { py, spelling, storage: Storage::Wide(ranks), source: Some(items) })
    }

    /// Reads a one-dimensional buffer of bytes or of numbers. `None` for any other object.
    fn of_buffer(word: &Bound<'py, PyAny>) -> PyResult<Option<Self>> {
        let Ok(view) = PyMemoryView::from(word) else { return Ok(None) };
        let Some(format) = Format::of(&view) else { return Ok(None) };
        let (py, buffer) = (word.py(), Buffer::new(&view)?);
        let is_native = !format.is_swapped && buffer.bytes().as_ptr().cast::<i64>().is_aligned();
        let storage = match format.element {
            UnsignedInteger { bytes: 1 } => {
                return Ok(Some(Self::of(py, Storage::Buffer(buffer), Spelling::Bytes)));
            }
            // Some libraries declare raw bytes to be signed. Only an array, which has `tolist`, means it.
            SignedInteger { bytes: 1 } if !word.hasattr(intern!(py, "tolist"))? => return Ok(None),
            SignedInteger { bytes: 8 } if is_native => Storage::WideBuffer(buffer),
            _ => Storage::Wide(format.keys(buffer.bytes())?),
        };
        let spelling = Spelling::Numbers(format.number);
        Ok(Some(Self { py, spelling, storage, source: Some(word.clone()) }))
    }
}

/// Refuses an array that has masked items, or whose number of dimensions is not 1.
fn check_array(array: &Bound<PyAny>) -> PyResult<()> {
    // The `mask` of a column may be a method, which has no `tobytes`.
    if let Some(mask) = attribute(array, intern!(array.py(), "mask"))?
        && let Some(tobytes) = attribute(&mask, intern!(array.py(), "tobytes"))?
        && tobytes.call0()?.contains(1)?
    {
        return Err(bad_value("the array has masked items; pass its compressed() or filled()"));
    }
    match attribute(array, intern!(array.py(), "ndim"))? {
        Some(count) if count.ne(1)? => Err(bad_value(format_args!(
            "a word has one dimension, and this array has {count}; pass one row or one column"
        ))),
        _ => Ok(()),
    }
}
