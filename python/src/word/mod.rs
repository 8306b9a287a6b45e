//! A Python word, as symbols that the library takes.

mod read;

use std::borrow::Cow;
use std::ops::Range;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PySlice, PyType};

use crate::arguments::{bad_value, joined};
use crate::buffer::Buffer;
use crate::protocols::to_list;
use crate::spelling::{Spelling, Symbols};

/// From this length on, a call is worth letting other threads run.
const LONG: usize = 4096;

pub struct Word<'a, 'py> {
    /// What slices are taken from, where bytes do not spell them.
    source: Cow<'a, Bound<'py, PyAny>>,
    storage: Storage<'a, 'py>,
    pub spelling: Spelling,
}

enum Storage<'a, 'py> {
    Borrowed(&'a [u8]),
    Buffer(Buffer),
    Held(Bound<'py, PyBytes>),
    /// Its bytes are aligned `i64`.
    WideBuffer(Buffer),
    Wide(Vec<i64>),
}

/// Whether a function orders the symbols of a word, or only tests them for equality. A column whose
/// categories have an order of their own is refused only where the order matters.
#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    Order,
    Equality,
}

impl<'a, 'py> Word<'a, 'py> {
    /// For a job that takes far longer than a copy, with which it can let other threads run.
    pub fn for_long_job(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let mut word = Self::new(word)?;
        if let Symbols::Wide(keys) = word.symbols()
            && !word.is_immutable()
        {
            word.storage = Storage::Wide(joined(&[keys])?);
        }
        Ok(word)
    }

    /// For an index, which holds bytes.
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

    /// Empty if the symbols are wide.
    pub fn bytes(&self) -> &[u8] {
        match self.symbols() {
            Symbols::Bytes(bytes) => bytes,
            Symbols::Wide(_) => &[],
        }
    }

    pub fn len(&self) -> usize {
        match self.symbols() {
            Symbols::Bytes(bytes) => bytes.len(),
            Symbols::Wide(symbols) => symbols.len(),
        }
    }

    pub fn class(&self) -> Bound<'py, PyType> {
        self.source.get_type()
    }

    /// Whether no other thread can write to it.
    pub fn is_immutable(&self) -> bool {
        match &self.storage {
            Storage::Buffer(buffer) | Storage::WideBuffer(buffer) => buffer.is_immutable,
            _ => true,
        }
    }

    /// Lets other threads run during a long job on this word, where they cannot write to it.
    pub fn run<R: Send>(&self, job: impl FnOnce() -> R + Send) -> R {
        if self.len() >= LONG && self.is_immutable() { self.source.py().detach(job) } else { job() }
    }

    pub fn spell(&self, symbols: Symbols) -> PyResult<Bound<'py, PyAny>> {
        self.spelling.spell(self.source.py(), symbols)
    }

    /// Equal items stay as they were given, `0.0` and `-0.0` too.
    pub fn slice(&self, range: Range<usize>) -> PyResult<Bound<'py, PyAny>> {
        if let Symbols::Bytes(bytes) = self.symbols() {
            return self.spell(Symbols::Bytes(&bytes[range]));
        }
        let slice = PySlice::new(self.source.py(), range.start as isize, range.end as isize, 1);
        let slice = self.source.get_item(slice)?;
        if matches!(self.spelling, Spelling::Numbers(_)) { to_list(&slice) } else { Ok(slice) }
    }
}
