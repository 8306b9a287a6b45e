//! The measures of repetitiveness.

use galois_words::Measure;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::arguments::{bad_value, order, try_collect};
use crate::spelling::with_slice;
use crate::word::Word;

/// The measures of repetitiveness of a word, as a `dict` with the fields of `galois measure`.
///
/// `only` names the measures to compute, as a list or as a `str` with commas. They are "h0", "z",
/// "v", "delta", "factors", "g", "r" and "bijective". The length and sigma are always there.
///
/// `kind` is "galois" or "lyndon" for the counts in one order, or `None` for both.
///
/// >>> measure("banana", ["z", "r"])
/// {'length': 6, 'sigma': 3, 'z': 4, 'galois_r': 5, 'lyndon_r': 5}
#[pyfunction]
#[pyo3(signature = (word, only = None, kind = None))]
pub fn measure<'py>(
    word: Word<'py>,
    only: Option<Bound<'py, PyAny>>,
    kind: Option<&str>,
) -> PyResult<Bound<'py, PyDict>> {
    let names = |mut names: Bound<PyAny>| {
        if names.is_instance_of::<PyString>() {
            names = names.call_method1("split", (",",))?;
        }
        try_collect(names.try_iter()?.map(|name| name?.extract::<String>()))
    };
    let only = only.map(names).transpose()?;
    let is_unknown = |name: &&String| Measure::row().all(|measure| measure.name() != *name);
    if let Some(name) = only.iter().flatten().find(is_unknown) {
        return Err(bad_value(format_args!(
            "'{name}' is no measure; choose from h0, z, v, delta, factors, g, r and bijective"
        )));
    }
    let measures = Measure::select(only.as_deref(), kind.map(order).transpose()?);
    let values = with_slice!(word, |text| word.try_run(|| galois_words::measure(&measures, text)))?;
    let row = PyDict::new(word.py);
    for (measure, value) in measures.into_iter().zip(values) {
        let field = measure.to_string();
        if measure.is_count() {
            row.set_item(field, value as u64)?
        } else {
            row.set_item(field, value)?
        }
    }
    Ok(row)
}
