//! Direct JSON: a fast path that writes the rows of `factor` without serde.
//!
//! This file, `write_row` in `json.rs` and `write_json` in `factor_table.rs` repeat on purpose what
//! serde derives: they make the JSON output for a million short records a third faster. Serde escapes
//! each key anew in each row, and calls `memcpy` for each number. Here a key is a constant, and costs a
//! few stores.
//!
//! The text must equal serde's, so a field added to `Origin` or `Measurement` must also be added to
//! `write_row` or `write_json`.

use crate::output::{EIGHT_DIGIT_LIMIT, write_digits};

/// Enough for both factorizations of a row of `factor`, with every number at its longest.
const CAPACITY: usize = 640;

/// A buffer on the stack for the numeric members of one JSON object.
pub struct JsonBuffer {
    text: [u8; CAPACITY],
    length: usize,
}

impl Default for JsonBuffer {
    fn default() -> Self {
        Self { text: [0; CAPACITY], length: 0 }
    }
}

impl JsonBuffer {
    pub fn bytes(&self) -> &[u8] {
        &self.text[..self.length]
    }

    /// Appends keys and punctuation as they are.
    #[inline(always)]
    pub fn raw(&mut self, json: &str) {
        self.text[self.length..][..json.len()].copy_from_slice(json.as_bytes());
        self.length += json.len();
    }

    /// Appends the raw text `before`, and then `count`.
    #[inline(always)]
    pub fn count(&mut self, before: &'static str, count: usize) {
        self.raw(before);
        match u32::try_from(count) {
            Ok(count @ ..EIGHT_DIGIT_LIMIT) => {
                self.length += write_digits(count, 1, &mut self.text[self.length..])
            }
            _ => self.through_serde(count.into()),
        }
    }

    /// Appends the raw text `before`, and then `seconds`.
    #[inline(always)]
    pub fn seconds(&mut self, before: &'static str, seconds: f64) {
        self.raw(before);
        // The time of a short word is a whole number of nanoseconds. Its digits are then known without
        // a search for the shortest decimal fraction: 4070 ns is 4.07e-6.
        let nanoseconds = (seconds * 1e9 + 0.5) as u32;
        if !(1..10_000).contains(&nanoseconds) || f64::from(nanoseconds) / 1e9 != seconds {
            return self.through_serde(seconds.into());
        }
        let text = &mut self.text[self.length..];
        let digits = write_digits(nanoseconds, 1, &mut text[1..]);
        (text[0], text[1]) = (text[1], b'.');
        let zeros =
            [10, 100, 1000].iter().filter(|&&unit| nanoseconds.is_multiple_of(unit)).count();
        let end = digits - zeros + usize::from(digits - zeros > 1);
        text[end..][..3].copy_from_slice(&[b'e', b'-', b'0' + 10 - digits as u8]);
        self.length += end + 3;
    }

    #[cold]
    fn through_serde(&mut self, number: serde_json::Value) {
        self.raw(&number.to_string());
    }
}

#[test]
fn numbers_are_spelled_as_serde_spells_them() {
    let large = (0..20)
        .flat_map(|zeros| [10usize.saturating_pow(zeros) - 1, 10usize.saturating_pow(zeros)]);
    for number in (0..20_000).chain(large) {
        let seconds = std::time::Duration::from_nanos(number as u64).as_secs_f64();
        let mut json = JsonBuffer::default();
        json.count("[", number);
        json.seconds(",", seconds);
        json.seconds(",", seconds / 3.0);
        json.raw("]");
        assert_eq!(json.bytes(), serde_json::to_vec(&(number, seconds, seconds / 3.0)).unwrap());
    }
}
