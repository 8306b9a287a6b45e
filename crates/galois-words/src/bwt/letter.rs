//! The number types that the sorts and the inverses work on.
//!
//! A text reaches them as bytes, or as the `u32` ranks that `ranking.rs` gives to any other symbols.

use bytemuck::Pod;

use super::Error;
use crate::memory::zeroed;
use crate::rank::byte_counts;
use crate::scan::Scanner;
use crate::{Order, Rotation, scalar};

/// A number that can index a table of buckets: a [`Letter`], or a code for a pair of letters.
pub trait Symbol: Copy + Ord + Into<u32> {
    fn index(self) -> usize {
        self.into() as usize
    }
}

impl<T: Copy + Ord + Into<u32>> Symbol for T {}

/// The alphabet size of a text of dense `ranks`.
pub fn sigma(ranks: &[impl Symbol]) -> usize {
    ranks.iter().max().map_or(0, |greatest| greatest.index() + 1)
}

/// A letter of the text: a byte, or the rank of any other symbol.
pub trait Letter: Symbol + Pod + Default {
    fn of_index(index: usize) -> Self;

    /// How often each letter occurs, by its index.
    fn counts(text: &[Self]) -> Result<impl AsRef<[usize]>, Error>;

    /// The least rotation, by the fastest algorithm for this type.
    fn least_rotation(order: Order, word: &[Self]) -> Rotation;
}

impl Letter for u8 {
    #[inline(always)]
    fn of_index(index: usize) -> Self {
        index as Self
    }

    fn counts(text: &[u8]) -> Result<impl AsRef<[usize]>, Error> {
        Ok(byte_counts(text))
    }

    fn least_rotation(order: Order, word: &[u8]) -> Rotation {
        Scanner::new().least_rotation(order, word)
    }
}

impl Letter for u32 {
    #[inline(always)]
    fn of_index(index: usize) -> Self {
        index as Self
    }

    fn counts(text: &[u32]) -> Result<impl AsRef<[usize]>, Error> {
        let mut counts = zeroed(sigma(text))?;
        for rank in text {
            counts[rank.index()] += 1;
        }
        Ok(counts)
    }

    fn least_rotation(order: Order, word: &[u32]) -> Rotation {
        scalar::least_rotation(order, word)
    }
}
