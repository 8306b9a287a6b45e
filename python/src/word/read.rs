//! Reading a [`Word`] from each type of Python object: text, bytes, arrays, columns and other sequences.
//! `docs/python.md` lists the types.

use std::borrow::Cow;

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyMemoryView, PyString, PyTuple, PyType};

use super::{Comparison, LONG, Storage, Word};
use crate::arguments::{bad_value, reserved};
use crate::buffer::Buffer;
use crate::foreign::{foreign, is_mapping, times};
use crate::numbers::Format;
use crate::protocols::{
    Library, attribute, bytes_of, has_masked_items, is_array, is_sequence, refuse_structured,
    text_of, to_list,
};
use crate::ranking::{Ranking, rank};
use crate::spelling::{CODE_POINTS, Spelling, Symbols, new_bytes};

impl<'a, 'py> Word<'a, 'py> {
    /// Reads a word for a function that orders its symbols.
    pub fn new(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        Self::compared_by(word, Comparison::Order)
    }

    /// Reads a word of any type. The built-in types are tried first, to keep calls on short words fast.
    pub fn compared_by(word: &'a Bound<'py, PyAny>, comparison: Comparison) -> PyResult<Self> {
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
        let library = Library::of(word);
        if library == Library::Biopython {
            return Ok(Self::of(word, Storage::Held(bytes_of(word)?), Spelling::Text));
        }
        if library == Library::Columnar {
            return Self::of_foreign(word, comparison, Self::of_sequence);
        }
        match PyMemoryView::from(word) {
            Ok(view) => {
                // The buffer of a single `datetime64` claims to be an array of eight bytes.
                let shaped = if library == Library::NumPy { word } else { view.as_any() };
                check_array(word, Some(shaped.getattr(intern!(py, "ndim"))?))?;
                Self::of_buffer(word, &view)
            }
            Err(_) if is_array(word)? => {
                check_array(word, attribute(word, intern!(py, "ndim"))?)?;
                Self::of_foreign(word, comparison, Self::of_array)
            }
            Err(error) if error.is_instance_of::<PyTypeError>(py) => Self::of_sequence(word),
            Err(error) => Err(error),
        }
    }

    fn of(word: &'a Bound<'py, PyAny>, storage: Storage<'a, 'py>, spelling: Spelling) -> Self {
        Self { source: Cow::Borrowed(word), storage, spelling }
    }

    /// Lets `_foreign.py` convert `word`, and reads the result. Calls `read` if no conversion is needed.
    fn of_foreign(
        word: &'a Bound<'py, PyAny>,
        comparison: Comparison,
        read: fn(&'a Bound<'py, PyAny>) -> PyResult<Self>,
    ) -> PyResult<Self> {
        let py = word.py();
        let plain = foreign(py)?.call_method1(intern!(py, "plain_word"), (word,))?;
        if plain.get_type().is(times(py)?.getattr(intern!(py, "TimeArray"))?) {
            return Self::of_times(plain);
        }
        if comparison == Comparison::Order {
            foreign(py)?.call_method1(intern!(py, "refuse_own_order"), (word,))?;
        }
        if plain.is(word) { read(word) } else { Word::compared_by(&plain, comparison)?.owned() }
    }

