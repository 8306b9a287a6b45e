//! A Python word, as symbols that the library takes.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::mem::discriminant;
use std::ops::Range;

use pyo3::exceptions::{PyNotImplementedError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyMemoryView, PySlice, PyString, PyTuple, PyType};

use crate::arguments::{bad_value, collect};
use crate::buffer::Buffer;
use crate::ranking::{Ranking, rank};
use crate::spelling::{CODE_POINTS, Spelling};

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
    Copied(Bound<'py, PyBytes>),
    Narrowed(Vec<u8>),
    /// Code points, or ranks.
    Wide(Vec<u32>),
}

#[derive(Clone, Copy)]
pub enum Symbols<'a> {
    Bytes(&'a [u8]),
    Wide(&'a [u32]),
}

impl<'a, 'py> Word<'a, 'py> {
    pub fn new(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let (py, source) = (word.py(), Cow::Borrowed(word));
        if let Ok(text) = word.cast::<PyString>() {
            return Self::of_text(text);
        }
        if let Ok(bytes) = word.cast::<PyBytes>() {
            return Ok(Self {
                source,
                storage: Storage::Borrowed(bytes.as_bytes()),
                spelling: Spelling::Bytes,
            });
        }
        if word.is_instance_of::<PyList>() {
            return Self::of_items(word, py.get_type::<PyList>());
        }
        if word.is_instance_of::<PyTuple>() {
            return Self::of_items(word, py.get_type::<PyTuple>());
        }
        Self::of_array(word)
    }

    fn of_text(text: &'a Bound<'py, PyString>) -> PyResult<Self> {
        let (source, class) = (Cow::Borrowed(text.as_any()), text.py().get_type::<PyString>());
        // Python lends ASCII as it is, but would keep a copy of any other text that it lends.
        let is_short = text.is_exact_instance_of::<PyString>() && text.len()? < LONG;
        let ascii = if is_short {
            text.to_str().ok().filter(|text| text.is_ascii())
        } else {
            class
                .call_method1("isascii", (text,))?
                .is_truthy()?
                .then(|| text.to_str())
                .transpose()?
        };
        if let Some(ascii) = ascii {
            return Ok(Self {
                source,
                storage: Storage::Borrowed(ascii.as_bytes()),
                spelling: Spelling::Ascii,
            });
        }
        let encoded = class.call_method1("encode", (text, CODE_POINTS.0, CODE_POINTS.1))?;
        let codes = encoded.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter();
        let storage = Storage::Wide(collect(codes.map(|&code| u32::from_le_bytes(code)))?);
        Ok(Self { source, storage, spelling: Spelling::Unicode(Vec::new()) })
    }

    fn of_items(items: &Bound<'py, PyAny>, container: Bound<'py, PyType>) -> PyResult<Self> {
        // A comparison could change the list that was given.
        let items = container.call1((items,))?;
        let Ranking { ranks, letters } = rank(&items)?;
        let spelling = Spelling::Items { letters: letters.unbind(), container: container.unbind() };
        Ok(Self { source: Cow::Owned(items), storage: Storage::Wide(ranks), spelling })
    }

    fn of_array(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let py = word.py();
        // An array of objects or dates is no buffer.
        let view = match PyMemoryView::from(word) {
            Ok(view) => Some(view),
            Err(_) if word.hasattr("ndim")? && word.hasattr("tolist")? => None,
            Err(error) if error.is_instance_of::<PyTypeError>(py) => {
                let found = word.get_type().name()?;
                return Err(PyTypeError::new_err(format!(
                    "a word is a str, bytes, a list, a tuple or an array, not {found}"
                )));
            }
            Err(error) => return Err(error),
        };
        let array = view.as_ref().map_or(word, Bound::as_any);
        let dimensions: usize = array.getattr("ndim")?.extract()?;
        if dimensions != 1 {
            return Err(bad_value(format_args!(
                "a word has one dimension, and this array has {dimensions}"
            )));
        }
        if let Some(view) = &view
            && holds_bytes(view)?
        {
            let storage = match Buffer::borrow(view)? {
                Some(buffer) => Storage::Buffer(buffer),
                None => Storage::Copied(view.call_method0("tobytes")?.cast_into()?),
            };
            return Ok(Self { source: Cow::Borrowed(word), storage, spelling: Spelling::Bytes });
        }
        // `tolist` gives plain numbers, where iterating would give NumPy's.
        let is_listable = word.hasattr("tolist")? && !word.is_instance_of::<PyMemoryView>();
        let items = if is_listable { word.call_method0("tolist")? } else { word.clone() };
        // Python cannot read the items of every buffer.
        Self::of_items(&items, py.get_type::<PyList>()).map_err(|error| {
            if error.is_instance_of::<PyNotImplementedError>(py) {
                PyTypeError::new_err(error.to_string())
            } else {
                error
            }
        })
    }

    /// A word of which [`Self::bytes`] are all the symbols, and whose spelling reads them.
    pub fn of_few_symbols(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let mut word = Self::new(word)?;
        let Storage::Wide(symbols) = &word.storage else { return Ok(word) };
        let mut distinct = BTreeSet::new();
        for &symbol in symbols {
            if distinct.insert(symbol) && distinct.len() > 256 {
                return Err(bad_value(
                    "more than 256 distinct symbols, the most that this function takes",
                ));
            }
        }
        let distinct = Vec::from_iter(distinct);
        let ranks =
            symbols.iter().map(|symbol| distinct.partition_point(|other| other < symbol) as u8);
        word.storage = Storage::Narrowed(collect(ranks)?);
        if let Spelling::Unicode(codes) = &mut word.spelling {
            *codes = distinct;
        }
        Ok(word)
    }

    /// For an index, which holds bytes.
    pub fn of_bytes(word: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let word = Self::new(word)?;
        match word.spelling {
            Spelling::Ascii | Spelling::Bytes => Ok(word),
            Spelling::Unicode(_) => {
                Err(bad_value("an index takes bytes or ASCII text; encode() any other"))
            }
            Spelling::Items { .. } => {
                Err(PyTypeError::new_err("an index takes bytes or ASCII text"))
            }
        }
    }

    pub fn symbols(&self) -> Symbols<'_> {
        match &self.storage {
            Storage::Wide(symbols) => Symbols::Wide(symbols),
            _ => Symbols::Bytes(self.bytes()),
        }
    }

    /// Empty if the symbols are wide.
    pub fn bytes(&self) -> &[u8] {
        match &self.storage {
            Storage::Borrowed(bytes) => bytes,
            Storage::Buffer(buffer) => buffer.bytes(),
            Storage::Copied(bytes) => bytes.as_bytes(),
            Storage::Narrowed(bytes) => bytes,
            Storage::Wide(_) => &[],
        }
    }

    pub fn len(&self) -> usize {
        match self.symbols() {
            Symbols::Bytes(bytes) => bytes.len(),
            Symbols::Wide(symbols) => symbols.len(),
        }
    }

    /// Whether no other thread can write to it.
    pub fn is_immutable(&self) -> bool {
        !matches!(&self.storage, Storage::Buffer(buffer) if !buffer.is_immutable)
    }

    /// Lets other threads run during a long job on this word, where they cannot write to it.
    pub fn run<R: Send>(&self, job: impl FnOnce() -> R + Send) -> R {
        if self.len() >= LONG && self.is_immutable() { self.source.py().detach(job) } else { job() }
    }

    pub fn spell(&self, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        self.spelling.spell(self.source.py(), bytes)
    }

    pub fn slice(&self, place: Range<usize>) -> PyResult<Bound<'py, PyAny>> {
        match self.symbols() {
            Symbols::Bytes(bytes) => self.spell(&bytes[place]),
            Symbols::Wide(_) => self.source.get_item(PySlice::new(
                self.source.py(),
                place.start as isize,
                place.end as isize,
                1,
            )),
        }
    }
}

