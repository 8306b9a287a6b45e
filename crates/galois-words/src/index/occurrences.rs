//! The result of a search: a set of rows, which can be counted, split into parts and located.

use std::ops::Range;

use super::run_length::Anchors;

/// The occurrences of a pattern, counted but not yet located. [`Index::find_many`](super::Index::find_many)
/// returns them, and [`Index::locate_found`](super::Index::locate_found) gives their offsets.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// The start and the end of each range of rows, in turn.
    boundaries: Vec<usize>,
    pub(super) anchors: Anchors,
    /// Occurrences that had to be located to be counted. They stand in place of rows.
    pub(super) located: Vec<usize>,
}

impl Found {
    pub(super) fn new(boundaries: &[usize]) -> Self {
        Self { boundaries: boundaries.into(), ..Self::default() }
    }

    pub(super) fn of_positions(located: Vec<usize>) -> Self {
        Self { located, ..Self::default() }
    }

    /// The number of occurrences.
    pub fn count(&self) -> usize {
        row_count(&self.boundaries) + self.located.len()
    }

    /// Removes `count` occurrences, or all if fewer are left, and returns them. Which ones are taken is
    /// not specified. A frequent pattern can thus be located in parts. A run-length index is fastest if the
    /// parts are located in the order in which they were taken.
    ///
    /// ```
    /// use galois_words::Order;
    /// use galois_words::index::{Form, Index, Options};
    ///
    /// let index = Index::new(b"banana", Options::new(Order::Alternating, Form::Plain))?;
    /// let mut found = index.find_many(&["a"]).remove(0)?;
    /// assert_eq!([found.take(2).count(), found.take(2).count(), found.count()], [2, 1, 0]);
    /// # Ok::<(), galois_words::index::Error>(())
    /// ```
    #[must_use]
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

    pub(super) fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        ranges(&self.boundaries)
    }

    /// The rows from the first occurrence to the last.
    pub(super) fn hull(&self) -> Range<usize> {
        self.boundaries.first().map_or(0, |&row| row)..self.boundaries.last().map_or(0, |&row| row)
    }
}

fn ranges(boundaries: &[usize]) -> impl Iterator<Item = Range<usize>> {
    boundaries.as_chunks::<2>().0.iter().map(|&[start, end]| start..end)
}

pub(super) fn row_count(boundaries: &[usize]) -> usize {
    ranges(boundaries).map(|range| range.len()).sum()
}
