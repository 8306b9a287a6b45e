//! Access to `_foreign.py` and `_times.py`, which convert the objects of NumPy, pandas, Arrow and Polars.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

/// The module `galois_words._foreign`.
pub fn foreign(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    imported(py, &MODULE, "galois_words._foreign")
}

/// The module `galois_words._times`.
pub fn times(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    imported(py, &MODULE, "galois_words._times")
}

/// Whether `object` is a mapping, or iterates over its keys as a mapping does.
pub fn is_mapping(object: &Bound<PyAny>) -> PyResult<bool> {
    foreign(object.py())?.call_method1(intern!(object.py(), "is_mapping"), (object,))?.is_truthy()
}

/// Imports a module once and caches it. An import in every call would outlast the work on a short word.
fn imported<'py>(
    py: Python<'py>,
    module: &'static PyOnceLock<Py<PyModule>>,
    name: &str,
) -> PyResult<&'py Bound<'py, PyModule>> {
    Ok(module.get_or_try_init(py, || py.import(name).map(Bound::unbind))?.bind(py))
}
