//! Writing an array of numbers as text, in NumPy's `.npy` format, or as raw little-endian integers.

use std::io::{self, Write};

use bytemuck::cast_slice;

use super::Output;
use crate::args::ArrayFormat;
use crate::terminal::progress;

/// How many numbers are encoded at a time.
const CHUNK: usize = 1 << 15;
/// The most bytes that a number takes as text, with its space.
const WIDEST: usize = 11;
/// The least number that has more than eight digits.
const EIGHT_DIGIT_LIMIT: u32 = 100_000_000;
/// The four decimal digits of each number below 10,000, one per byte, with the first in the lowest
/// byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let (mut groups, mut number) = ([0; 10_000], 1);
    while number < groups.len() {
        groups[number] = groups[number / 10] >> 8 | (number as u32 % 10) << 24;
        number += 1;
    }
    groups
};

/// An output that takes arrays in one format.
pub struct Numbers {
    pub output: Output,
    pub format: ArrayFormat,
    buffer: Vec<u8>,
}

impl Numbers {
    /// Fails if `format` is binary and `output` is a terminal. Call this before computing the array, so
    /// that the error comes early.
    pub fn new(output: Output, format: ArrayFormat) -> io::Result<Self> {
        if format != ArrayFormat::Text {
            output.ensure_takes_binary()?;
        }
        Ok(Self { output, format, buffer: vec![0; CHUNK * WIDEST] })
    }

    /// Writes one array.
    pub fn write(&mut self, numbers: &[u32], shows_progress: bool) -> io::Result<()> {
        let Self { output, format, buffer } = self;
        if *format == ArrayFormat::Npy {
            output.write_all(&npy_header(numbers.len()))?;
        }
        for (index, chunk) in numbers.chunks(CHUNK).enumerate() {
            if shows_progress {
                progress::phase("writing");
                progress::share((index * CHUNK) as f64 / numbers.len() as f64);
            }
            let narrow = || Vec::from_iter(chunk.iter().map(|&number| number.to_le()));
            let wide = || Vec::from_iter(chunk.iter().map(|&number| u64::from(number).to_le()));
            // The first number has no space before it.
            let start = usize::from(index == 0);
            match format {
                ArrayFormat::Text => output.write_all(&as_text(chunk, buffer)[start..]),
                ArrayFormat::Npy | ArrayFormat::U32 => output.write_all(cast_slice(&narrow())),
                ArrayFormat::U64 => output.write_all(cast_slice(&wide())),
            }?;
        }
        if *format == ArrayFormat::Text { output.write_all(b"\n") } else { Ok(()) }
    }
}

/// The header of `.npy` version 1.0, padded so that the numbers begin at a multiple of 64 bytes.
fn npy_header(count: usize) -> Vec<u8> {
    let description = format!("{{'descr': '<u4', 'fortran_order': False, 'shape': ({count},), }}");
    let line = format!("{description:117}\n");
    [&b"\x93NUMPY\x01\x00"[..], &(line.len() as u16).to_le_bytes(), line.as_bytes()].concat()
}

/// Formats `numbers` in decimal, each after a space. Their widths are unpredictable, so eight digits
/// are always stored, with no branch on how many are kept. That is several times as fast as `itoa`.
fn as_text<'a>(numbers: &[u32], buffer: &'a mut [u8]) -> &'a [u8] {
    let mut end = 0;
    for &number in numbers {
        buffer[end] = b' ';
        end += 1;
        if number < EIGHT_DIGIT_LIMIT {
            end += write_digits(number, 1, &mut buffer[end..]);
        } else {
            end += write_digits(number / EIGHT_DIGIT_LIMIT, 1, &mut buffer[end..]);
            end += write_digits(number % EIGHT_DIGIT_LIMIT, 8, &mut buffer[end..]);
        }
    }
    &buffer[..end]
}

/// Writes a `number` below [`EIGHT_DIGIT_LIMIT`] in decimal, padded with zeros to `least` digits, and
/// returns the number of digits. Eight bytes of `buffer` are overwritten, however short the number is.
#[inline(always)]
fn write_digits(number: u32, least: u32, buffer: &mut [u8]) -> usize {
    let [high, low] =
        [number / 10_000, number % 10_000].map(|group| u64::from(FOUR_DIGITS[group as usize]));
    let digits = high | low << 32;
    let leading_zeros = (digits.trailing_zeros() / 8).min(8 - least);
    let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * leading_zeros);
    buffer[..8].copy_from_slice(&text.to_le_bytes());
    8 - leading_zeros as usize
}

#[test]
fn numbers_of_every_width_are_spelled_in_full() {
    let around_powers =
        (0..10).flat_map(|zeros| [-1, 0, 1].map(|step| (10i64.pow(zeros) + step) as u32));
    let numbers = Vec::from_iter(around_powers.chain([1_234_567_890, u32::MAX]));
    let expected = String::from_iter(numbers.iter().map(|number| format!(" {number}")));
    assert_eq!(as_text(&numbers, &mut [0; 32 * WIDEST]), expected.as_bytes());
}
