//! From the text position of a row to the position of the row above it: the function φ of the r-index.
//!
//! Two neighbouring rows that end in the same byte are neighbours after an LF step too, and both their
//! positions have dropped by one. So the *distance* from a position to its neighbour's position is the same
//! as for the position before it, unless a run of the BWT ends between the two rows. Only the distances at
//! those boundaries are stored, in a sparse map, and a position has the distance of the nearest key at or
//! before it.
//!
//! In the alternating order an LF step also swaps the two rows. The neighbour above position `i` thus comes
//! from the neighbour below `i - 1`, which comes from the neighbour above `i - 2`. These chains form two
//! *tracks*, which lie one after the other in the map:
//!
//! ```text
//! position   0      1      2      3     …
//! track 0    above  below  above  below
//! track 1    below  above  below  above
//! ```
//!
//! Positions count round the text's primitive root, and the first row is the neighbour below the last row.

use std::mem::replace;

use super::pairs::Address;
use super::sparse::{SparseMap, VALUE, Values};
use crate::Order;
use crate::bwt::SampledRuns;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Above,
    Below,
}

/// The layout of the table of distances.
#[derive(Clone, Copy)]
pub struct Neighbours {
    pub map: SparseMap,
    pub order: Order,
    root_length: usize,
}

/// The sides on which neighbours are stored, one for each track. The lexicographic order never changes sides.
fn sides(order: Order) -> &'static [Side] {
    if order == Order::Alternating { &[Side::Above, Side::Below] } else { &[Side::Above] }
}

impl Side {
    /// The side on which a neighbour lies after so many LF `steps` within runs.
    #[inline(always)]
    pub fn after(self, order: Order, steps: usize) -> Self {
        match (self, order == Order::Alternating && steps % 2 == 1) {
            (Self::Above, false) | (Self::Below, true) => Self::Above,
            (Self::Above, true) | (Self::Below, false) => Self::Below,
        }
    }
}

impl Neighbours {
    /// Each of the `runs` adds an entry for each side, in whichever track its position asks for. Each track also
    /// has an entry for position 0.
    pub fn new(order: Order, root_length: usize, runs: usize) -> Self {
        // The empty text gets the table of one letter, so that no arithmetic needs a special case.
        let (tracks, root_length) = (sides(order).len(), root_length.max(1));
        let distances = Values::Whole(root_length - 1);
        let map = SparseMap::new(0, tracks * (runs + 1), tracks * root_length, distances);
        Self { map, order, root_length }
    }

    /// The key of the distance from `position` to its neighbour on one `side`.
    #[inline(always)]
    pub fn key(&self, position: usize, side: Side) -> usize {
        let track = (position + side as usize) & usize::from(self.order == Order::Alternating);
        track * self.root_length + position
    }

    /// The position of a neighbour, once the search is done. `later` is the first entry whose key is greater
    /// than the [`Self::key`] of `position`, so the entry before it holds the distance.
    #[inline(always)]
    pub fn by_entry(&self, table: &[u8], position: usize, later: Address) -> usize {
        let sum = position
            + self.map.entries.at(table, later.wrapping_sub(self.map.entries.stride), VALUE);
        // The last `min` matters only in a damaged file.
        sum.min(sum.wrapping_sub(self.root_length)).min(self.root_length - 1)
    }

    /// The position of the neighbour on one `side`.
    pub fn get(&self, table: &[u8], position: usize, side: Side) -> usize {
        self.by_entry(table, position, self.map.search(table, self.key(position, side) + 1))
    }

    /// The position that lies `steps` bytes before `position`. `steps` may be up to the length of the root.
    #[inline(always)]
    pub fn back(&self, position: usize, steps: usize) -> usize {
        if steps <= position { position - steps } else { position + self.root_length - steps }
    }

    /// Writes the table into zeros, from the `runs` of the BWT and the position of its last row.
    pub fn write(&self, table: &mut [u8], runs: &SampledRuns, last_position: usize) {
        let (map, sides) = (self.map, sides(self.order));
        // The positions above and below the boundary at the top of each run. The last row is above the first.
        let boundaries = || {
            let mut above = last_position;
            runs.iter().map(move |run| (replace(&mut above, run.ends.bottom), run.ends.top))
        };
        let entry = |(above, below), side| match side {
            Side::Above => [self.key(below, side), self.back(above, below)],
            Side::Below => [self.key(above, side), self.back(below, above)],
        };
        let entries = |boundary| sides.iter().map(move |&side| entry(boundary, side));
        let track_starts = || sides.iter().map(|&side| [self.key(0, side), 0]);
        map.write(table, || track_starts().chain(boundaries().flat_map(entries)));

        // The first entry of a track serves the positions before the track's first boundary, and gets its
        // distance from the end of the root. That distance may itself come from the first entry of the other
        // track, hence the second round.
        let last = self.root_length - 1;
        for &side in sides.iter().chain(sides) {
            let distance = self.back(self.get(table, last, side.after(self.order, 1)), last);
            let first = map.entries.index(map.search(table, self.key(0, side)));
            map.entries.set(table, first, VALUE, distance);
        }
    }
}
