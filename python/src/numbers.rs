//! Converting the numbers of an array to keys, and back. A *key* is an `i64` that sorts as its number
//! does, so the library can work on any numeric array without a Python object for each item.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::arguments::{bad_value, reserved};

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

/// The item type of a buffer. `code` is a format character of Python's `struct` module.
#[derive(Clone, Copy)]
pub struct Format {
    code: char,
    size: usize,
    is_big_endian: bool,
}

impl Format {
    /// The format of `view`. `None` unless it is a single type code, so `None` for a record.
    pub fn of(view: &Bound<PyMemoryView>) -> PyResult<Option<Self>> {
        let format: String = view.getattr(intern!(view.py(), "format"))?.extract()?;
        let Ok(code) = format.trim_start_matches(['@', '=', '<', '>', '!']).parse() else {
            return Ok(None);
        };
        let is_big_endian = format.starts_with(['>', '!'])
            || cfg!(target_endian = "big") && !format.starts_with('<');
        let size = view.getattr(intern!(view.py(), "itemsize"))?.extract()?;
        Ok(Some(Self { code, size, is_big_endian }))
    }

    pub fn is_byte(self) -> bool {
        matches!(self.code, 'B' | 'c')
    }

    pub fn is_signed_byte(self) -> bool {
        self.code == 'b'
    }

    pub fn is_character(self) -> bool {
        self.is_byte() || matches!(self.code, 'u' | 'w')
    }

    fn is_signed(self) -> bool {
        "bhilqn".contains(self.code)
    }

    /// Whether the items are native `i64`, which can serve as keys without conversion.
    pub fn is_key(self) -> bool {
        self.is_signed() && self.size == 8 && self.is_big_endian == cfg!(target_endian = "big")
    }

    pub fn number(self) -> Option<Number> {
        match (self.code, self.size) {
            ('f' | 'd', 4 | 8) => Some(Number::Float),
            ('?', 1) => Some(Number::Bool),
            ('L' | 'Q' | 'N', 8) => Some(Number::U64),
            ('B' | 'H' | 'I' | 'L' | 'N', 1 | 2 | 4) => Some(Number::Integer),
            (_, 1 | 2 | 4 | 8) if self.is_signed() => Some(Number::Integer),
            _ => None,
        }
    }

    /// The keys of the items in `bytes`. Refuses a NaN, which has no place in the order.
    pub fn keys(self, number: Number, bytes: &[u8]) -> PyResult<Vec<i64>> {
        let mut keys = reserved(bytes.len() / self.size)?;
        match self.size {
            1 => keys.extend(self.items::<1>(bytes)),
            2 => keys.extend(self.items::<2>(bytes)),
            4 => keys.extend(self.items::<4>(bytes)),
            _ => keys.extend(self.items::<8>(bytes)),
        }
        match number {
            Number::Integer => {}
            Number::U64 => keys.iter_mut().for_each(|key| *key ^= i64::MIN),
            Number::Bool => keys.iter_mut().for_each(|key| *key = (*key != 0).into()),
            Number::Float => {
                for key in &mut keys {
                    let float = match self.size {
                        4 => f32::from_bits(*key as u32).into(),
                        _ => f64::from_bits(*key as u64),
                    };
                    if float.is_nan() {
                        return Err(bad_value(
                            "the array has missing values (nan); drop or fill them first",
                        ));
                    }
                    let magnitude = float.abs().to_bits() as i64;
                    *key = if float < 0.0 { -magnitude } else { magnitude };
                }
            }
        }
        Ok(keys)
    }

    /// Reads each item of `SIZE` bytes as an integer, and widens it to 64 bits.
    fn items<const SIZE: usize>(self, bytes: &[u8]) -> impl Iterator<Item = i64> {
        let above_sign = if self.is_signed() { 64 - 8 * SIZE } else { 0 };
        bytes.as_chunks::<SIZE>().0.iter().map(move |item| {
            let mut wide = [0; 8];
            wide[..SIZE].copy_from_slice(item);
            let bits = u64::from_le_bytes(wide);
            let bits = if self.is_big_endian { bits.swap_bytes() >> (64 - 8 * SIZE) } else { bits };
            (bits as i64) << above_sign >> above_sign
        })
    }
}

impl Number {
    /// A `memoryview` of the numbers that the keys of all `parts` stand for.
    pub fn view<'py>(self, py: Python<'py>, parts: &[&[i64]]) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Self::Integer => view(py, "q", parts, i64::to_ne_bytes),
            Self::U64 => view(py, "Q", parts, |key| (key ^ i64::MIN).to_ne_bytes()),
            Self::Float => view(py, "d", parts, |key| {
                f64::from_bits(key.unsigned_abs()).copysign(key as f64).to_ne_bytes()
            }),
            Self::Bool => view(py, "?", parts, |key| [key as u8]),
        }
    }
}

/// A `memoryview` of the encoded items of `parts`, with the `struct` format `code`. Its `tolist` makes
/// the Python numbers, and raises `MemoryError` where PyO3's conversions would panic.
pub fn view<'py, T: Copy, const SIZE: usize>(
    py: Python<'py>,
    code: &str,
    parts: &[&[T]],
    encode: impl Fn(T) -> [u8; SIZE],
) -> PyResult<Bound<'py, PyAny>> {
    PyMemoryView::from(encoded(py, parts, encode)?.as_any())?.call_method1("cast", (code,))
}

/// A `bytes` that holds the encoded items of all `parts`, end to end.
pub fn encoded<'py, T: Copy, const SIZE: usize>(
    py: Python<'py>,
    parts: &[&[T]],
    encode: impl Fn(T) -> [u8; SIZE],
) -> PyResult<Bound<'py, PyBytes>> {
    let count: usize = parts.iter().map(|part| part.len()).sum();
    PyBytes::new_with(py, SIZE * count, |bytes| {
        let mut slots = bytes.as_chunks_mut().0.iter_mut();
        for part in parts {
            part.iter().zip(&mut slots).for_each(|(&item, slot)| *slot = encode(item));
        }
        Ok(())
    })
}
