//! Borrowing the bytes of an object through Python's buffer protocol, without a copy.

use pyo3::buffer::PyUntypedBuffer;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

/// The borrowed bytes of a Python buffer. They are contiguous and not empty.
pub struct Buffer {
    buffer: PyUntypedBuffer,
    /// Whether no Python code can write to the bytes. Being read-only is not enough: a read-only view
    /// may show a `bytearray`, which another thread can change.
    pub is_immutable: bool,
}

impl Buffer {
    /// Borrows the bytes of `view`. `None` if they are empty or not contiguous, and so must be copied.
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
        // released, which is when `self` is dropped. Unless it is immutable, it is only read while
        // the GIL is held, which the module asks for, so no Python code writes to it meanwhile.
        unsafe { std::slice::from_raw_parts(self.buffer.buf_ptr().cast(), self.buffer.len_bytes()) }
    }
}

/// Whether the memory behind `view` belongs to a `bytes` or a read-only `mmap`. Follows memoryviews
/// and arrays back to the owner.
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
