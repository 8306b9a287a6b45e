//! The third step: from a record's text to symbols that compare as the user means them.

mod alphabet;
mod letter_order;
mod word;

pub use alphabet::Alphabet;
pub use letter_order::LetterOrder;
pub use word::{Symbols, Word};
