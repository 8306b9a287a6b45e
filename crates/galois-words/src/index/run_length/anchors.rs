//! The *anchors* of a pattern: the rows whose text positions are known, so that a walk can begin there
//! (`walk.rs`).
//!
//! The first anchor is the pattern's toehold, at its bottom row. A frequent pattern is located a part at a time,
//! from the bottom up, and each finished part leaves an anchor at its top row for the next part. Without those
//! anchors, a part inside one long run would have to walk through all parts below it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use crate::threads::lock;

/// A row, and the position at which its rotation starts. If the text is a power such as `ww`, both are those of
/// its root `w`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Anchor {
    pub row: usize,
    pub position: usize,
}

/// The anchors of one pattern. A sampled index has no use for them.
#[derive(Clone, Debug, Default)]
pub struct Anchors {
    pub toehold: Anchor,
    /// The position at the top row of each finished part, by that row. All parts share this map, which is made
    /// when the first part is split off.
    of_parts: Option<Arc<Mutex<BTreeMap<usize, usize>>>>,
}

impl Anchors {
    /// The anchors for a part that is split off.
    pub fn share(&mut self) -> Self {
        self.of_parts.get_or_insert_default();
        self.clone()
    }

    /// The nearest anchor at or below `row`.
    pub(super) fn nearest(&self, row: usize) -> Anchor {
        let of_a_part = self.of_parts.as_ref().and_then(|of_parts| {
            lock(of_parts).range(row..).next().map(|(&row, &position)| Anchor { row, position })
        });
        of_a_part.unwrap_or(self.toehold)
    }

    /// Notes the top row of a finished part.
    pub(super) fn add(&self, Anchor { row, position }: Anchor) {
        if let Some(of_parts) = &self.of_parts {
            lock(of_parts).insert(row, position);
        }
    }
}
