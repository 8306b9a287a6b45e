//! The classic BWT of a Lyndon word, which is what libsais computes once its terminator is dropped.

use libsais::BwtConstruction;

use super::rotated;
use crate::bwt::{Error, Transform, count_matching};
use crate::memory::zeroed;

/// libsais reports the row of each position that is a multiple of this rate.
const SAMPLING_RATE: usize = 16;

/// The transform of a primitive `word` whose Lyndon rotation starts at `offset`.
pub fn transform(word: &[u8], offset: usize) -> Result<Transform<Vec<u8>>, Error> {
    let mut column = rotated(word, offset)?;
    let mut scratch: Vec<i32> = zeroed(word.len())?;
    let mut sampled_rows = zeroed(word.len().div_ceil(SAMPLING_RATE))?;
    BwtConstruction::replace_text(&mut column)
        .with_borrowed_temporary_array_buffer(&mut scratch)
        .single_threaded()
        .with_aux_indices_in_buffer((SAMPLING_RATE as i32).into(), &mut sampled_rows)
        .run()
        .map_err(|_| Error::needing(0))?;

    // Find the row of `word` itself by LF steps, from the next sampled position. If there is none, start
    // from the Lyndon rotation, which is in row 0.
    let start = word.len() - offset;
    let sample = start.next_multiple_of(SAMPLING_RATE).min(word.len());
    let mut row =
        if sample == word.len() { 0 } else { sampled_rows[sample / SAMPLING_RATE] as usize - 1 };
    for _ in start..sample {
        let last = column[row];
        let (above, below) = column.split_at(row);
        row = count_matching(above, above, |byte, _| byte <= last)
            + count_matching(below, below, |byte, _| byte < last);
    }
    Ok(Transform { column, row })
}
