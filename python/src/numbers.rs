//! Converting the numbers of an array to keys, and back. A *key* is an `i64` that sorts as its number
//! does, so the library can work on any numeric array without a Python object for each item.

use pyo3::buffer::ElementType::{self, Bool, Float, SignedInteger, UnsignedInteger};
use pyo3::buffer::PyUntypedBuffer;
use pyo3::prelude::*;
use pyo3::types::PyMemoryView;

use crate::arguments::{bad_value, mapped};
use crate::objects::{ObjectResult, encoded, number_list};

/// The kind of number in an array, which decides how a number maps to its key.
#[derive(Clone, Copy, PartialEq)]
pub enum Number {
    /// An integer that fits an `i64`, and is its own key.
    Integer,
    /// An unsigned 64-bit integer. The key is the number minus 2⁶³.
    U64,
    /// The key is the bits of the magnitude as an `f64`, negated for a negative number.
    Float,
    Bool,
}

/// The item type of a buffer of numbers.
#[derive(Clone, Copy)]
pub struct Format {
    pub number: Number,
    pub element: ElementType,
    /// Whether the byte order is not that of this machine.
    pub is_swapped: bool,
}

impl Format {
    /// The format of `view`. `None` unless the view has one dimension, and its items have keys.
    pub fn of(view: &Bound<PyMemoryView>) -> Option<Self> {
        let buffer = PyUntypedBuffer::get(view).ok().filter(|buffer| buffer.dimensions() == 1)?;
        let element = ElementType::from_format(buffer.format());
        let number = match element {
            UnsignedInteger { bytes: 8 } => Number::U64,
            SignedInteger { .. } | UnsignedInteger { .. } => Number::Integer,
            Float { bytes: 4 | 8 } => Number::Float,
            Bool => Number::Bool,
            _ => return None,
        };
        let foreign: &[u8] = if cfg!(target_endian = "little") { b">!" } else { b"<" };
        let is_swapped = buffer.format().to_bytes().iter().any(|code| foreign.contains(code));
        Some(Self { number, element, is_swapped })
    }

    /// The keys of the items in `bytes`, which must not be unsigned bytes. Refuses a NaN, which has no place in the order.
    pub fn keys(self, bytes: &[u8]) -> PyResult<Vec<i64>> {
        let keys = match self.element {
            SignedInteger { bytes: 1 } => self.read(bytes, i8::from_ne_bytes),
            SignedInteger { bytes: 2 } => self.read(bytes, i16::from_ne_bytes),
            SignedInteger { bytes: 4 } => self.read(bytes, i32::from_ne_bytes),
            SignedInteger { .. } => self.read(bytes, i64::from_ne_bytes),
            UnsignedInteger { bytes: 2 } => self.read(bytes, u16::from_ne_bytes),
            UnsignedInteger { bytes: 4 } => self.read(bytes, u32::from_ne_bytes),
            UnsignedInteger { .. } => self.read(bytes, |item| i64::from_ne_bytes(item) ^ i64::MIN),
            Float { bytes: 4 } => self.read(bytes, |item| float_key(f32::from_ne_bytes(item))),
            Float { .. } => self.read(bytes, |item| float_key(f64::from_ne_bytes(item))),
            _ => self.read(bytes, |[bool]| bool != 0),
        }?;
        let is_nan = |key: &i64| key.abs() > float_key(f64::INFINITY);
        if self.number == Number::Float && keys.iter().any(is_nan) {
            return Err(bad_value("the array has missing values (nan); drop or fill them first"));
        }
        Ok(keys)
    }

    /// Applies `key` to each item of `N` bytes, in the byte order of this machine.
    fn read<const N: usize, K: Into<i64>>(
        self,
        bytes: &[u8],
        key: impl Fn([u8; N]) -> K,
    ) -> PyResult<Vec<i64>> {
        let (items, _) = bytes.as_chunks();
        if self.is_swapped {
            return mapped(items, |item| key(std::array::from_fn(|at| item[N - 1 - at])).into());
        }
        mapped(items, |item| key(item).into())
    }
}

fn float_key(float: impl Into<f64>) -> i64 {
    let float = float.into();
    let magnitude = float.abs().to_bits() as i64;
    if float < 0.0 { -magnitude } else { magnitude }
}

impl Number {
    /// The list of the numbers that `keys` stand for.
    pub fn list<'py>(self, py: Python<'py>, keys: &[i64]) -> ObjectResult<'py> {
        let float = |key: i64| f64::from_bits(key.unsigned_abs()).copysign(key as f64);
        let (code, bytes) = match self {
            Self::Integer => ("q", encoded(py, keys, i64::to_ne_bytes)),
            Self::U64 => ("Q", encoded(py, keys, |key| (key ^ i64::MIN).to_ne_bytes())),
            Self::Float => ("d", encoded(py, keys, |key| float(key).to_ne_bytes())),
            Self::Bool => ("?", encoded(py, keys, |key| [key as u8])),
        };
        number_list(code, &bytes?)
    }
}
