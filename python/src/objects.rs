//! Building Python lists, bytes and arrays. If memory runs out, each function raises `MemoryError`.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyList, PyMemoryView, PyType};

/// A Python object of any type, or an exception.
pub type ObjectResult<'py> = PyResult<Bound<'py, PyAny>>;

/// A list of `items`. Building a long list checks for Ctrl-C.
pub fn new_list<'py>(
    py: Python<'py>,
    items: impl Iterator<Item = ObjectResult<'py>>,
) -> ObjectResult<'py> {
    let list = PyList::empty(py);
    for (item, count) in items.zip(1usize..) {
        if count.is_multiple_of(1024) {
            py.check_signals()?;
        }
        list.append(item?)?;
    }
    Ok(list.into_any())
}

/// A `bytes` that holds the encoded `items`. `PyBytes::new` would panic if memory ran out.
pub fn encoded<'py, T: Copy, const SIZE: usize>(
    py: Python<'py>,
    items: &[T],
    encode: impl Fn(T) -> [u8; SIZE],
) -> ObjectResult<'py> {
    let bytes = PyBytes::new_with(py, SIZE * items.len(), |bytes| {
        let (slots, _) = bytes.as_chunks_mut();
        slots.iter_mut().zip(items).for_each(|(slot, &item)| *slot = encode(item));
        Ok(())
    });
    Ok(bytes?.into_any())
}

pub fn new_bytes<'py>(py: Python<'py>, bytes: &[u8]) -> ObjectResult<'py> {
    encoded(py, bytes, |byte| [byte])
}

/// The list of the numbers in `bytes`, which have the `struct` format `code`. `memoryview.tolist` makes
/// the numbers, because it raises `MemoryError` where PyO3's conversions would panic.
pub fn number_list<'py>(code: &str, bytes: &Bound<'py, PyAny>) -> ObjectResult<'py> {
    let (py, view) = (bytes.py(), PyMemoryView::from(bytes)?);
    view.call_method1(intern!(py, "cast"), (code,))?.call_method0(intern!(py, "tolist"))
}

/// A list of `int`. It is built piece by piece, with a check for Ctrl-C before each piece.
pub fn new_numbers<'py>(py: Python<'py>, numbers: &[usize]) -> ObjectResult<'py> {
    let list = PyList::empty(py);
    for piece in numbers.chunks(1 << 14) {
        py.check_signals()?;
        let piece = number_list("N", &encoded(py, piece, usize::to_ne_bytes)?)?;
        list.set_slice(list.len(), list.len(), &piece)?;
    }
    Ok(list.into_any())
}

/// An `array.array("I")` of `numbers`. It is filled piece by piece, so that the `bytes` in between never
/// holds a third copy of all the numbers.
pub fn new_array<'py>(py: Python<'py>, numbers: &[u32]) -> ObjectResult<'py> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let mut pieces = numbers.chunks(1 << 16).map(|piece| encoded(py, piece, u32::to_ne_bytes));
    let first = pieces.next().unwrap_or_else(|| new_bytes(py, &[]))?;
    let array = CLASS.import(py, "array", "array")?.call1((intern!(py, "I"), first))?;
    for piece in pieces {
        array.call_method1("frombytes", (piece?,))?;
    }
    Ok(array)
}
