//! The bytes of an object with Python's buffer protocol: borrowed if they cannot change, and else copied.

use pyo3::buffer::PyUntypedBuffer;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::protocols::bytes_of;

/// Contiguous bytes that no Python code can write to.
pub struct Buffer(PyUntypedBuffer);

impl Buffer {
    /// Borrows the bytes of `view` if they are immutable, and else copies them. Holding the GIL would not protect
    /// other bytes, because NumPy and `readinto` write to a buffer without it.
    pub fn new(view: &Bound<PyMemoryView>) -> PyResult<Self> {
        let buffer = PyUntypedBuffer::get(view)?;
        if buffer.is_c_contiguous() && buffer.readonly() && is_immutable(view)? {
            return Ok(Self(buffer));
        }
        PyUntypedBuffer::get(bytes_of(view)?.as_any()).map(Self)
    }

    #[allow(unsafe_code)]
    pub fn bytes(&self) -> &[u8] {
        if self.0.len_bytes() == 0 {
            return &[];
        }
        // SAFETY: the buffer is contiguous and not empty, and its owner keeps it in place until it is
        // released, which is when `self` is dropped. That owner is a `bytes` or a read-only `mmap`, through
        // which nothing can write. docs/python.md rules out writing to a mapped file by other means.
        unsafe { std::slice::from_raw_parts(self.0.buf_ptr().cast(), self.0.len_bytes()) }
    }
}

/// Whether the memory behind `view` belongs to a `bytes` or a read-only `mmap`. A read-only view is not enough,
/// because it may show a `bytearray`. So this follows memoryviews and arrays back to the owner.
fn is_immutable(view: &Bound<PyAny>) -> PyResult<bool> {
    let mapping = view.py().import("mmap")?.getattr("mmap")?;
    let mut owner = view.clone();
    // The steps are limited, because an array of another library could be its own base.
    for _ in 0..32 {
        if owner.is_instance_of::<PyBytes>() {
            return Ok(true);
        }
        if owner.is_instance(&mapping)? {
            return Ok(PyUntypedBuffer::get(&owner)?.readonly());
        }
        let link = if owner.is_instance_of::<PyMemoryView>() { "obj" } else { "base" };
        let Some(next) = owner.getattr_opt(link)? else { break };
        owner = next;
    }
    Ok(false)
}
