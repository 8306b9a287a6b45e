//! A finite word of a family, which is spelled piece by piece and is never held in memory.

use either::Either::{self, Left, Right};

use super::extent::Extent;
use super::morphism::Iterate;
use super::standard::Standard;
use crate::Error;

/// A word from [`morphic`] or [`standard`]. It may be far longer than the memory.
pub struct Generated {
    length: u64,
    source: Either<Iterate, Standard>,
}

/// The word that a morphism makes from the letter of its first rule. Each of up to 256 `rules` is a letter and its image.
///
/// ```
/// use galois_words::words::{Extent, morphic};
///
/// let fibonacci = morphic(&[('a', "ab"), ('b', "a")], Extent::Iterations(3))?;
/// assert_eq!(String::from_iter(fibonacci.pieces()), "abaab");
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn morphic(rules: &[(char, &str)], extent: Extent) -> Result<Generated, Error> {
    let (iterate, length) = Iterate::new(rules, extent)?;
    Ok(Generated { length: extent.letters_of(length)?, source: Left(iterate) })
}

/// The standard Sturmian word of a `directive` d(1), d(2), …, which repeats without end.
///
/// s(-1) is `b`, and s(0) is `a`. Each further s(k) is s(k-1) repeated d(k) times, and then s(k-2).
///
/// ```
/// use galois_words::words::{Extent, standard};
///
/// assert_eq!(String::from_iter(standard(&[2, 1], Extent::Length(8))?.pieces()), "aabaaaba");
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn standard(directive: &[u64], extent: Extent) -> Result<Generated, Error> {
    let (standard, length) = Standard::new(directive, extent)?;
    Ok(Generated { length: extent.letters_of(length)?, source: Right(standard) })
}

impl Generated {
    /// The number of letters.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// The word from left to right, in pieces of varying length.
    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        let pieces = self.source.as_ref().map_either(Iterate::pieces, Standard::pieces);
        pieces.scan(self.length, |missing, piece| {
            let wanted = usize::try_from(*missing).unwrap_or(usize::MAX);
            let letters = piece.chars().count();
            *missing = missing.saturating_sub(letters as u64);
            let excess = if letters > wanted { piece.char_indices().nth(wanted) } else { None };
            (wanted > 0).then(|| excess.map_or(piece, |(start, _)| &piece[..start]))
        })
    }
}
