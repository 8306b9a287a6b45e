//! The first step of the plain and the extended transforms: reduce a word to a Galois (or Lyndon) word.
//!
//! The sorts take only words that are smaller than all their other rotations. Every non-empty word is a
//! power of a primitive word, its *root*, and the least rotation of the root is such a word. The
//! rotations of the power are the rotations of the root, each repeated as often as the root is.
//!
//! The bijective transform gets such words by factorizing.
//!
//! The grammar for a plain BWT is that of the same least rotation, and is also built here.

use std::ops::Range;

use either::Either::{Left, Right};

use super::Form;
use crate::bytes::as_bytes;
use crate::grammar::{Forest, Stop};
use crate::plan::GrammarLimits;
use crate::scan::Scanner;
use crate::{Order, Rotation, Run, scalar};

/// The factorization of any symbols, by the scanner if they are bytes.
#[inline]
pub fn factorize<L: Ord>(order: Order, text: &[L]) -> impl Iterator<Item = Run> {
    match as_bytes(text) {
        Some(bytes) => Left(Scanner::new().factorize(order, bytes)),
        None => Right(scalar::factorize(order, text)),
    }
}

/// A word in a text, as the copies of its primitive root.
#[derive(Clone, Copy)]
pub struct CircularWord {
    /// Where the copies of the root lie in the text. The empty word has no copies.
    pub roots: Run,
    /// The offset at which the least rotation starts, in the word and in its root alike.
    pub turn: usize,
}

impl CircularWord {
    /// The word at `place` in `text`.
    #[inline]
    pub fn new<L: Ord>(order: Order, text: &[L], place: Range<usize>) -> Self {
        let rotation = match as_bytes(text) {
            Some(bytes) => Scanner::new().least_rotation(order, &bytes[place.clone()]),
            None => scalar::least_rotation(order, &text[place.clone()]),
        };
        Self::with_rotation(place, rotation)
    }

    /// The word at `place`, whose least rotation is known.
    #[inline]
    fn with_rotation(place: Range<usize>, Rotation { offset, exponent }: Rotation) -> Self {
        let length = place.len() / exponent.max(1);
        Self { roots: Run { offset: place.start, length, repeats: exponent }, turn: offset }
    }

    /// The word that fills `text`.
    pub fn whole(order: Order, text: &[u8]) -> Self {
        Self::new(order, text, 0..text.len())
    }

    /// The word that fills `text`, and the grammar of its root's least rotation, from which its plain BWT is derived.
    pub(super) fn with_grammar(
        order: Order,
        text: &[u8],
        limits: GrammarLimits,
    ) -> Result<(Self, Forest), Stop> {
        let rotation = Scanner::new().with_threads(limits.threads).least_rotation(order, text);
        let word = Self::with_rotation(0..text.len(), rotation);
        let source = limits.source(order, Form::Plain, text, word.roots.length)?;
        Ok((word, Forest::of_rotation(source, word.roots, word.turn)?))
    }

    /// The length of the word, with all copies of its root.
    pub fn len(self) -> usize {
        self.roots.length * self.roots.repeats
    }

    pub fn root<L>(self, text: &[L]) -> &[L] {
        &text[self.roots.offset..][..self.roots.length]
    }

    /// The least rotation of the word, as the two slices of `text` that spell it.
    pub fn least_rotation<L>(self, text: &[L]) -> [&[L]; 2] {
        let (front, back) = text[self.roots.offset..self.roots.end()].split_at(self.turn);
        [back, front]
    }
}
