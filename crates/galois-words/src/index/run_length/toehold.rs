//! The *toehold* of a pattern: the text position of its bottom row, from which all other positions follow.
//!
//! Backward search moves the two ends of a range. Each end is a *place*: the gap between two rows. A step with
//! some byte treats a place in one of two ways:
//!
//! - If the place lies inside a run of that byte, its two rows stay together, and their positions drop by one.
//! - Any other place is mapped to a boundary between two images, where a sample gives the positions.
//!
//! The search therefore remembers two things for a place: the last boundary between images that the place was
//! mapped to, and the number of LF steps since then. The toehold follows from that boundary's sample.
//!
//! The toehold is found in a second pass over the pattern, so counting pays nothing for it. That pass follows
//! only the end that finishes at the bottom, and ignores the corrections. It thus finds the bottom row of the
//! *cyclic* occurrences, among which the true occurrences lie.

use fearless_simd::dispatch;

use super::RunLength;
use super::neighbours::Side;
use super::sparse::interleave;
use crate::Error;
use crate::index::contradiction;
use crate::index::occurrences::{Anchor, Occurrences, Pattern};
use crate::rank::last_to_first;

/// One end of a pattern's range, on its way through the pattern.
struct Cursor<'a> {
    found: &'a mut Occurrences,
    pattern_length: usize,
    /// The prefix of the pattern that has yet to be matched.
    rest: &'a [u8],
    /// The row below the place.
    row: usize,
    /// The image below the last boundary that the place was mapped to.
    image: usize,
    /// The steps since that boundary.
    steps: usize,
}

impl RunLength<'_> {
    /// Gives a toehold to each of the `patterns` that occurs. `all` has the occurrences of each pattern.
    pub fn add_toeholds(&self, patterns: &[Pattern], all: &mut [Occurrences]) -> Result<(), Error> {
        let cursors = patterns.iter().zip(all).filter_map(|(pattern, found)| {
            let (&last, rest) = pattern.split_last().filter(|_| found.count() > 0)?;
            let runs = &self.layout.bytes[usize::from(last)];
            // Follow the end that finishes at the bottom. In the alternating order each step swaps the ends, so
            // before an odd number of steps that is the top end.
            let (row, image) = match Side::Above.after(self.order, rest.len()) {
                Side::Above => (runs.bucket.end, runs.images.end),
                Side::Below => (runs.bucket.start, runs.images.start),
            };
            Some(Cursor { found, pattern_length: pattern.len(), rest, row, image, steps: 0 })
        });
        let (table, mut is_sound) = (&*self.ranks, true);
        let next_runs =
            |cursor: &Cursor| &self.layout.bytes[usize::from(*cursor.rest.last().unwrap_or(&0))];
        dispatch!(self.level, _ => interleave(
            table,
            cursors,
            #[inline(always)]
            |cursor| (&next_runs(cursor).map, cursor.row),
            #[inline(always)]
            |cursor, search| {
                let runs = next_runs(cursor);
                if cursor.rest.split_off_last().is_none() {
                    is_sound &= self.finish(cursor);
                    return false;
                }
                let (rank, rest_of_run) = runs.rank(table, search);
                let rank = rank.min(runs.bucket.len());
                cursor.row = last_to_first(self.order, &runs.bucket, rank..rank).start;
                if rest_of_run > 0 {
                    cursor.steps += 1;
                } else {
                    let run = runs.map.entries.index(search.next);
                    cursor.image = last_to_first(self.order, &runs.images, run..run).start;
                    cursor.steps = 0;
                }
                true
            },
        ));
        if is_sound { Ok(()) } else { Err(contradiction()) }
    }

    /// Stores the toehold of a `cursor` that has taken all its steps. Returns `false` if the index is damaged.
    #[inline(never)]
    fn finish(&self, cursor: &mut Cursor) -> bool {
        let found = &mut *cursor.found;
        // Fewer cyclic occurrences run over the end of the text than the pattern has bytes. A damaged index
        // must not make a walk skip more rows than that.
        let (hull, most_rows) = (found.hull(), found.count() + cursor.pattern_length);
        if cursor.row < hull.end || cursor.row - hull.start > most_rows {
            return false;
        }
        let neighbours = &self.layout.neighbours;
        let above =
            self.sample(cursor.image.checked_sub(1).unwrap_or(self.layout.samples.count - 1));
        let position = match Side::Above.after(self.order, cursor.steps) {
            Side::Above => above,
            Side::Below => neighbours.get(&self.neighbours, above, Side::Below),
        };
        let position = neighbours.back(position, cursor.steps % self.roots.length);
        found.toehold = Anchor { row: (cursor.row - 1) / self.roots.repeats, position };
        true
    }
}
