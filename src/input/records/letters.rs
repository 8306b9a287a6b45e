//! Copying a FASTA sequence or FASTQ scores with SIMD. One pass drops line ends and blanks, and
//! converts to upper case if asked.
//!
//! ```text
//! load 64 bytes, convert their case, and store all 64
//! keep the bytes before the first that is not a symbol
//! skip that byte if it is a blank, or a line end before more letters; else stop
//! ```
//!
//! A typical line of a genome takes one round. The next round overwrites the bytes that were not kept.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};

/// How much longer than the input the output must be.
pub const SLACK: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    AsRead,
    Upper,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    /// A sequence, which may span many lines. `>`, `@` and `;` mark a header or a comment, so they are
    /// not symbols.
    Sequence(Case),
    /// Quality scores. Copying stops at each line end, since any byte could begin the next record.
    Scores,
}

/// How far [`copy`] got, and what it saw.
pub struct Copied {
    pub read: usize,
    pub written: usize,
    pub line_ends: u64,
    pub has_letters: bool,
    /// Whether there were digits, or the `/` with which GenBank ends a sequence.
    pub has_numbering: bool,
}

/// Copies symbols of `field` from `input` to `output`, up to the first byte that the caller must
/// handle.
pub fn copy(level: Level, field: Field, input: &[u8], output: &mut [u8]) -> Copied {
    dispatch!(level, simd => copy_with(simd, field, input, output))
}

#[inline(always)]
fn copy_with<S: Simd>(simd: S, field: Field, input: &[u8], output: &mut [u8]) -> Copied {
    let is_sequence = field != Field::Scores;
    let [header, fastq_header, comment] = if is_sequence { *b">@;" } else { [0; 3] };
    let case_bit = if field == Field::Sequence(Case::Upper) { 0x20 } else { 0 };
    let (mut read, mut written, mut line_ends, mut letters, mut numbering) = (0, 0, 0, 0, 0);
    loop {
        let rest = &input[read..];
        let bytes = match rest.first_chunk::<64>() {
            Some(chunk) => u8x64::from_slice(simd, chunk),
            None => u8x64::from_slice(simd, &padded(rest)),
        };
        let is_lower = within(bytes, b'a', b'z');
        is_lower.select(bytes ^ case_bit, bytes).store_slice(&mut output[written..written + 64]);

        let is_reserved =
            bytes.simd_eq(header) | bytes.simd_eq(fastq_header) | bytes.simd_eq(comment);
        let symbols = (within(bytes, b'!', b'~') & !is_reserved).to_bitmask();
        let kept = symbols & !symbols.wrapping_add(1);
        letters |= kept & within(bytes | 0x20, b'a', b'z').to_bitmask();
        numbering |= kept & within(bytes, b'/', b'9').to_bitmask();
        let length = symbols.trailing_ones() as usize;
        written += length;
        read += length;

        match rest[length..] {
            _ if length == 64 => {}
            [b'\n', next, ..] if is_sequence && next.is_ascii_alphanumeric() => {
                (read, line_ends) = (read + 1, line_ends + 1)
            }
            [b'\r', b'\n', next, ..] if is_sequence && next.is_ascii_alphanumeric() => {
                (read, line_ends) = (read + 2, line_ends + 1)
            }
            [b' ' | b'\t', ..] => read += 1,
            _ => break,
        }
    }
    Copied { read, written, line_ends, has_letters: letters != 0, has_numbering: numbering != 0 }
}

/// The lanes of `bytes` that lie in `first..=last`. An addition moves `first` to the least signed byte,
/// so that one signed comparison tests both bounds.
#[inline(always)]
fn within<S: Simd>(bytes: u8x64<S>, first: u8, last: u8) -> fearless_simd::mask8x64<S> {
    let beyond = (0x80 + last - first + 1).cast_signed();
    (bytes + 0x80u8.wrapping_sub(first)).cast_signed().simd_lt(beyond)
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 64] {
    let mut chunk = [0; 64];
    chunk[..rest.len()].copy_from_slice(rest);
    chunk
}
