//! The bytes of an index file: in memory, or mapped.

use pyo3::exceptions::PyOSError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::buffer::Buffer;

pub struct Stored {
    /// A `bytes` or a read-only `mmap`.
    object: Py<PyAny>,
    /// `None` if it is empty.
    buffer: Option<Buffer>,
    name: String,
}

impl Stored {
    pub fn new(object: Bound<PyAny>, name: &str) -> PyResult<Self> {
        let buffer = Buffer::borrow(&PyMemoryView::from(&object)?)?;
        Ok(Self { object: object.unbind(), buffer, name: name.into() })
    }

    pub fn bytes(&self) -> &[u8] {
        self.buffer.as_ref().map_or(&[], Buffer::bytes)
    }

    /// The object, unless its file has changed in size. Reading a page that is lost would end the process.
    pub fn still_whole<'py>(&self, py: Python<'py>) -> PyResult<&Bound<'py, PyAny>> {
        let object = self.object.bind(py);
        if !object.is_instance_of::<PyBytes>()
            && object.call_method0(intern!(py, "size"))?.extract::<usize>()? != self.bytes().len()
        {
            let cause = "the file was rewritten in place while it was mapped; load it again";
            return Err(PyOSError::new_err(format!("{}: {cause}", self.name)));
        }
        Ok(object)
    }
}
