//! The result of a search: a set of rows, which can be counted, split into parts and located.

use std::ops::Range;

use super::run_length::Anchors;

/// The occurrences of one pattern, counted but not yet located.
#[derive(Clone, Debug, Default)]
pub(super) struct Occurrences {
    /// The ranges of rows, ascending.
    pub ranges: Vec<Range<usize>>,
    pub anchors: Anchors,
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
        Self { ranges: taken, anchors: self.anchors.share(), located }
    }

    /// The rows from the first occurrence to the last.
    pub fn hull(&self) -> Range<usize> {
        self.ranges.first().map_or(0, |first| first.start)
            ..self.ranges.last().map_or(0, |last| last.end)
    }
}

/// The ranges of rows between the first and the second of the `boundaries`, the third and the fourth, and so on.
pub(super) fn ranges(boundaries: &[usize]) -> impl Iterator<Item = Range<usize>> {
    boundaries.as_chunks::<2>().0.iter().map(|&[start, end]| start..end)
}

pub(super) fn row_count(boundaries: &[usize]) -> usize {
    ranges(boundaries).map(|range| range.len()).sum()
}
