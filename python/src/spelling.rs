//! Turning the library's results into Python objects.
//!
//! To *spell* symbols is to turn them back into a Python word of the type that the caller gave. The
//! `new_*` functions build Python's containers, and raise `MemoryError` if memory runs out.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyList, PyString, PyType};

use crate::arguments::collect;
use crate::numbers::{Number, encoded, view};

/// The symbols of a word, in one of the two forms that the library is called with.
#[derive(Clone, Copy)]
pub enum Symbols<'a> {
    Bytes(&'a [u8]),
    /// Code points, ranks (`ranking.rs`), or the keys of numbers (`numbers.rs`).
    Wide(&'a [i64]),
}

impl<'a> From<&'a [u8]> for Symbols<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::Bytes(bytes)
    }
}

impl<'a> From<&'a [i64]> for Symbols<'a> {
    fn from(symbols: &'a [i64]) -> Self {
        Self::Wide(symbols)
    }
}

/// Evaluates `body` with `slice` bound to the [`Symbols`], in either form. A closure could not take both types.
macro_rules! with_slice {
    ($symbols:expr, |$slice:ident| $body:expr) => {
        match $symbols {
            $crate::spelling::Symbols::Bytes($slice) => $body,
            $crate::spelling::Symbols::Wide($slice) => $body,
        }
    };
}
pub(crate) use with_slice;

/// What the symbols of a word stand for, and so which Python type a result gets.
pub enum Spelling {
    /// A `str` of ASCII. Each symbol is a byte.
    Ascii,
    /// Any other `str`, or text such as a Biopython `Seq`. Each symbol is a code point.
    Text,
    Bytes,
    /// An array of numbers, which comes back as a list. Each symbol is a key.
    Numbers(Number),
    /// Any other objects. Each symbol is an index into `letters`, and `container` is `list` or `tuple`.
    Items {
        letters: Py<PyList>,
        container: Py<PyType>,
    },
}

/// The encoding and the error handler that keep every code point, even a lone surrogate.
pub const CODE_POINTS: (&str, &str) = ("utf-32-le", "surrogatepass");

impl Spelling {
    /// The Python word that `symbols` stand for.
    pub fn spell<'py>(&self, py: Python<'py>, symbols: Symbols) -> PyResult<Bound<'py, PyAny>> {
        match (symbols, self) {
            (Symbols::Bytes(bytes), Self::Ascii) => Ok(PyString::from_bytes(py, bytes)?.into_any()),
            // A Biopython `Seq` may hold any bytes, and Latin-1 decodes them all.
            (Symbols::Bytes(bytes), Self::Text) => new_bytes(py, &[bytes])?
                .call_method1(intern!(py, "decode"), (intern!(py, "latin-1"),)),
            (Symbols::Bytes(bytes), _) => Ok(new_bytes(py, &[bytes])?.into_any()),
            (Symbols::Wide(keys), Self::Numbers(number)) => numbers_of(py, *number, keys),
            (Symbols::Wide(ranks), Self::Items { letters, container }) => {
                container.bind(py).call1((letters_of(letters.bind(py), ranks, 0)?,))
            }
            (Symbols::Wide(codes), _) => encoded(py, &[codes], |code| (code as u32).to_le_bytes())?
                .call_method1("decode", CODE_POINTS),
        }
    }

    /// Whether words of the two spellings may be compared or joined.
    pub fn compares_with(&self, other: &Self) -> bool {
        use Spelling::{Ascii, Bytes, Items, Numbers, Text};
        matches!(
            (self, other),
            (Ascii | Text, Ascii | Text)
                | (Bytes, Bytes)
                | (Numbers(_) | Items { .. }, Numbers(_) | Items { .. })
        )
    }
}

/// The list of the numbers that `keys` stand for. If the keys lie in a narrow range, as token ids do,
/// equal numbers share one object, and the list takes a fifth of the memory.
fn numbers_of<'py>(py: Python<'py>, number: Number, keys: &[i64]) -> PyResult<Bound<'py, PyAny>> {
    let list = |keys: &[i64]| number.view(py, &[keys])?.call_method0("tolist");
    match (keys.iter().min(), keys.iter().max()) {
        (Some(&least), Some(&greatest)) if greatest.abs_diff(least) < keys.len() as u64 / 4 => {
            let letters = list(&collect(least..=greatest)?)?.cast_into()?;
            Ok(letters_of(&letters, keys, least)?.into_any())
        }
        _ => list(keys),
    }
}

/// Looks up each key in `letters`, whose first item belongs to the key `least`.
fn letters_of<'py>(
    letters: &Bound<'py, PyList>,
    keys: &[i64],
    least: i64,
) -> PyResult<Bound<'py, PyList>> {
    new_list(letters.py(), keys.iter().map(|key| letters.get_item((key - least) as usize)))
}

/// A list of `items`. Building a long list checks for Ctrl-C.
pub fn new_list<'py>(
    py: Python<'py>,
    items: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for (item, count) in items.zip(1usize..) {
        if count.is_multiple_of(1024) {
            py.check_signals()?;
        }
        list.append(item?)?;
    }
    Ok(list)
}

/// A `bytes` of the concatenated `parts`. `PyBytes::new` would panic if memory ran out.
pub fn new_bytes<'py>(py: Python<'py>, parts: &[&[u8]]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, parts.iter().map(|part| part.len()).sum(), |mut rest| {
        for part in parts {
            let slot;
            (slot, rest) = rest.split_at_mut(part.len());
            slot.copy_from_slice(part);
        }
        Ok(())
    })
}

/// A list of `int`.
pub fn new_numbers<'py>(py: Python<'py>, numbers: &[usize]) -> PyResult<Bound<'py, PyAny>> {
    in_pieces(py, numbers, |piece| {
        view(py, "N", &[piece], usize::to_ne_bytes)?.call_method0(intern!(py, "tolist"))
    })
}

/// Joins the lists that `list_of` makes of short pieces of `numbers`. Checks for Ctrl-C between pieces.
pub fn in_pieces<'py>(
    py: Python<'py>,
    numbers: &[usize],
    list_of: impl Fn(&[usize]) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let mut pieces = numbers.chunks(1 << 14);
    let list = list_of(pieces.next().unwrap_or_default())?;
    for piece in pieces {
        py.check_signals()?;
        list.call_method1(intern!(py, "extend"), (list_of(piece)?,))?;
    }
    Ok(list)
}

/// An `array.array("I")` of `numbers`. It is filled piece by piece, so that the `bytes` in between never
/// holds a third copy of all the numbers.
pub fn new_array<'py>(py: Python<'py>, numbers: &[u32]) -> PyResult<Bound<'py, PyAny>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let mut pieces =
        numbers.chunks(1 << 16).map(|piece| new_bytes(py, &[bytemuck::cast_slice(piece)]));
    let first = pieces.next().unwrap_or_else(|| new_bytes(py, &[]))?;
    let array = CLASS.import(py, "array", "array")?.call1((intern!(py, "I"), first))?;
    for piece in pieces {
        array.call_method1("frombytes", (piece?,))?;
    }
    Ok(array)
}
