//! Records as circles.
//!
//! Their least rotations, from the greatest to the least, are a text whose factors are their roots (joined.rs).
//! Its bijective transform is their extended one, and backward search *without* corrections goes round
//! each factor. What is left is to turn a position in that text back to where its record was written.

use std::ops::Range;

use super::Error;
use super::joined::Joined;
use crate::memory::reserved;
use crate::rank::table::{Table, number};

/// A start among the least rotations, the record's own start, its length, and its least rotation's offset.
const ENTRY: usize = 16;

/// Where each circle was written.
pub(super) struct Circles<'a> {
    /// As it is stored, in the place of the runs: those, an entry for each circle, and their number.
    pub table: Table<'a>,
    entries: Range<usize>,
}

impl<'a> Circles<'a> {
    pub fn new(runs: &[u8], joined: &Joined) -> Result<Self, Error> {
        let entries = runs.len()..runs.len() + ENTRY * joined.circles.len();
        let (mut table, mut start) = (reserved(entries.end + 4)?, 0);
        table.extend_from_slice(runs);
        for circle in &joined.circles {
            let fields = [start, circle.start, circle.length, circle.turn];
            table.extend_from_slice(fields.map(u32::to_le_bytes).as_flattened());
            start += circle.length;
        }
        table.extend((joined.circles.len() as u32).to_le_bytes());
        Ok(Self { table: Table::Grown(table), entries })
    }

    /// The runs of a stored table, and its circles.
    pub fn read(table: &'a [u8]) -> Option<(&'a [u8], Self)> {
        let (rest, &count) = table.split_last_chunk()?;
        let length = (u32::from_le_bytes(count) as usize).checked_mul(ENTRY)?;
        let entries = rest.len().checked_sub(length)?..rest.len();
        Some((&table[..entries.start], Self { table: Table::Borrowed(table), entries }))
    }

    /// From positions among the least rotations to those in the text as it was written.
    pub fn turn_back(&self, positions: &mut [usize]) {
        let entries = self.table[self.entries.clone()].as_chunks::<ENTRY>().0;
        for position in positions {
            let before = entries.partition_point(|entry| number(entry, 0) as usize <= *position);
            if let Some(entry) = entries[..before].last() {
                let [start, own_start, length, turn] =
                    [0, 1, 2, 3].map(|field| number(entry, field) as usize);
                *position = own_start + (position.saturating_sub(start) + turn) % length.max(1);
            }
        }
    }
}
