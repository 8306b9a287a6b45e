//! The extended BWT (eBWT) in memory: the rotations of all words of a collection, sorted together.
//! `joined.rs` reduces it to the bijective BWT, for external memory and for the inverse.

use std::ops::Range;

use super::circular::CircularWord;
use super::sort::{cyclic, short};
use super::{ByGrammar, Error, MAX_LENGTH, bijective_invert, extended_words};
use crate::Order;
use crate::memory::{push, reserved};

/// A list of non-empty words: the input of [`extended_transform`], and the result of [`extended_invert`].
///
/// ```
/// let mut collection = galois_words::bwt::Collection::default();
/// collection.push(b"ab")?;
/// collection.push(b"c")?;
/// assert_eq!(collection.words().collect::<Vec<_>>(), [&b"ab"[..], b"c"]);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Collection {
    text: Vec<u8>,
    ends: Vec<u32>,
}

impl Collection {
    /// Adds a word, unless it is empty. All words together may have [`MAX_LENGTH`] bytes.
    pub fn push(&mut self, word: &[u8]) -> Result<(), Error> {
        if word.len() > MAX_LENGTH - self.text.len() {
            return Err(Error::TooLong);
        }
        if !word.is_empty() {
            self.text.try_reserve(word.len())?;
            push(&mut self.ends, (self.text.len() + word.len()) as u32)?;
            self.text.extend_from_slice(word);
        }
        Ok(())
    }

    /// The words, in the order in which they were added.
    pub fn words(&self) -> impl Iterator<Item = &[u8]> {
        self.places().map(|place| &self.text[place])
    }

    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        self.ends
            .iter()
            .scan(0, |start, &end| Some(std::mem::replace(start, end as usize)..end as usize))
    }

    /// The length of all words together.
    pub fn total_length(&self) -> usize {
        self.text.len()
    }
}

/// The extended BWT (eBWT) of a collection of circular words.
///
/// It sorts the rotations of all words by their infinite repetitions, and returns the last byte of
/// each. This is the transform of Gessel, Restivo and Reutenauer in the alternating order, and of Mantaci,
/// Restivo, Rosone and Sciortino in the lexicographic one.
///
/// Permuting the words, or rotating any of them, does not change the result. A power counts as that
/// many copies of its root.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// let mut collection = bwt::Collection::default();
/// collection.push(b"nana")?;
/// collection.push(b"b")?;
/// let column = bwt::extended_transform(Order::Alternating, &collection)?;
/// assert_eq!(column, b"nnbaa");
/// let back = bwt::extended_invert(Order::Alternating, &column)?;
/// assert_eq!(back.words().collect::<Vec<_>>(), [&b"an"[..], b"an", b"b"]);
/// # Ok::<(), bwt::Error>(())
/// ```
pub fn extended_transform(order: Order, collection: &Collection) -> Result<Vec<u8>, Error> {
    if let Some(transform) = short::transform(order, &collection.text, collection.places()) {
        return Ok(transform.column);
    }
    let by_grammar = ByGrammar::before_sorting(&collection.text);
    if let Ok(runs) = by_grammar.extended_transform(order, &collection.text, collection.places()) {
        return Ok(runs.column()?);
    }
    let words = collection.places().map(|place| CircularWord::new(order, &collection.text, place));
    let (text, starts) = cyclic::least_rotations(&collection.text, words)?;
    cyclic::column(order, text.into(), starts)
}

/// The Galois (or Lyndon) words whose [`extended_transform`] is `column`, from the least to the
/// greatest. Every column has exactly one such collection.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// let collection = bwt::extended_invert(Order::Lexicographic, b"bac").unwrap();
/// assert_eq!(collection.words().collect::<Vec<_>>(), [&b"ab"[..], b"c"]);
/// ```
pub fn extended_invert(order: Order, column: &[u8]) -> Result<Collection, Error> {
    let joined = bijective_invert(order, column)?;
    let mut collection = Collection { text: reserved(joined.len())?, ends: Vec::new() };
    extended_words(order, &joined).try_for_each(|word| collection.push(word))?;
    Ok(collection)
}
