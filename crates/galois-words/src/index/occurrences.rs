//! The result of a search: a set of rows, which can be counted, split into parts and located.

use std::ops::Range;

use super::run_length::Anchors;

/// The occurrences of one pattern, counted but not yet located.
#[derive(Clone, Debug, Default)]
pub(super) struct Occurrences {
    /// The start and the end of each range of rows, in turn.
    boundaries: Vec<usize>,
    pub anchors: Anchors,
    /// Occurrences that had to be located to be counted. They stand in place of rows.
    pub located: Vec<usize>,
}

impl Occurrences {
    pub fn in_rows(boundaries: &[usize]) -> Self {
        Self { boundaries: boundaries.into(), ..Self::default() }
    }

    pub fn at(located: Vec<usize>) -> Self {
        Self { located, ..Self::default() }
    }

    /// The number of occurrences.
    pub fn count(&self) -> usize {
        row_count(&self.boundaries) + self.located.len()
    }

    /// Removes `count` occurrences, or all if fewer are left, and returns them. Which ones are taken is
    /// not specified.
    pub fn take(&mut self, mut count: usize) -> Self {
        let located = self.located.split_off(self.located.len().saturating_sub(count));
        let mut taken = Vec::new();
        while count > 0
            && let [.., start, end] = self.boundaries[..]
        {
            // A damaged index may give a range that ends before it starts.
            let split = end - count.min(end.saturating_sub(start));
            self.boundaries.truncate(self.boundaries.len() - 2);
            if start < split {
                self.boundaries.extend([start, split]);
            }
            taken.extend([end, split]);
            count -= end - split;
        }
        taken.reverse();
        Self { boundaries: taken, anchors: self.anchors.share(), located }
    }

    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        ranges(&self.boundaries)
    }

    /// The rows from the first occurrence to the last.
    pub fn hull(&self) -> Range<usize> {
        self.boundaries.first().map_or(0, |&row| row)..self.boundaries.last().map_or(0, |&row| row)
    }
}

fn ranges(boundaries: &[usize]) -> impl Iterator<Item = Range<usize>> {
    boundaries.as_chunks::<2>().0.iter().map(|&[start, end]| start..end)
}

pub(super) fn row_count(boundaries: &[usize]) -> usize {
    ranges(boundaries).map(|range| range.len()).sum()
}
