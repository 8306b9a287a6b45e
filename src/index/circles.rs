//! Records as circles.
//!
//! Their least rotations, from the greatest to the least, are a text whose factors are their roots.
//! Its bijective transform is their extended one, and backward search *without* corrections goes round
//! each factor. What is left is to turn a position in that text back to where its record was written.

use std::ops::Range;

use super::Width;
use crate::rank::table::partition_point;

/// A start among the least rotations, the record's own start, its length, and its least rotation's offset.
const FIELDS: usize = 4;

/// Where each circle was written. An entry for each, and then their number, end the table of the runs.
pub(super) struct Circles {
    /// In that table.
    pub entries: Range<usize>,
    width: Width,
}

impl Circles {
    /// The bytes that they add to the table.
    pub fn size(count: usize, width: Width) -> usize {
        (FIELDS * count + 1) * width.bytes()
    }

    /// Fills so many `bytes`.
    pub fn write(
        circles: impl ExactSizeIterator<Item = [usize; 3]>,
        width: Width,
        bytes: &mut [u8],
    ) {
        let (count, mut start) = (circles.len(), 0);
        for (number, [own_start, length, turn]) in circles.enumerate() {
            width.write(bytes, FIELDS * number, &[start, own_start, length, turn]);
            start += length;
        }
        width.write(bytes, FIELDS * count, &[count]);
    }

    pub fn read(table: &[u8], width: Width) -> Option<Self> {
        let end = table.len().checked_sub(width.bytes())?;
        let size = width.number(&table[end..], 0).checked_mul(FIELDS * width.bytes())?;
        Some(Self { entries: end.checked_sub(size)?..end, width })
    }

    /// From positions among the least rotations to those in the text as it was written.
    pub fn turn_back(&self, table: &[u8], positions: &mut [usize]) {
        let entries = &table[self.entries.clone()];
        let count = entries.len() / (FIELDS * self.width.bytes());
        let field = |number, field| self.width.number(entries, FIELDS * number + field);
        for position in positions {
            let after = partition_point(0..count, |number| field(number, 0) <= *position);
            if let Some(number) = after.checked_sub(1) {
                // Any of them may be damaged.
                let [start, own_start, length, turn] = [0, 1, 2, 3].map(|at| field(number, at));
                let offset = position.wrapping_sub(start).wrapping_add(turn) % length.max(1);
                *position = own_start.wrapping_add(offset);
            }
        }
    }
}
