//! The classic BWT of a Lyndon word, which is what libsais computes once its terminator is dropped.

use libsais::BwtConstruction;

use super::{Error, Transform, rotated};
use crate::memory::zeroed;

/// libsais reports the row of every so-manyth position.
const SAMPLING_RATE: usize = 16;

/// The transform of a primitive `word` whose Lyndon rotation starts at `offset`.
pub(super) fn transform(word: &[u8], offset: usize) -> Result<Transform, Error> {
    let mut column = rotated(word, offset)?;
    let mut scratch: Vec<i32> = zeroed(word.len())?;
    let mut sampled_rows = zeroed(word.len().div_ceil(SAMPLING_RATE))?;
    BwtConstruction::replace_text(&mut column)
        .with_borrowed_temporary_array_buffer(&mut scratch)
        .single_threaded()
        .with_aux_indices_in_buffer((SAMPLING_RATE as i32).into(), &mut sampled_rows)
        .run()
        .map_err(|_| Error::OutOfMemory)?;

    // Walk back to where `word` starts from the next sample, or from the Lyndon word in row 0.
    let start = word.len() - offset;
    let sample = start.next_multiple_of(SAMPLING_RATE).min(word.len());
    let mut row =
        if sample == word.len() { 0 } else { sampled_rows[sample / SAMPLING_RATE] as usize - 1 };
    for _ in start..sample {
        let last = column[row];
        row =
            count(&column[..row], |byte| byte <= last) + count(&column[row..], |byte| byte < last);
    }
    Ok(Transform { column, row })
}

/// Sums in bytes, which the compiler turns into vector code.
fn count(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    let count_chunk =
        |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(is_counted(byte))).sum::<u8>();
    bytes.chunks(224).map(|chunk| usize::from(count_chunk(chunk))).sum()
}
