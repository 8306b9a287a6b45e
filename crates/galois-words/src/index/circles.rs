//! Indexing records as circular sequences, or *circles* for short.
//!
//! The indexed text is the concatenation of their least rotations, from the greatest to the least. Its
//! factors are the primitive roots of the sequences, so its bijective BWT is their extended BWT.
//! Backward search *without* corrections wraps round each factor, as a circular sequence requires. What
//! remains is to map a position in the indexed text back to the text as it was given.
//!
//! The map of positions is stored at the end of the table of factor runs: one entry for each sequence, and then
//! the number of entries.

use super::Width;
use crate::bwt::CircularWord;
use crate::rank::table::partition_point;

/// The numbers in an entry: the sequence's start in the indexed text, its start in the given text, its
/// length, and its *turn*, which is the offset of its least rotation.
const FIELDS: usize = 4;

/// The bytes that `count` sequences add to the table.
pub(super) fn size(count: usize, width: Width) -> usize {
    (FIELDS * count + 1) * width.bytes()
}

/// Fills `bytes`, which must have the length that [`size`] gives. The `words` come in the order of the indexed text.
pub(super) fn write(words: impl Iterator<Item = CircularWord>, width: Width, bytes: &mut [u8]) {
    let (mut count, mut start) = (0, 0);
    for word in words {
        width.write(bytes, FIELDS * count, &[start, word.roots.offset, word.len(), word.turn]);
        (count, start) = (count + 1, start + word.len());
    }
    width.write(bytes, FIELDS * count, &[count]);
}

/// Splits `table` into the factor runs and the entries of the sequences. `None` if the table is too short.
pub(super) fn split(table: &[u8], width: Width) -> Option<(&[u8], &[u8])> {
    let (both, count) = table.split_at(table.len().checked_sub(width.bytes())?);
    let size = width.number(count, 0).checked_mul(FIELDS * width.bytes())?;
    Some(both.split_at(both.len().checked_sub(size)?))
}

/// Replaces `positions` in the indexed text by the corresponding positions in the given text.
pub(super) fn turn_back(table: &[u8], width: Width, positions: &mut [usize]) {
    let (_, entries) = split(table, width).unwrap_or_default();
    let count = entries.len() / (FIELDS * width.bytes());
    let field = |number, field| width.number(entries, FIELDS * number + field);
    for position in positions {
        let after = partition_point(0..count, |number| field(number, 0) <= *position);
        if let Some(number) = after.checked_sub(1) {
            // Any field may be damaged, so the arithmetic must not panic.
            let [start, own_start, length, turn] = [0, 1, 2, 3].map(|at| field(number, at));
            let offset = position.wrapping_sub(start).wrapping_add(turn) % length.max(1);
            *position = own_start.wrapping_add(offset);
        }
    }
}
