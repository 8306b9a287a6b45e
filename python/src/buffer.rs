//! Borrowing the bytes of a Python buffer.

use pyo3::buffer::PyUntypedBuffer;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

/// Contiguous bytes.
pub struct Buffer {
    buffer: PyUntypedBuffer,
    /// A read-only view can show what others may write, such as a `bytearray`.
    pub is_immutable: bool,
}

impl Buffer {
    /// `None` if the bytes must be copied.
    pub fn borrow(view: &Bound<PyMemoryView>) -> PyResult<Option<Self>> {
        let buffer = PyUntypedBuffer::get(view)?;
        if !buffer.is_c_contiguous() || buffer.len_bytes() == 0 {
            return Ok(None);
        }
        let is_immutable = buffer.readonly() && is_immutable(view)?;
        Ok(Some(Self { buffer, is_immutable }))
    }

    pub fn is_read_only(&self) -> bool {
        self.buffer.readonly()
    }

    #[allow(unsafe_code)]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the buffer is contiguous and not empty, and its owner keeps it in place until it is
        // released, which is when `self` is dropped. Unless it is immutable, it is read only under
        // the interpreter's lock, which the module asks for, so no Python code writes to it meanwhile.
        unsafe { std::slice::from_raw_parts(self.buffer.buf_ptr().cast(), self.buffer.len_bytes()) }
    }
}

/// Follows views and arrays back to what owns the bytes.
fn is_immutable(view: &Bound<PyAny>) -> PyResult<bool> {
    let mapping = view.py().import("mmap")?.getattr("mmap")?;
    let mut owner = view.clone();
    // An array of another library could be its own base.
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
