//! Locating: a *walk* begins at an *anchor*, a row whose position is known, and goes up one neighbour at a time.
//!
//! Most patterns need one walk, from their toehold. Each step of a walk waits for the step before, so a long
//! range is cut into several walks, which begin at samples and take turns.
//!
//! Anchors and walks count the rows of the text's primitive root. Only the last step, `select`, turns to the
//! rows of the whole text.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use fearless_simd::dispatch;

use super::neighbours::Side;
use super::sparse::interleave;
use super::{RunLength, images};
use crate::index::factor_runs::row_of_copy;
use crate::index::{Error, Found};
use crate::memory::{reserved, zeroed};
use crate::rank::last_to_first;

/// The number of rows from which it pays to search for a sample, instead of walking on.
const LONG_WALK: usize = if cfg!(test) { 3 } else { 1024 };

#[derive(Clone, Copy, Debug, Default)]
pub struct Anchor {
    pub row: usize,
    pub position: usize,
}

/// The anchors that a [`Found`] knows. An ordinary index ignores them.
#[derive(Clone, Debug, Default)]
pub struct Anchors {
    toehold: Anchor,
    /// The position of the top row of each part that has been located, shared by all parts of one pattern.
    /// A run can be as long as the text and has only one sample, so without these anchors each part would walk
    /// through all parts below it.
    reached: Option<Arc<Mutex<BTreeMap<usize, usize>>>>,
}

impl Anchors {
    pub(super) fn new(toehold: Anchor) -> Self {
        Self { toehold, reached: None }
    }

    /// The anchors for a part that is split off.
    pub fn share(&mut self) -> Self {
        self.reached.get_or_insert_default();
        self.clone()
    }

    /// The nearest anchor at or below `row`.
    fn nearest(&self, row: usize) -> Anchor {
        let nearest_reached = || {
            let reached = self.reached.as_ref()?.lock().ok()?;
            reached.range(row..).next().map(|(&row, &position)| Anchor { row, position })
        };
        nearest_reached().unwrap_or(self.toehold)
    }

    fn add(&self, Anchor { row, position }: Anchor) {
        if let Some(Ok(mut reached)) = self.reached.as_deref().map(Mutex::lock) {
            reached.insert(row, position);
        }
    }
}

struct Walk<'a> {
    /// The position of the row that the walk has reached.
    position: usize,
    /// The rows that the walk has yet to visit, including the row that it has reached.
    rows_left: usize,
    /// A slot for the position of each wanted row. If the anchor lies below the wanted rows, the rows in between
    /// are visited, but have no slot.
    slots: &'a mut [usize],
}

impl RunLength<'_> {
    /// The positions of the occurrences in each of `found`, in any order.
    pub(in crate::index) fn locate(
        &self,
        buckets: &[Range<usize>; 256],
        found: &[&Found],
    ) -> Vec<Result<Vec<usize>, Error>> {
        let mut lists =
            Vec::from_iter(found.iter().map(|found| zeroed(self.root_rows(found).len())));
        let wanted = found.iter().zip(&mut lists);
        let wanted = wanted.filter_map(|(found, list)| Some((found, list.as_mut().ok()?)));
        self.run(wanted.flat_map(|(found, slots)| self.walks(buckets, found, slots)));
        found.iter().zip(lists).map(|(found, list)| self.select(found, list?)).collect()
    }

    /// The rows of the root from the first to the last that `found` touches.
    fn root_rows(&self, found: &Found) -> Range<usize> {
        let (rows, copies) = (found.hull(), self.roots.repeats.max(1));
        rows.start / copies..rows.end.div_ceil(copies)
    }

    /// The walks that fill `slots`, which has one slot for each of the [`Self::root_rows`].
    fn walks<'a>(
        &self,
        buckets: &[Range<usize>; 256],
        found: &Found,
        mut slots: &'a mut [usize],
    ) -> impl Iterator<Item = Walk<'a>> {
        let Range { start: mut top, end } = self.root_rows(found);
        std::iter::from_fn(move || {
            let bottom = end.checked_sub(1).filter(|&bottom| top <= bottom)?;
            let mut anchor = found.anchors.nearest(bottom);
            if anchor.row > top + LONG_WALK {
                let sample = self.sample_below(buckets, bottom.min(top + LONG_WALK));
                anchor = std::cmp::min_by_key(anchor, sample, |anchor| anchor.row);
            }
            let rows = top..anchor.row.clamp(top, bottom) + 1;
            top = rows.end;
            Some(Walk {
                position: anchor.position,
                rows_left: rows.len() + anchor.row.saturating_sub(bottom),
                slots: slots.split_off_mut(..rows.len())?,
            })
        })
    }

    /// The nearest sample at or below a `row` of the root: the bottom row of the image that holds `row`.
    fn sample_below(&self, buckets: &[Range<usize>; 256], row: usize) -> Anchor {
        let row = row * self.roots.repeats;
        let byte = buckets[..255].partition_point(|bucket| bucket.end <= row);
        let (bucket, runs) = (&buckets[byte], &self.layout.bytes[byte]);
        // LF turns a rank into an offset in the bucket by keeping or mirroring it, and so also turns it back.
        let offset = row - bucket.start;
        let rank = last_to_first(self.order, &(0..bucket.len()), offset..offset + 1).start;
        let run = runs.run_of_rank(&self.ranks, rank);
        let [start, end] = [run, run + 1].map(|run| runs.rank_at_run(&self.ranks, run));
        Anchor {
            row: last_to_first(self.order, bucket, start..end).end.saturating_sub(1)
                / self.roots.repeats,
            position: self.sample(images(self.order, runs, run..run + 1).start),
        }
    }

    fn run<'a>(&self, walks: impl Iterator<Item = Walk<'a>>) {
        let (neighbours, table) = (self.layout.neighbours, &*self.neighbours);
        dispatch!(self.level, _ => interleave(
            table,
            walks,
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

    /// The text positions of the rows in `found`, given the positions `in_root` of its [`Self::root_rows`].
    fn select(&self, found: &Found, in_root: Vec<usize>) -> Result<Vec<usize>, Error> {
        let (roots, top) = (self.roots, self.root_rows(found).start);
        if let Some(&position) = in_root.first() {
            found.anchors.add(Anchor { row: top, position });
        }
        if roots.repeats == 1 && in_root.len() == found.count() {
            return Ok(in_root);
        }
        let mut positions = reserved(found.count())?;
        positions.extend(found.ranges().flatten().map(|row| {
            let offset = in_root[row / roots.repeats - top];
            let copy = row_of_copy(self.order, roots, roots.length - offset, row % roots.repeats);
            copy * roots.length + offset
        }));
        Ok(positions)
    }
}
