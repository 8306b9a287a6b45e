//! The third step of reading input: from a record's text to symbols.
//!
//! The algorithms know only the natural order of their symbols. So case folding, signed bytes and
//! `--letter-order` work by replacing each letter with its rank in the requested order.

mod alphabet;
mod letter_order;
mod reversal;
mod word;

pub use alphabet::Alphabet;
pub use letter_order::LetterOrder;
pub use reversal::Reversal;
pub use word::{Symbols, Word};
