//! Reading a [`Word`] from each type of Python object: text, bytes, arrays, columns and other sequences.
//! `docs/python.md` lists the types.

use std::borrow::Cow;

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyMemoryView, PyString, PyTuple, PyType};

use super::{LONG, Storage, Word};
use crate::arguments::{bad_value, reserved};
use crate::buffer::Buffer;
use crate::numbers::Format;
use crate::protocols::{
    array_items, attribute, bytes_of, has_keys, has_masked_items, is_sequence, text_of,
};
use crate::ranking::{Ranking, rank};
use crate::spelling::{CODE_POINTS, Spelling};

impl<'a, 'py> Word<'a, 'py> {
    /// Reads a word of any type. The built-in types are tried first, to keep calls on short words fast.
    pub fn new(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let py = word.py();
        if let Ok(text) = word.cast::<PyString>() {
            return Self::of_text(text);
        }
        if let Ok(bytes) = word.cast::<PyBytes>() {
            return Ok(Self::of(word, Storage::Borrowed(bytes.as_bytes()), Spelling::Bytes));
        }
        if word.is_instance_of::<PyList>() {
            return Self::of_items(word, py.get_type::<PyList>());
        }
        if word.is_instance_of::<PyTuple>() {
            return Self::of_items(word, py.get_type::<PyTuple>());
        }
        // `text_of` would find these too, but takes ten times as long as the work on a short word.
        if word.get_type().module().is_ok_and(|module| module == "Bio.Seq") {
            return Ok(Self::of(word, Storage::Held(bytes_of(word)?), Spelling::Text));
        }
        check_array(word)?;
        if let Some(word) = Self::of_buffer(word)? {
            return Ok(word);
        }
        let Some(items) = array_items(word)? else { return Self::of_sequence(word) };
        if let Ok(view) = PyMemoryView::from(&items)
            && let Some(numbers) = Self::of_numbers(&items, &view)?
        {
            check_array(&items)?;
            return Ok(numbers);
        }
        Self::of_items(&items, py.get_type::<PyList>())
    }

    fn of(word: &'a Bound<'py, PyAny>, storage: Storage<'a, 'py>, spelling: Spelling) -> Self {
        Self { source: Cow::Borrowed(word), storage, spelling }
    }

    fn of_text(text: &'a Bound<'py, PyString>) -> PyResult<Self> {
        let class = text.py().get_type::<PyString>();
        // `to_str` borrows ASCII in place, but makes Python cache a UTF-8 copy of any other text. So
        // a long text is first asked whether it is ASCII.
        let is_short = text.is_exact_instance_of::<PyString>() && text.len()? < LONG;
        let ascii = if is_short {
            text.to_str().ok().filter(|text| text.is_ascii())
        } else if class.call_method1("isascii", (text,))?.is_truthy()? {
            Some(text.to_str()?)
        } else {
            None
        };
        if let Some(ascii) = ascii {
            return Ok(Self::of(text, Storage::Borrowed(ascii.as_bytes()), Spelling::Ascii));
        }
        let encoded = class.call_method1("encode", (text, CODE_POINTS.0, CODE_POINTS.1))?;
        let (codes, _) = encoded.cast::<PyBytes>()?.as_bytes().as_chunks();
        let mut symbols = reserved(codes.len())?;
        symbols.extend(codes.iter().map(|&code| i64::from(u32::from_le_bytes(code))));
        Ok(Self::of(text, Storage::Wide(symbols), Spelling::Text))
    }

    /// Reads arbitrary objects by ranking them. Results come back in a `container`, `list` or `tuple`.
    fn of_items(items: &Bound<'py, PyAny>, container: Bound<'py, PyType>) -> PyResult<Self> {
        // Work on a copy, because an item's comparison method could change the caller's list.
        let items = container.call1((items,))?;
        let Ranking { ranks, letters } = rank(&items)?;
        let spelling = Spelling::Items { letters: letters.unbind(), container: container.unbind() };
        Ok(Self { source: Cow::Owned(items), storage: Storage::Wide(ranks), spelling })
    }

    fn of_sequence(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        if !is_sequence(word)? || has_keys(word)? {
            let found = word.get_type().name()?;
            return Err(PyTypeError::new_err(format!(
                "a word is a str, bytes, an array or another sequence, not {found}"
            )));
        }
        match text_of(word)? {
            Some(letters) => Ok(Self::of(word, Storage::Held(letters), Spelling::Text)),
            None => Self::of_items(word, word.py().get_type::<PyList>()),
        }
    }

    /// Reads a buffer of bytes or of numbers. `None` for any other object.
    fn of_buffer(word: &'a Bound<'py, PyAny>) -> PyResult<Option<Self>> {
        let Ok(view) = PyMemoryView::from(word) else { return Ok(None) };
        check_array(&view)?;
        match Format::of(&view)? {
            Some(format) if format.is_byte() => {
                Ok(Some(Self::of(word, Storage::Buffer(Buffer::new(&view)?), Spelling::Bytes)))
            }
            // Some libraries declare raw bytes to be signed. Only an array means that.
            Some(format) if format.is_signed_byte() && !word.hasattr("tolist")? => Ok(None),
            _ => Self::of_numbers(word, &view),
        }
    }

    /// Reads an array of numbers as keys. `None` if its format has no keys.
    fn of_numbers(array: &Bound<'py, PyAny>, view: &Bound<PyMemoryView>) -> PyResult<Option<Self>> {
        let Some(format) = Format::of(view)? else { return Ok(None) };
        let Some(number) = format.number() else { return Ok(None) };
        let buffer = Buffer::new(view)?;
        let storage = if format.is_key() && buffer.bytes().as_ptr().cast::<i64>().is_aligned() {
            Storage::WideBuffer(buffer)
        } else {
            Storage::Wide(format.keys(number, buffer.bytes())?)
        };
        let (source, spelling) = (Cow::Owned(array.clone()), Spelling::Numbers(number));
        Ok(Some(Self { source, storage, spelling }))
    }
}

/// Refuses an array that has masked items, or whose number of dimensions is not 1.
fn check_array(array: &Bound<PyAny>) -> PyResult<()> {
    if has_masked_items(array)? {
        return Err(bad_value("the array has masked items; pass its compressed() or filled()"));
    }
    match attribute(array, intern!(array.py(), "ndim"))? {
        Some(count) if count.ne(1)? => Err(bad_value(format_args!(
            "a word has one dimension, and this array has {count}; pass one row or one column"
        ))),
        _ => Ok(()),
    }
}