    /// Ends the borrow of the object that the word was read from, and copies the bytes if it must.
    fn owned<'b>(self) -> PyResult<Word<'b, 'py>> {
        let storage = match self.storage {
            Storage::Borrowed(bytes) => Storage::Held(new_bytes(self.source.py(), &[bytes])?),
            Storage::Buffer(buffer) => Storage::Buffer(buffer),
            Storage::Held(bytes) => Storage::Held(bytes),
            Storage::WideBuffer(buffer) => Storage::WideBuffer(buffer),
            Storage::Wide(symbols) => Storage::Wide(symbols),
        };
        Ok(Word { source: Cow::Owned(self.source.into_owned()), storage, spelling: self.spelling })
    }

    /// Reads a `_times.TimeArray`, whose symbols are its ticks.
    fn of_times(array: Bound<'py, PyAny>) -> PyResult<Self> {
        const NOT_A_TIME: i64 = i64::MIN;
        let ticks = Word::new(&array.getattr(intern!(array.py(), "ticks"))?)?.owned()?;
        if matches!(ticks.symbols(), Symbols::Wide(ticks) if ticks.contains(&NOT_A_TIME)) {
            return Err(bad_value("the word has missing values (NaT); drop or fill them first"));
        }
        let spelling = Spelling::Times(array.clone().unbind());
        Ok(Self { source: Cow::Owned(array), storage: ticks.storage, spelling })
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
        if !is_sequence(word)? || is_mapping(word)? {
            let found = word.get_type().name()?;
            return Err(PyTypeError::new_err(format!(
                "a word is a str, bytes, an array or another sequence, not {found}"
            )));
        }
        check_array(word, attribute(word, intern!(word.py(), "ndim"))?)?;
        match text_of(word)? {
            Some(letters) => Ok(Self::of(word, Storage::Held(letters), Spelling::Text)),
            None => Self::of_items(word, word.py().get_type::<PyList>()),
        }
    }

    fn of_buffer(word: &'a Bound<'py, PyAny>, view: &Bound<'py, PyMemoryView>) -> PyResult<Self> {
        if Format::of(view)?.is_some_and(Format::is_byte) {
            return Ok(Self::of(word, Storage::Buffer(Buffer::new(view)?), Spelling::Bytes));
        }
        Self::of_numbers(word, view)?.map_or_else(|| Self::of_objects(word), Ok)
    }

    /// Reads an array that offers no buffer, such as a pandas column or a tensor.
    fn of_array(word: &Bound<'py, PyAny>) -> PyResult<Self> {
        // `__array__` may still give a buffer of numbers, which is faster to read than objects.
        if let Ok(array) = word.call_method0(intern!(word.py(), "__array__"))
            && let Ok(view) = PyMemoryView::from(&array)
            && let Some(numbers) = Self::of_numbers(&array, &view)?
        {
            return Ok(numbers);
        }
        // If missing values made the sort fail, report them and not the failed comparison.
        Self::of_objects(word).or_else(|error| {
            foreign(word.py())?.call_method1("refuse_missing", (word,))?;
            Err(error)
        })
    }

    fn of_objects(array: &Bound<'py, PyAny>) -> PyResult<Self> {
        Self::of_items(&to_list(array)?, array.py().get_type::<PyList>())
    }

    /// Reads an array of numbers as keys. `None` if its format has no keys, or if it holds a NaN.
    fn of_numbers(array: &Bound<'py, PyAny>, view: &Bound<PyMemoryView>) -> PyResult<Option<Self>> {
        let Some(format) = Format::of(view)? else { return Ok(None) };
        let Some(number) = format.number() else { return Ok(None) };
        let buffer = Buffer::new(view)?;
        let storage = if format.is_key() && buffer.bytes().as_ptr().cast::<i64>().is_aligned() {
            Some(Storage::WideBuffer(buffer))
        } else {
            format.keys(number, buffer.bytes())?.map(Storage::Wide)
        };
        let (source, spelling) = (Cow::Owned(array.clone()), Spelling::Numbers(number));
        Ok(storage.map(|storage| Self { source, storage, spelling }))
    }
}

/// Refuses an array that is structured or has masked items, or whose number of `dimensions` is not 1.
fn check_array(array: &Bound<PyAny>, dimensions: Option<Bound<PyAny>>) -> PyResult<()> {
    refuse_structured(array)?;
    if has_masked_items(array)? {
        return Err(bad_value("the array has masked items; pass its compressed() or filled()"));
    }
    if let Some(dimensions) = dimensions
        && dimensions.ne(1)?
    {
        let message = format_args!("a word has one dimension, and this array has {dimensions}");
        return Err(bad_value(message));
    }
    Ok(())
}
