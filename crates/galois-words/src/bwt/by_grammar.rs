//! The grammar from which each transform is derived. `grammar/rows.rs` turns any of them into a BWT.
//!
//! | transform | needs the grammar of |
//! | --- | --- |
//! | bijective | the text |
//! | plain | the least rotation of the text's primitive root |
//! | extended | the least rotations of the roots of all words |
//!
//! Each function stops early if it exceeds its `limits`, which `plan/grammar_limits.rs` explains.

use std::ops::Range;

use super::CircularWord;
use crate::Order;
use crate::grammar::{Forest, Stop};
use crate::plan::GrammarLimits;
use crate::scan::Scanner;

/// The grammar for the bijective BWT.
pub fn bijective(order: Order, text: &[u8], limits: GrammarLimits) -> Result<Forest, Stop> {
    Forest::of_text(order, text, limits.settings(text, text.len())?)
}

/// The grammar for the plain BWT, and the primitive root and the least rotation that it is made of.
pub fn plain(
    order: Order,
    text: &[u8],
    limits: GrammarLimits,
) -> Result<(Forest, CircularWord), Stop> {
    let rotation = Scanner::new().with_threads(limits.threads).least_rotation(order, text);
    let word = CircularWord::with_rotation(0..text.len(), rotation);
    let settings = limits.settings(text, word.roots.length)?;
    Ok((Forest::of_rotation(order, text, word.roots, word.turn, settings)?, word))
}

/// The grammar for the extended BWT of the words at these `places` in `text`.
pub fn extended(
    order: Order,
    text: &[u8],
    places: impl Iterator<Item = Range<usize>>,
    limits: GrammarLimits,
) -> Result<Forest, Stop> {
    let words = places.map(|place| CircularWord::new(order, text, place));
    let words = words.map(|word| (word.roots, word.turn));
    Forest::of_rotations(order, text, words, limits.settings(text, text.len())?)
}
