//! What the sort of many words and the inverses take: bytes, or the ranks of any other symbols.

use std::borrow::Cow;

use bytemuck::Pod;

use super::Error;
use super::ranking::sigma;
use super::sort::{PositionSet, Symbol, cyclic};
use crate::memory::{Array, zeroed};
use crate::rank::byte_counts;
use crate::scan::Scanner;
use crate::{Order, Rotation, scalar};

pub(crate) trait Letter: Symbol + Pod + Default {
    fn of_index(index: usize) -> Self;

    /// How often each letter occurs, by its index.
    fn counts(text: &[Self]) -> Result<impl AsRef<[usize]>, Error>;

    fn least_rotation(order: Order, word: &[Self]) -> Rotation;

    /// The positions that [`cyclic::sort_words`] describes.
    fn sort_words(
        order: Order,
        text: Cow<[Self]>,
        starts: PositionSet,
        on_turn: impl FnMut(usize, usize),
    ) -> Result<Array<u32>, Error>;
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

    fn sort_words(
        order: Order,
        text: Cow<[u8]>,
        starts: PositionSet,
        on_turn: impl FnMut(usize, usize),
    ) -> Result<Array<u32>, Error> {
        Ok(cyclic::sort_words(order, text, starts, on_turn)?.positions)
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

    fn sort_words(
        order: Order,
        text: Cow<[u32]>,
        starts: PositionSet,
        on_turn: impl FnMut(usize, usize),
    ) -> Result<Array<u32>, Error> {
        cyclic::sort_words_of_ranks(order, text, starts, on_turn)
    }
}
