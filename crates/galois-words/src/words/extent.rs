//! How much of a family's word to generate, and the limit on its length.

use crate::Error;

/// Which word of a family to generate. A word of more than 2^40 letters is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// This many letters, from the start of the first word that is long enough.
    Length(u64),
    /// The whole word after this many steps.
    Iterations(u64),
}

impl Extent {
    /// How many letters to generate of a word that has the `whole` length.
    pub fn letters_of(self, whole: u64) -> Result<u64, Error> {
        let letters = if let Self::Length(length) = self { length } else { whole };
        if letters > 1 << 40 {
            return Err(Error::TooLarge("a generated word may have at most 2^40 letters"));
        }
        let shortfall = Error::Invalid("the words of this morphism never reach that length");
        if letters <= whole { Ok(letters) } else { Err(shortfall) }
    }
}
