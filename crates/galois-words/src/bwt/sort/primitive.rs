//! The rotations of one word, for the plain transforms.
//!
//! ```text
//! take the least rotation of the word's primitive root
//! sort its suffixes: in a Galois (or Lyndon) word they sort as the rotations do
//! repeat each row once for each copy of the root
//! ```

use super::{direct, gather, suffixes, wrapped};
use crate::bwt::Transform;
use crate::bwt::circular::CircularWord;
use crate::memory::{Array, collected, reserved};
use crate::{Error, Order, Run};

/// The plain transform of `text`.
pub fn transform(order: Order, text: &[u8]) -> Result<Transform<Vec<u8>>, Error> {
    let word = CircularWord::whole(order, text);
    let of_root = match order {
        Order::Alternating => direct::alternating(word.root(text), word.turn)?,
        Order::Lexicographic if text.is_empty() => None,
        Order::Lexicographic => Some(direct::lexicographic(word.root(text), word.turn)?),
    };
    let (column, row) = match of_root {
        Some(Transform { column, row }) => (column, row * word.roots.repeats),
        None => {
            let sorted = SortedRoot::of_word(order, text, word)?;
            (sorted.root_column()?, sorted.row())
        }
    };
    Ok(Transform { column: repeat_each(column, word.roots.repeats)?, row })
}

/// The sorted rotations of a text's primitive root.
pub struct SortedRoot<'a> {
    /// The text, as the copies of its root.
    pub roots: Run,
    root: &'a [u8],
    /// The position in the root at which each rotation ends, from the least rotation to the greatest.
    ends: Array<u32>,
}

impl<'a> SortedRoot<'a> {
    pub fn new(order: Order, text: &'a [u8]) -> Result<Self, Error> {
        Self::of_word(order, text, CircularWord::whole(order, text))
    }

    fn of_word(order: Order, text: &'a [u8], word: CircularWord) -> Result<Self, Error> {
        let root = word.root(text);
        // The least rotation is below all others, so its suffixes sort as its rotations do (see `suffixes.rs`).
        let mut ends = suffixes::of_rotation(order, root, word.turn)?;
        // A suffix counts from the start of the least rotation, and its rotation ends one position before it.
        let back = wrapped((word.turn + root.len()).saturating_sub(1), root.len());
        for entry in ends.iter_mut() {
            *entry = wrapped(*entry as usize + back, root.len()) as u32;
        }
        Ok(Self { roots: word.roots, root, ends })
    }

    /// The position in the root at which each rotation starts.
    pub fn starts(&self) -> impl Iterator<Item = usize> {
        (0..self.ends.len()).map(|row| self.start(row))
    }

    /// The position in the root at which the rotation in `row` starts.
    #[inline(always)]
    pub fn start(&self, row: usize) -> usize {
        wrapped(self.ends[row] as usize + 1, self.root.len())
    }

    /// The first row that holds the text itself.
    pub fn row(&self) -> usize {
        self.starts().take_while(|&start| start != 0).count() * self.roots.repeats
    }

    /// The last column of the root alone.
    pub fn root_column(&self) -> Result<Vec<u8>, Error> {
        collected(gather(self.root, &self.ends))
    }

    /// The last column of the whole text.
    pub fn into_column(self) -> Result<Vec<u8>, Error> {
        let column = self.root_column()?;
        drop(self.ends);
        repeat_each(column, self.roots.repeats)
    }

    /// The position at which each rotation of the whole text starts. Equal rotations go by position.
    pub fn into_positions(self) -> Result<Array<u32>, Error> {
        let (Run { length, repeats, .. }, mut in_root) = (self.roots, self.ends);
        for entry in in_root.iter_mut() {
            *entry = wrapped(*entry as usize + 1, length) as u32;
        }
        if repeats <= 1 {
            return Ok(in_root);
        }
        let mut positions = Array::zeroed(length * repeats)?;
        for (copies, &first) in positions.chunks_exact_mut(repeats).zip(in_root.iter()) {
            for (copy, position) in copies.iter_mut().enumerate() {
                *position = first + (copy * length) as u32;
            }
        }
        Ok(positions)
    }
}

/// The last column of a power, which has each rotation of its root `exponent` times.
fn repeat_each(root_column: Vec<u8>, exponent: usize) -> Result<Vec<u8>, Error> {
    if exponent == 1 {
        return Ok(root_column);
    }
    let mut column = reserved(root_column.len() * exponent)?;
    for byte in root_column {
        column.resize(column.len() + exponent, byte);
    }
    Ok(column)
}
