//! Locating in a run-length index: from the text position of one row to the positions of all rows above it.
//!
//! Rows are numbered from the top. Given the position of a row, `neighbours.rs` finds the position of the row
//! above it. A *walk* repeats that step. It begins at an *anchor*, which is a row whose position is known:
//!
//! ```text
//! row 5   ^   the pattern's top row
//! row 6   |
//! row 7   |   the pattern's bottom row; its position, the toehold, comes from the search
//! ```
//!
//! Most patterns need one walk, from their toehold. But each step waits for a cache miss, so a long range of rows
//! is split among several walks, which take turns. These walks begin at the index's *samples*. The LF mapping takes
//! each run of the BWT to consecutive rows, and the last of those rows is sampled.
//!
//! If the text is a power such as `ww`, each rotation of `w` fills several rows. Walks count only the rows of `w`,
//! the primitive root. At the end, `in_whole_text` turns their positions into those of the whole text.

use std::ops::Range;

use fearless_simd::dispatch;

use super::RunLength;
use super::neighbours::Side;
use super::sparse::interleave;
use crate::Error;
use crate::index::factor_runs::row_of_copy;
use crate::index::occurrences::{Anchor, Occurrences, Positions};
use crate::memory::{reserved, zeroed};
use crate::rank::{last_to_first, table::partition_point};
use crate::threads::lock;

/// The number of rows from which it pays to search for a sample, instead of walking on.
const LONG_WALK: usize = if cfg!(test) { 3 } else { 1024 };

/// A walk upwards from an anchor, which writes down the positions of the rows that it is responsible for.
struct Walk<'a> {
    /// The position of the row that the walk has reached.
    position: usize,
    /// The rows that the walk has yet to visit, including the row that it has reached.
    rows_left: usize,
    /// A slot for the position of each of the walk's own rows, from the top down. The anchor may lie below these
    /// rows. The rows in between are then visited, but have no slot.
    slots: &'a mut [usize],
}

impl RunLength<'_> {
    /// The positions of the rows in each of `all`, in any order.
    pub fn locate(&self, all: &[Occurrences]) -> Positions {
        let lists = all.iter().map(|occurrences| zeroed(self.root_rows(occurrences).len()));
        let mut lists = lists.collect::<Positions>()?;
        let wanted = all.iter().zip(&mut lists);
        self.take_turns(wanted.flat_map(|(occurrences, slots)| self.walks(occurrences, slots)));
        all.iter().zip(lists).map(|(found, list)| self.in_whole_text(found, list)).collect()
    }

    /// The rows of the root, from the first to the last, that the `occurrences` touch.
    fn root_rows(&self, occurrences: &Occurrences) -> Range<usize> {
        let (rows, copies) = (occurrences.hull(), self.roots.repeats.max(1));
        rows.start / copies..rows.end.div_ceil(copies)
    }

    /// Divides the [`Self::root_rows`] among walks, from the top down. `slots` has a slot for each of those rows.
    fn walks<'a>(
        &self,
        occurrences: &Occurrences,
        mut slots: &'a mut [usize],
    ) -> impl Iterator<Item = Walk<'a>> {
        // The rows `top..=bottom` have no walk yet.
        let Range { start: mut top, end } = self.root_rows(occurrences);
        std::iter::from_fn(move || {
            let bottom = end.checked_sub(1).filter(|&bottom| top <= bottom)?;
            let mut anchor = occurrences.nearest_anchor(bottom);
            // If the walk from there would be long, a sample may allow a shorter one.
            if anchor.row > top + LONG_WALK {
                anchor = anchor.min(self.sample_at_or_below(bottom.min(top + LONG_WALK)));
            }
            let own_rows = slots.split_off_mut(..anchor.row.clamp(top, bottom) + 1 - top)?;
            let rows_left = own_rows.len() + anchor.row.saturating_sub(bottom);
            top += own_rows.len();
            Some(Walk { position: anchor.position, rows_left, slots: own_rows })
        })
    }

    /// The nearest sampled row at or below a `row` of the root.
    ///
    /// The LF mapping reaches `row` from exactly one row, which lies in some run. The mapping takes that whole run
    /// to consecutive rows around `row`, and the last of them is the sample that this function returns.
    fn sample_at_or_below(&self, row: usize) -> Anchor {
        // The run consists of the byte that `row` begins with.
        let row = row * self.roots.repeats;
        let byte = self.layout.bytes[..255].partition_point(|runs| runs.bucket.end <= row);
        let (runs, bucket) = (&self.layout.bytes[byte], &self.layout.bytes[byte].bucket);
        // The mapping takes the k-th occurrence of a byte to the k-th row of its bucket, which the alternating order
        // counts from the bottom. Doing that twice gives k again, so `last_to_first` also undoes the mapping.
        let offset = row - bucket.start;
        let rank = last_to_first(self.order, &(0..bucket.len()), offset..offset + 1).start;
        let rank_at = |run| runs.rank_at_run(&self.ranks, run);
        let run = partition_point(1..runs.images.len(), |run| rank_at(run) <= rank) - 1;

        let mapped_rows = last_to_first(self.order, bucket, rank_at(run)..rank_at(run + 1));
        let position = self.sample(last_to_first(self.order, &runs.images, run..run + 1).start);
        Anchor { row: mapped_rows.end.saturating_sub(1) / self.roots.repeats, position }
    }

    /// Runs all `walks` to their ends. A batch of them step together, so that their cache misses overlap.
    fn take_turns<'a>(&self, walks: impl Iterator<Item = Walk<'a>>) {
        let (neighbours, table) = (self.layout.neighbours, &*self.neighbours);
        dispatch!(self.level, _ => interleave(
            table,
            walks,
            // Each step searches for the distance from the walk's position to that of the row above.
            #[inline(always)]
            |walk| (&neighbours.map, neighbours.key(walk.position, Side::Above) + 1),
            #[inline(always)]
            |walk, search| {
                walk.rows_left -= 1;
                if let Some(slot) = walk.slots.get_mut(walk.rows_left) {
                    *slot = walk.position;
                }
                walk.position = neighbours.by_entry(table, walk.position, search.next);
                walk.rows_left > 0
            },
        ));
    }

    /// The text positions of the rows that were `found`, given the positions `in_root` of their [`Self::root_rows`].
    /// Leaves an anchor at the top row, for the next part of the same pattern.
    ///
    /// Not every copy of a root row is an occurrence, because the backward search leaves out the rows in which the
    /// pattern would wrap round the end of the text.
    fn in_whole_text(&self, found: &Occurrences, in_root: Vec<usize>) -> Result<Vec<usize>, Error> {
        let (roots, top) = (self.roots, self.root_rows(found).start);
        if let (Some(anchors), Some(&position)) = (&found.anchors, in_root.first()) {
            lock(anchors).insert(Anchor { row: top, position });
        }
        if roots.repeats == 1 && in_root.len() == found.count() {
            return Ok(in_root);
        }
        let mut positions = reserved(found.count())?;
        positions.extend(found.ranges.iter().cloned().flatten().map(|row| {
            let offset = in_root[row / roots.repeats - top];
            let copy = row_of_copy(self.order, roots, roots.length - offset, row % roots.repeats);
            copy * roots.length + offset
        }));
        Ok(positions)
    }
}
