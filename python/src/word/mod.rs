//! A word from Python, held as a slice of symbols that the library can take. `read.rs` has the
//! constructors for each type of Python object.

mod read;

use std::ops::Range;

use galois_words::Error;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyList, PySlice};

use crate::arguments::{bad_type, bad_value, exception};
use crate::buffer::Buffer;
use crate::objects::ObjectResult;
use crate::spelling::{Spelling, Symbols, with_slice};

/// From this many symbols on, a call is long enough to be worth releasing the GIL.
const LONG: usize = 4096;

/// The symbols of a Python word, and the [`Spelling`] that turns results back into the word's type.
pub struct Word<'py> {
    pub py: Python<'py>,
    pub spelling: Spelling,
    storage: Storage,
    /// The Python object that [`Self::slice`] takes slices of. Without one, a slice is spelled.
    source: Option<Bound<'py, PyAny>>,
}

/// Where the symbols of a word are. The first three variants hold bytes, and the others wide symbols.
pub enum Storage {
    Ascii(PyBackedStr),
    Bytes(PyBackedBytes),
    Buffer(Buffer),
    /// A buffer of aligned `i64`.
    WideBuffer(Buffer),
    Wide(Vec<i64>),
}

impl<'py> Word<'py> {
    /// The word whose symbols are in `storage`.
    pub fn of(py: Python<'py>, storage: Storage, spelling: Spelling) -> Self {
        Self { py, spelling, storage, source: None }
    }

    pub fn symbols(&self) -> Symbols<'_> {
        match &self.storage {
            Storage::Ascii(text) => Symbols::Bytes(text.as_bytes()),
            Storage::Bytes(bytes) => Symbols::Bytes(bytes),
            Storage::Buffer(buffer) => Symbols::Bytes(buffer.bytes()),
            Storage::WideBuffer(buffer) => Symbols::Wide(bytemuck::cast_slice(buffer.bytes())),
            Storage::Wide(symbols) => Symbols::Wide(symbols),
        }
    }

    /// The symbols as the text or a pattern of an index, which refuses wide symbols.
    pub fn for_index(&self) -> PyResult<&[u8]> {
        match (self.symbols(), &self.spelling) {
            (Symbols::Bytes(bytes), _) => Ok(bytes),
            (_, Spelling::Text) => Err(bad_value("an index takes ASCII text; encode() any other")),
            _ => Err(bad_type("an index takes bytes or ASCII text")),
        }
    }

    pub fn len(&self) -> usize {
        with_slice!(self, |symbols| symbols.len())
    }

    /// Runs a `job` that reads this word. Releases the GIL meanwhile, if the word is long.
    pub fn run<R: Send>(&self, job: impl FnOnce() -> R + Send) -> R {
        if self.len() >= LONG { self.py.detach(job) } else { job() }
    }

    /// Like [`Self::run`], for a job of the library that can fail.
    pub fn try_run<R: Send>(&self, job: impl FnOnce() -> Result<R, Error> + Send) -> PyResult<R> {
        self.run(job).map_err(exception)
    }

    /// The Python word of this word's type that `symbols` stand for.
    pub fn spell<'a>(&self, symbols: impl Into<Symbols<'a>>) -> ObjectResult<'py> {
        self.spelling.spell(self.py, symbols.into())
    }

    /// A part of the word, as a Python word. Slicing the source keeps apart the items that compare
    /// equal, such as `0.0` and `-0.0`, which spelling would not.
    pub fn slice(&self, range: Range<usize>) -> ObjectResult<'py> {
        let Some(source) = &self.source else {
            return with_slice!(self, |symbols| self.spell(&symbols[range]));
        };
        let slice = source.get_item(PySlice::new(self.py, range.start as _, range.end as _, 1))?;
        let is_array = matches!(self.spelling, Spelling::Numbers(_));
        let is_ready = !is_array || slice.is_instance_of::<PyList>();
        if is_ready { Ok(slice) } else { slice.call_method0("tolist") }
    }
}