fn holds_bytes(view: &Bound<PyMemoryView>) -> PyResult<bool> {
    let format: String = view.getattr("format")?.extract()?;
    Ok(matches!(format.trim_start_matches(['@', '=', '<', '>', '!']), "B" | "c"))
}

/// Words of one type as one word, in which all their symbols get ranks together.
pub fn concatenated<'py>(py: Python<'py>, words: &[Word<'_, 'py>]) -> PyResult<Bound<'py, PyAny>> {
    let is_text = |word: &Word| matches!(word.spelling, Spelling::Ascii | Spelling::Unicode(_));
    let Some(first) = words.first() else { return Ok(PyString::new(py, "").into_any()) };
    let parts = PyList::empty(py);
    for word in words {
        if !(is_text(first) && is_text(word))
            && discriminant(&first.spelling) != discriminant(&word.spelling)
        {
            let [first, other] = [first, word].map(|word| word.source.get_type());
            return Err(PyTypeError::new_err(format!(
                "words of {} and of {} do not compare",
                first.name()?,
                other.name()?
            )));
        }
        parts.append(word.slice(0..word.len())?)?;
    }
    match &first.spelling {
        Spelling::Items { container, .. } => {
            let items = py
                .import("itertools")?
                .getattr("chain")?
                .call_method1("from_iterable", (parts,))?;
            container.bind(py).call1((items,))
        }
        _ => first.slice(0..0)?.call_method1("join", (parts,)),
    }
}
