//! The transforms, the inverses and the arrays of a text with more than 256 distinct symbols.
//!
//! The functions here work on the `u32` ranks of the symbols (`ranking.rs`). They treat every transform as an
//! extended BWT: of the one word, or of its factors.

use super::inverse::{OfColumn, of_letters};
use super::letter::{Letter, sigma};
use super::sort::{PositionSet, gather, starts};
use super::{Form, Transform};
use crate::memory::{Array, collected, zeroed};
use crate::{Error, Order};

/// The extended BWT of the words of `text` that begin at `words`, and the row of the rotation at position 0. The symbols
/// have these `ranks`.
pub fn of_words<T: Clone>(
    order: Order,
    text: &[T],
    ranks: Array<u32>,
    words: &PositionSet,
) -> Result<Transform<Vec<T>>, Error> {
    let mut positions = starts::of_words(order, &ranks, words.ranges())?;
    drop(ranks);
    let row = positions.iter().position(|&position| position == 0).unwrap_or(0);
    // A row's last symbol cyclically precedes the row's position in its word.
    for position in positions.iter_mut() {
        *position = words.after_predecessor(*position as usize) as u32 - 1;
    }
    Ok(Transform { column: collected(gather(text, &positions))?, row })
}

/// The word whose transform is `column`. The `bwt` has the ranks of its symbols.
pub(super) fn invert<T: Clone>(bwt: OfColumn<u32>, column: &[T]) -> Result<Vec<T>, Error> {
    let (word, ranks) = (of_letters(bwt)?, bwt.column);
    let mut row_of_rank: Vec<u32> = zeroed(sigma(ranks))?;
    for (rank, row) in ranks.iter().zip(0..) {
        row_of_rank[rank.index()] = row;
    }
    let symbols = collected(gather(column, &row_of_rank))?;
    collected(gather(&symbols, &word))
}

/// The conjugate array of a text of `ranks`.
pub fn rotations(order: Order, form: Form, ranks: &[u32]) -> Result<Array<u32>, Error> {
    starts::of_words(order, ranks, PositionSet::of_words(order, form, ranks)?.ranges())
}

/// The suffix array of a text of `ranks`.
pub fn suffixes(order: Order, ranks: Array<u32>) -> Result<Array<u32>, Error> {
    // The ranks are raised by 1, so that 0 is free for the terminator.
    let length = ranks.len();
    let terminated = Array::of(length + 1, ranks.iter().map(|rank| rank + 1).chain([0]))?;
    drop(ranks);
    let mut starts = starts::of_words(order, &terminated, std::iter::once(0..length + 1))?;
    // The terminator's own suffix is the least in either order.
    starts.copy_within(1.., 0);
    starts.truncate(length);
    Ok(starts)
}
