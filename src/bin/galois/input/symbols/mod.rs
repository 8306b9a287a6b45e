//! The third step: from a record's text to symbols that compare as the user means them.

mod alphabet;
mod word;

pub use alphabet::Alphabet;
pub use word::{Symbols, Word};
