//! `--letter-order`: the listed letters are the least, and all others follow as usual.

use std::collections::BTreeMap;

use anyhow::{Result, bail};

#[derive(Default)]
pub struct LetterOrder<T>(BTreeMap<T, u32>);

impl<T: Copy + Ord + Into<char>> LetterOrder<T> {
    pub fn new(letters: impl IntoIterator<Item = T>) -> Result<Self> {
        let mut places = BTreeMap::new();
        for (letter, place) in letters.into_iter().zip(0..) {
            if places.insert(letter, place).is_some() {
                bail!("--letter-order names {:?} twice", letter.into());
            }
        }
        Ok(Self(places))
    }

    /// The position of `letter` in the list. All unlisted letters share the position after the last.
    pub fn place(&self, letter: T) -> u32 {
        self.0.get(&letter).copied().unwrap_or(self.0.len() as u32)
    }

    /// A number below 2²² that compares as `letter` does.
    pub fn rank(&self, letter: T) -> u32 {
        let unlisted = self.0.len() as u32 + u32::from(letter.into());
        self.0.get(&letter).copied().unwrap_or(unlisted)
    }
}
