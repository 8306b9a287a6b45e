//! Replacing any ordered symbols by their ranks, so that the sorts and inverses for numbers apply.

use super::Error;
use crate::memory::{Array, reserved};

/// The positions of a text, sorted by their symbols.
pub(super) struct BySymbol<T>(Vec<(T, u32)>);

impl<T: Ord + Clone> BySymbol<T> {
    pub fn new(symbols: &[T]) -> Result<Self, Error> {
        // The symbols are copied, since a sort of the positions alone would miss the cache at each comparison.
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

/// The rank of each symbol of a text: the number of distinct symbols that are smaller.
pub(super) enum Ranks {
    /// For up to 256 distinct symbols. Bytes are sorted faster, and in less memory.
    Bytes(Array<u8>),
    Wide(Array<u32>),
}

impl Ranks {
    pub fn of<T: Ord + Clone>(symbols: &[T]) -> Result<Self, Error> {
        if let Some(letters) = few_letters(symbols) {
            let rank = |symbol| letters.partition_point(|letter| letter < symbol) as u8;
            return Ok(Self::Bytes(Array::of(symbols.len(), symbols.iter().map(rank))?));
        }
        let (sorted, mut ranks) = (BySymbol::new(symbols)?, Array::zeroed(symbols.len())?);
        let slots = &mut *ranks;
        for (equal, rank) in sorted.groups().zip(0..) {
            equal.for_each(|position| slots[position as usize] = rank);
        }
        Ok(Self::Wide(ranks))
    }
}

/// The distinct symbols, ascending, unless there are more than 256.
fn few_letters<T: Ord + Clone>(symbols: &[T]) -> Option<Vec<T>> {
    let mut letters = Vec::new();
    for symbol in symbols {
        if let Err(place) = letters.binary_search(symbol) {
            if letters.len() == 1 << u8::BITS {
                return None;
            }
            letters.insert(place, symbol.clone());
        }
    }
    Some(letters)
}
