//! Numbers in the place of any ordered symbols.

use super::Error;
use crate::memory::{Array, reserved};

/// The positions of a text, sorted by their symbols.
pub(super) struct BySymbol<T>(Vec<(T, u32)>);

impl<T: Ord + Clone> BySymbol<T> {
    pub fn new(symbols: &[T]) -> Result<Self, Error> {
        // Copies, since a sort of the positions alone would miss the cache at each comparison.
        let mut sorted = reserved(symbols.len())?;
        sorted.extend(symbols.iter().cloned().zip(0..));
        sorted.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
        Ok(Self(sorted))
    }

    /// The positions of each distinct symbol, from the least symbol to the greatest.
    pub fn groups(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = u32>> {
        let groups = self.0.chunk_by(|(left, _), (right, _)| left == right);
        groups.map(|equal| equal.iter().map(|&(_, position)| position))
    }
}

/// For each symbol, how many distinct ones are smaller.
pub(super) fn ranks<T: Ord + Clone>(symbols: &[T]) -> Result<Array<u32>, Error> {
    let (sorted, mut ranks) = (BySymbol::new(symbols)?, Array::zeroed(symbols.len())?);
    let slots = &mut *ranks;
    for (equal, rank) in sorted.groups().zip(0..) {
        equal.for_each(|position| slots[position as usize] = rank);
    }
    Ok(ranks)
}

/// How many distinct `ranks` there are.
pub(super) fn sigma(ranks: &[u32]) -> usize {
    ranks.iter().max().map_or(0, |&greatest| greatest as usize + 1)
}
