//! Turning the library's symbols back into a Python word of the type that the caller gave, which is called
//! *spelling* them.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyType};

use crate::arguments::collect;
use crate::numbers::Number;
use crate::objects::{ObjectResult, encoded, new_bytes, new_list};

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

/// Evaluates `body` with `slice` bound to the [`Symbols`] of a word, in either form. A closure could not take both types.
macro_rules! with_slice {
    ($word:expr, |$slice:ident| $body:expr) => {
        match $word.symbols() {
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
    pub fn spell<'py>(&self, py: Python<'py>, symbols: Symbols) -> ObjectResult<'py> {
        match (symbols, self) {
            (Symbols::Bytes(bytes), Self::Ascii) => Ok(PyString::from_bytes(py, bytes)?.into_any()),
            // A Biopython `Seq` may hold any bytes, and Latin-1 decodes them all.
            (Symbols::Bytes(bytes), Self::Text) => {
                new_bytes(py, bytes)?.call_method1(intern!(py, "decode"), (intern!(py, "latin-1"),))
            }
            (Symbols::Bytes(bytes), _) => new_bytes(py, bytes),
            (Symbols::Wide(keys), Self::Numbers(number)) => numbers_of(py, *number, keys),
            (Symbols::Wide(ranks), Self::Items { letters, container }) => {
                let items = ranks.iter().map(|&rank| letters.bind(py).get_item(rank as usize));
                container.bind(py).call1((new_list(py, items)?,))
            }
            (Symbols::Wide(codes), _) => encoded(py, codes, |code| (code as u32).to_le_bytes())?
                .call_method1("decode", CODE_POINTS),
        }
    }

    /// The kind of symbol in a word: `str`, `bytes` or `items`. Only words of one kind may be compared or joined.
    pub fn family(&self) -> &'static str {
        match self {
            Self::Ascii | Self::Text => "str",
            Self::Bytes => "bytes",
            Self::Numbers(_) | Self::Items { .. } => "items",
        }
    }
}

/// The list of the numbers that `keys` stand for. If the keys lie in a narrow range, as token ids do,
/// equal numbers share one object, and the list takes a fifth of the memory.
fn numbers_of<'py>(py: Python<'py>, number: Number, keys: &[i64]) -> ObjectResult<'py> {
    match (keys.iter().min(), keys.iter().max()) {
        (Some(&least), Some(&greatest)) if greatest.abs_diff(least) < keys.len() as u64 / 4 => {
            let letters = number.list(py, &collect(least..=greatest)?)?.cast_into::<PyList>()?;
            new_list(py, keys.iter().map(|key| letters.get_item((key - least) as usize)))
        }
        _ => number.list(py, keys),
    }
}
