//! Indexing records as circular sequences, or *circles* for short.
//!
//! The indexed text is the concatenation of their least rotations, from the greatest to the least. Its
//! factors are the primitive roots of the sequences, so its bijective BWT is their extended BWT.
//! Backward search *without* corrections wraps round each factor, as a circular sequence requires. What
//! remains is to map a position in the indexed text back to the text as it was given.

use std::ops::Range;

use super::Width;
use crate::bwt::CircularWord;
use crate::rank::table::partition_point;

/// The numbers in an entry: the sequence's start in the indexed text, its start in the given text, its
/// length, and its *turn*, which is the offset of its least rotation.
const FIELDS: usize = 4;

/// The map from the indexed text to the given text. It is stored at the end of the table of factor runs,
/// as an entry for each sequence and then the number of entries.
pub(super) struct Circles {
    /// The bytes of the table that hold the entries.
    pub entries: Range<usize>,
    width: Width,
}

impl Circles {
    /// The bytes that `count` sequences add to the table.
    pub fn size(count: usize, width: Width) -> usize {
        (FIELDS * count + 1) * width.bytes()
    }

    /// Fills `bytes`, which must have the length that [`Self::size`] gives. The `words` come in the order of
    /// the indexed text.
    pub fn write(
        words: impl ExactSizeIterator<Item = CircularWord>,
        width: Width,
        bytes: &mut [u8],
    ) {
        let (count, mut start) = (words.len(), 0);
        for (number, word) in words.enumerate() {
            width.write(bytes, FIELDS * number, &[start, word.roots.offset, word.len(), word.turn]);
            start += word.len();
        }
        width.write(bytes, FIELDS * count, &[count]);
    }

    pub fn read(table: &[u8], width: Width) -> Option<Self> {
        let end = table.len().checked_sub(width.bytes())?;
        let size = width.number(&table[end..], 0).checked_mul(FIELDS * width.bytes())?;
        Some(Self { entries: end.checked_sub(size)?..end, width })
    }

    /// Replaces `positions` in the indexed text by the corresponding positions in the given text.
    pub fn turn_back(&self, table: &[u8], positions: &mut [usize]) {
        let entries = &table[self.entries.clone()];
        let count = entries.len() / (FIELDS * self.width.bytes());
        let field = |number, field| self.width.number(entries, FIELDS * number + field);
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
}
