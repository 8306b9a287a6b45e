//! Replacing any ordered symbols by their ranks, so that the sorts and inverses for numbers apply.

use std::borrow::Cow;

use super::check_length;
use crate::Error;
use crate::bytes::{as_bytes, into_symbols};
use crate::memory::{Array, collected};

/// The positions of a text, sorted by their symbols.
pub(super) struct BySymbol<T>(Vec<(T, u32)>);

impl<T: Ord + Clone> BySymbol<T> {
    pub fn new(symbols: &[T]) -> Result<Self, Error> {
        // The symbols are copied, since a sort of the positions alone would miss the cache at each comparison.
        let mut sorted = collected(symbols.iter().cloned().zip(0..symbols.len() as u32))?;
        sorted.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
        Ok(Self(sorted))
    }

    /// The positions of each distinct symbol, from the least symbol to the greatest.
    pub fn groups(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = u32>> {
        let groups = self.0.chunk_by(|(left, _), (right, _)| left == right);
        groups.map(|equal| equal.iter().map(|&(_, position)| position))
    }
}

/// A text as numbers that compare as its symbols do. The *rank* of a symbol is the number of distinct symbols
/// that are smaller.
pub(crate) enum Ranks<'a, T> {
    /// Bytes as they are, or the ranks of up to 256 distinct symbols. Bytes are sorted faster, and in less
    /// memory.
    Bytes(Cow<'a, [u8]>, Letters<T>),
    Wide(Array<u32>),
}

/// The symbol that each byte of [`Ranks::Bytes`] stands for. `None` if the symbols are the bytes themselves.
pub(crate) struct Letters<T>(Option<Vec<T>>);

impl<T: Clone> Letters<T> {
    /// The symbols that the `bytes` stand for.
    #[inline]
    pub fn spell(self, bytes: Vec<u8>) -> Result<Vec<T>, Error> {
        let Some(letters) = self.0 else { return Ok(into_symbols(bytes)) };
        collected(bytes.into_iter().map(|rank| letters[usize::from(rank)].clone()))
    }
}

impl<'a, T: Ord + Clone> Ranks<'a, T> {
    /// Fails if the text is too long for a sort in memory.
    #[inline]
    pub fn of(symbols: &'a [T]) -> Result<Self, Error> {
        check_length(symbols.len())?;
        if let Some(bytes) = as_bytes(symbols) {
            return Ok(Self::Bytes(bytes.into(), Letters(None)));
        }
        if let Some(letters) = few_letters(symbols) {
            let rank = |symbol| letters.partition_point(|letter| letter < symbol) as u8;
            let ranks = collected(symbols.iter().map(rank))?;
            return Ok(Self::Bytes(ranks.into(), Letters(Some(letters))));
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
