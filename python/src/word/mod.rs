//! A word from Python, held as a slice of symbols that the library can take. `read.rs` has the
//! constructors for each type of Python object.

mod read;

use std::borrow::Cow;
use std::ops::Range;

use galois_words::Error;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PySlice, PyType};

use crate::arguments::{bad_value, exception};
use crate::buffer::Buffer;
use crate::protocols::to_list;
use crate::spelling::{Spelling, Symbols, with_slice};

/// From this many symbols on, a call is long enough to be worth releasing the GIL.
const LONG: usize = 4096;

/// The symbols of a Python word, and the [`Spelling`] that turns results back into the word's type.
pub struct Word<'a, 'py> {
    /// The Python object that [`Self::slice`] takes slices of, if the symbols are wide.
    source: Cow<'a, Bound<'py, PyAny>>,
    storage: Storage<'a, 'py>,
    pub spelling: Spelling,
}

/// Where the symbols of a word are. The first three variants hold bytes, and the others wide symbols.
enum Storage<'a, 'py> {
    /// The contents of a `bytes` or of an ASCII `str`, read in place.
    Borrowed(&'a [u8]),
    /// A buffer of bytes.
    Buffer(Buffer),
    /// A `bytes` that the word was converted to.
    Held(Bound<'py, PyBytes>),
    /// A buffer of aligned `i64`.
    WideBuffer(Buffer),
    Wide(Vec<i64>),
}

impl<'a, 'py> Word<'a, 'py> {
    /// Reads the text or a pattern of an index. Refuses any word whose symbols are not bytes.
    pub fn for_index(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let word = Self::new(word)?;
        match (word.symbols(), &word.spelling) {
            (Symbols::Bytes(_), _) => Ok(word),
            (_, Spelling::Text) => {
                Err(bad_value("an index takes bytes or ASCII text; encode() any other"))
            }
            _ => Err(PyTypeError::new_err("an index takes bytes or ASCII text")),
        }
    }

    pub fn symbols(&self) -> Symbols<'_> {
        match &self.storage {
            Storage::Borrowed(bytes) => Symbols::Bytes(bytes),
            Storage::Buffer(buffer) => Symbols::Bytes(buffer.bytes()),
            Storage::Held(bytes) => Symbols::Bytes(bytes.as_bytes()),
            Storage::WideBuffer(buffer) => Symbols::Wide(bytemuck::cast_slice(buffer.bytes())),
            Storage::Wide(symbols) => Symbols::Wide(symbols),
        }
    }

    /// The symbols of a word from [`Self::for_index`]. Empty if the symbols are wide.
    pub fn bytes(&self) -> &[u8] {
        match self.symbols() {
            Symbols::Bytes(bytes) => bytes,
            Symbols::Wide(_) => &[],
        }
    }

    pub fn len(&self) -> usize {
        with_slice!(self.symbols(), |symbols| symbols.len())
    }

    pub fn class(&self) -> Bound<'py, PyType> {
        self.source.get_type()
    }

    /// Runs a `job` that reads this word. Releases the GIL meanwhile, if the word is long.
    pub fn run<R: Send>(&self, job: impl FnOnce() -> R + Send) -> R {
        if self.len() >= LONG { self.source.py().detach(job) } else { job() }
    }

    /// Like [`Self::run`], for a job of the library that can fail.
    pub fn try_run<R: Send>(&self, job: impl FnOnce() -> Result<R, Error> + Send) -> PyResult<R> {
        self.run(job).map_err(exception)
    }

    pub fn spell(&self, symbols: Symbols) -> PyResult<Bound<'py, PyAny>> {
        self.spelling.spell(self.source.py(), symbols)
    }

    /// A part of the word, as a Python word. Wide symbols are sliced from the source and not spelled, so
    /// that items that compare equal, such as `0.0` and `-0.0`, come back as they were given.
    pub fn slice(&self, range: Range<usize>) -> PyResult<Bound<'py, PyAny>> {
        if let Symbols::Bytes(bytes) = self.symbols() {
            return self.spell(Symbols::Bytes(&bytes[range]));
        }
        let slice = PySlice::new(self.source.py(), range.start as isize, range.end as isize, 1);
        let slice = self.source.get_item(slice)?;
        if matches!(self.spelling, Spelling::Numbers(_)) { to_list(&slice) } else { Ok(slice) }
    }
}
