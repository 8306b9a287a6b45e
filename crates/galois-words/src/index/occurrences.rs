//! The result of a search: a set of rows, which can be counted, split into parts and located.
//!
//! In a run-length index, the result also has *anchors*: rows whose text positions are known, so that a walk can
//! begin there (`run_length/walk.rs`). The first anchor is the pattern's toehold, at its bottom row. A frequent
//! pattern is located a part at a time, from the bottom up, and each finished part leaves an anchor at its top row
//! for the next part. Without those anchors, a part inside one long run would have to walk through all parts below it.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use crate::Error;
use crate::threads::lock;

/// A pattern as the index compares it: the caller's bytes, or a normalized copy of them.
pub(super) type Pattern<'a> = Cow<'a, [u8]>;

/// The result of locating several [`Occurrences`]: a list of text positions for each, in any order.
pub(super) type Positions = Result<Vec<Vec<usize>>, Error>;

/// A row, and the position at which its rotation starts. If the text is a power such as `ww`, both are those of
/// its root `w`. Anchors are ordered by their rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Anchor {
    pub row: usize,
    pub position: usize,
}

/// The occurrences of one pattern, counted but not yet located.
#[derive(Clone, Debug, Default)]
pub(super) struct Occurrences {
    /// The ranges of rows, ascending.
    pub ranges: Vec<Range<usize>>,
    pub toehold: Anchor,
    /// The top row of each finished part. All parts share this set, which is made when the first part is split off.
    pub anchors: Option<Arc<Mutex<BTreeSet<Anchor>>>>,
    /// Occurrences that had to be located to be counted. They stand in place of rows.
    pub located: Vec<usize>,
}

impl Occurrences {
    /// The number of occurrences.
    pub fn count(&self) -> usize {
        self.ranges.iter().map(Range::len).sum::<usize>() + self.located.len()
    }

    /// Removes `count` occurrences, or all if fewer are left, and returns them. Which ones are taken is
    /// not specified.
    pub fn take(&mut self, mut count: usize) -> Self {
        let located = self.located.split_off(self.located.len().saturating_sub(count));
        let mut taken = Vec::new();
        while count > 0
            && let Some(last) = self.ranges.pop()
        {
            let split = last.end - count.min(last.len());
            if last.start < split {
                self.ranges.push(last.start..split);
            }
            taken.push(split..last.end);
            count -= last.end - split;
        }
        taken.reverse();
        let anchors = Some(self.anchors.get_or_insert_default().clone());
        Self { ranges: taken, toehold: self.toehold, anchors, located }
    }

    /// The rows from the first occurrence to the last.
    pub fn hull(&self) -> Range<usize> {
        self.ranges.first().map_or(0, |first| first.start)
            ..self.ranges.last().map_or(0, |last| last.end)
    }

    /// The nearest anchor at or below `row`.
    pub fn nearest_anchor(&self, row: usize) -> Anchor {
        let (anchors, least) = (self.anchors.as_deref().map(lock), Anchor { row, position: 0 });
        anchors.and_then(|anchors| anchors.range(least..).next().copied()).unwrap_or(self.toehold)
    }
}

/// The nonempty ranges of rows between the first and the second of the `boundaries`, the third and the fourth,
/// and so on.
pub(super) fn ranges(boundaries: &[usize]) -> impl Iterator<Item = Range<usize>> {
    boundaries.as_chunks().0.iter().map(|&[start, end]| start..end).filter(|rows| !rows.is_empty())
}
