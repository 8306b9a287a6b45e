//! The plain BWT of a primitive word, written by libsais directly. That is faster than going through a suffix array.
//!
//! In a Lyndon word, the suffixes sort as the rotations do. So its classic BWT is what libsais computes, once the
//! terminator is dropped.
//!
//! The alternating order sorts pairs of bytes, as two lists: the pairs at even positions of the Galois word, and those at
//! odd ones. One list ends with the word. The least rotation follows it, so the end of the text can stand for that
//! rotation. The other list ends in the pair that wraps round. The least rotation without its first byte follows it. That is
//! the greatest continuation of that byte, because one letter reverses the order. So a greatest symbol can stand for it,
//! and libsais gets this text:
//!
//! ```text
//! the list that wraps round,   a separator above all pairs,   the list that ends with the word
//! ```

use libsais::{BwtConstruction, IsValidOutputFor, SmallAlphabet};

use super::cyclic::{pair_of_bytes, write_pairs};
use super::rotated;
use super::suffixes::prefix_sums;
use crate::bwt::letter::Letter;
use crate::bwt::{Transform, count_matching};
use crate::memory::{Array, reserved, zeroed};
use crate::{Error, Order};

/// libsais reports the row of each position that is a multiple of this rate.
const SAMPLING_RATE: usize = 16;
/// libsais sets up tables for all 16-bit symbols, which a shorter word does not repay.
const SHORTEST_FOR_PAIRS: usize = 1 << 16;

/// The transform of a primitive `word` whose Lyndon rotation starts at `offset`.
pub fn lexicographic(word: &[u8], offset: usize) -> Result<Transform<Vec<u8>>, Error> {
    let mut column = rotated(word, offset)?;
    let sampled_rows = transform_in_place(&mut column, &mut zeroed(word.len())?)?;
    let start = word.len() - offset;
    let sample = start.next_multiple_of(SAMPLING_RATE);
    let known = (sample < word.len()).then(|| (sample, sampled_rows[sample / SAMPLING_RATE]));
    Ok(Transform { row: row_of(Order::Lexicographic, &column, start, known), column })
}

/// The transform of a primitive `word` whose Galois rotation starts at `offset`. `None` if the word is short, or has
/// so many different pairs that no 16-bit symbol is left for the separator.
pub fn alternating(word: &[u8], offset: usize) -> Result<Option<Transform<Vec<u8>>>, Error> {
    if word.len() < SHORTEST_FOR_PAIRS {
        return Ok(None);
    }
    let (least, length) = (rotated(word, offset)?, word.len());
    // The position at which each list begins, and the index of its first pair. The separator stands between them.
    let list_starts = [1 - length % 2, length % 2];
    let (separator, mut pairs) = (length.div_ceil(2), Array::zeroed(length + 1)?);
    let list_indexes = [0, separator + 1];
    for (position, index) in list_starts.into_iter().zip(list_indexes) {
        write_pairs(&least[position..], least[0], &mut pairs[index..], pair_of_bytes);
    }
    let bytes_before = list_starts.map(|position| least[(position + length - 1) % length]);
    drop(least);

    // Dense ranks leave a symbol for the separator, which is a copy of a pair until then.
    pairs[separator] = pairs[0];
    let mut ranks = vec![0; 1 << 16];
    pairs.iter().for_each(|&pair| ranks[usize::from(pair)] = 1);
    let present = (0..=u16::MAX).filter(|&pair| ranks[usize::from(pair)] == 1);
    let last_bytes = Vec::from_iter(present.map(|pair| !(pair as u8)).chain([bytes_before[1]]));
    let Ok(greatest) = u16::try_from(prefix_sums(&mut ranks)) else { return Ok(None) };
    pairs.iter_mut().for_each(|pair| *pair = ranks[usize::from(*pair)] as u16);
    pairs[separator] = greatest;
    let (mut column, sampled_rows) = if greatest < 0x100 {
        let narrow = Array::of(length + 1, pairs.iter().map(|&rank| rank as u8))?;
        drop(pairs);
        of_pairs(narrow, &last_bytes)?
    } else {
        of_pairs(pairs, &last_bytes)?
    };
    column.insert(sampled_rows[0] as usize - 1, bytes_before[0]);

    let start = length - offset;
    let index = list_indexes[usize::from(start % 2 == list_starts[1])] + start / 2;
    let sample = index.next_multiple_of(SAMPLING_RATE);
    let position = start + 2 * (sample - index);
    let known = (position < length).then(|| (position, sampled_rows[sample / SAMPLING_RATE]));
    Ok(Some(Transform { row: row_of(Order::Alternating, &column, start, known), column }))
}

/// The last column of the ranks of `pairs`, and the sampled rows. `last_bytes` has the second byte for each rank.
///
/// The column lacks the row of the first list's start, because libsais leaves that row out.
fn of_pairs<T: SmallAlphabet + Letter>(
    mut pairs: Array<T>,
    last_bytes: &[u8],
) -> Result<(Vec<u8>, Vec<i32>), Error>
where
    i32: IsValidOutputFor<T>,
{
    let length = pairs.len();
    let sampled_rows = transform_in_place(&mut pairs, &mut Array::zeroed(length)?)?;
    // The top row is that of libsais's terminator, and the bottom row that of the separator.
    let (rows, mut column) = (&pairs[1..length - 1], reserved(length)?);
    column.extend(rows.iter().map(|rank| last_bytes[rank.index()]));
    Ok((column, sampled_rows))
}

/// Replaces `text` by the BWT that libsais gives it. Returns the row of each sampled position, counted from 1.
fn transform_in_place<T: SmallAlphabet>(
    text: &mut [T],
    scratch: &mut [i32],
) -> Result<Vec<i32>, Error>
where
    i32: IsValidOutputFor<T>,
{
    let mut sampled_rows = zeroed(text.len().div_ceil(SAMPLING_RATE))?;
    BwtConstruction::replace_text(text)
        .with_borrowed_temporary_array_buffer(scratch)
        .single_threaded()
        .with_aux_indices_in_buffer((SAMPLING_RATE as i32).into(), &mut sampled_rows)
        .run()
        .map_err(|_| Error::needing(0))?;
    Ok(sampled_rows)
}

/// Finds the row of the rotation at `start` by LF steps, from the next sampled position and its row. If none is
/// `known`, the steps begin at the end of the least rotation, which is in the top row.
fn row_of(order: Order, column: &[u8], start: usize, known: Option<(usize, i32)>) -> usize {
    let (position, mut row) =
        known.map_or((column.len(), 0), |(position, row)| (position, row as usize - 1));
    for _ in start..position {
        let (last, above, below) = (column[row], &column[..row], &column[row + 1..]);
        // Of the rows with the same last byte, LF puts those above before this row, or in the alternating order those below.
        let [before, after] =
            if order == Order::Alternating { [below, above] } else { [above, below] };
        row = count_matching(before, before, |byte, _| byte <= last)
            + count_matching(after, after, |byte, _| byte < last);
    }
    row
}
