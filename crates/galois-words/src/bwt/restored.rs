//! The text that an inverse has restored, in the form that its method has left it in.

use std::fmt;
use std::iter::repeat_n;

use super::extended_words;
use super::inverse::rules::Cycle;
use super::inverse::speller::Speller;
use crate::grammar::allowance::Growing;
use crate::memory::{Space, reserved};
use crate::{Error, Order};

/// The text of a BWT of bytes, from [`Config::invert`](crate::Config::invert).
///
/// The text can be longer than the memory limit, because it may be held as a grammar or in the scratch space.
/// [`Self::for_each_piece`] stays within the limit, and [`Self::into_vec`] need not.
pub struct Restored(pub(super) Text);

pub(super) enum Text {
    /// The text, and the order of its BWT.
    Bytes(Space, Order),
    /// The rules, the cycles that make up the text, and the length of the text.
    Grammar(Speller, Growing<Cycle>, usize),
}

impl Restored {
    /// Gives the text to `take`, in consecutive pieces, and stops at the first error. Each piece but the last has
    /// 256 KiB or more. A further call gives the text again.
    pub fn for_each_piece<E>(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        match &mut self.0 {
            Text::Bytes(text, _) => take(text),
            Text::Grammar(speller, cycles, _) => {
                speller.spell(cycles.iter().map(|cycle| cycle.power), take)
            }
        }
    }

    /// For the bijective inverse of an extended BWT: gives its [words](extended_words) to `take`, each followed by
    /// `separator`. A piece may hold many words, or a part of one.
    pub fn for_each_piece_of_words<E>(
        &mut self,
        separator: u8,
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        match &mut self.0 {
            Text::Bytes(text, order) => extended_words(*order, text)
                .try_for_each(|word| take(word).and_then(|()| take(&[separator]))),
            Text::Grammar(speller, cycles, _) => {
                let words =
                    cycles.iter().rev().flat_map(|cycle| repeat_n(cycle.word, cycle.copies));
                speller.spell(words.flat_map(|word| [word, separator.into()]), take)
            }
        }
    }

    /// The whole text in memory. If it was held as a grammar or in the scratch space, this allocates its length.
    pub fn into_vec(mut self) -> Result<Vec<u8>, Error> {
        let mut text = match self.0 {
            Text::Bytes(text, _) => return text.into_vec(),
            Text::Grammar(.., length) => reserved(length)?,
        };
        self.for_each_piece(|piece| {
            text.extend_from_slice(piece);
            Ok::<_, Error>(())
        })?;
        Ok(text)
    }
}

impl fmt::Debug for Restored {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Restored").finish_non_exhaustive()
    }
}
