//! Replacing arbitrary Python objects by their ranks among the distinct objects of a word.
//!
//! Python's `sorted` does the sorting, because the comparisons may raise or contradict each other.

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyList, PyRange};

use crate::arguments::{bad_value, collect};

/// Ranks `items`, which must be a list or a tuple that no other code can change. Returns the rank of each
/// item, from 0, and for each rank one item that has it. Equal items share a rank.
pub fn rank<'py>(items: &Bound<'py, PyAny>) -> PyResult<(Vec<i64>, Bound<'py, PyList>)> {
    let py = items.py();
    let length = items.len()?;
    let key = [("key", items.getattr("__getitem__")?)].into_py_dict(py)?;
    let positions = PyRange::new(py, 0, length as isize)?;
    let ascending = py.import("builtins")?.getattr("sorted")?.call((positions,), Some(&key))?;

    let (mut ranks, letters) = (collect(std::iter::repeat_n(0, length))?, PyList::empty(py));
    let mut previous: Option<Bound<PyAny>> = None;
    for position in ascending.try_iter()? {
        let position = position?;
        let item = items.get_item(&position)?;
        let is_new = match &previous {
            Some(previous) => is_above(&item, previous)?,
            // Comparing the first item with itself refuses a NaN even if it is the only item.
            None => is_above(&item, &item).and(Ok(true))?,
        };
        if is_new {
            letters.append(&item)?;
        }
        ranks[position.extract::<usize>()?] = letters.len() as i64 - 1;
        previous = Some(item);
    }
    Ok((ranks, letters))
}

/// Whether `item` is greater than `previous`, its predecessor in sorted order. Raises `ValueError` if
/// it is neither greater nor equal. For a class without `__eq__`, equal means that neither is less.
fn is_above(item: &Bound<PyAny>, previous: &Bound<PyAny>) -> PyResult<bool> {
    if previous.eq(item)? {
        return Ok(false);
    }
    if previous.lt(item)? {
        return Ok(true);
    }
    let identity = item.py().get_type::<PyAny>().getattr("__eq__")?;
    let defines_only_less = item.get_type().getattr("__eq__")?.is(&identity);
    if defines_only_less && !item.lt(previous)? {
        return Ok(false);
    }
    Err(bad_value(format_args!(
        "the symbols have no total order: {previous:?} is neither less than nor equal to {item:?}"
    )))
}
