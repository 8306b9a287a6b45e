//! From the library's bytes back to a word of the type that was given.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyList, PyMemoryView, PyString, PyType};

pub enum Spelling {
    Ascii,
    Bytes,
    /// The code point that each byte stands for.
    Unicode(Vec<u32>),
    /// The item that each byte stands for, and `list` or `tuple`.
    Items {
        letters: Py<PyList>,
        container: Py<PyType>,
    },
}

/// The codec that keeps every code point, a lone surrogate too.
pub const CODE_POINTS: (&str, &str) = ("utf-32-le", "surrogatepass");

impl Spelling {
    pub fn spell<'py>(&self, py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Self::Ascii => Ok(PyString::from_bytes(py, bytes)?.into_any()),
            Self::Bytes => Ok(new_bytes(py, &[bytes])?.into_any()),
            Self::Unicode(codes) => {
                let encoded = PyBytes::new_with(py, 4 * bytes.len(), |encoded| {
                    for (slot, &byte) in encoded.as_chunks_mut().0.iter_mut().zip(bytes) {
                        *slot = codes[usize::from(byte)].to_le_bytes();
                    }
                    Ok(())
                })?;
                encoded.call_method1("decode", CODE_POINTS)
            }
            Self::Items { letters, container } => {
                let items = PyList::empty(py);
                for &byte in bytes {
                    items.append(letters.bind(py).get_item(byte.into())?)?;
                }
                container.bind(py).call1((items,))
            }
        }
    }
}

/// `PyBytes::new` would panic where memory runs out.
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

/// A list of `int`, made by Python, which raises where memory runs out.
pub fn new_numbers<'py>(py: Python<'py>, numbers: &[usize]) -> PyResult<Bound<'py, PyAny>> {
    let bytes = PyBytes::new_with(py, size_of_val(numbers), |bytes| {
        for (slot, number) in bytes.as_chunks_mut().0.iter_mut().zip(numbers) {
            *slot = number.to_ne_bytes();
        }
        Ok(())
    })?;
    PyMemoryView::from(&bytes)?.call_method1("cast", ("N",))?.call_method0("tolist")
}

/// An `array.array("I")`. It is filled piece by piece, so that no third copy is ever whole.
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
