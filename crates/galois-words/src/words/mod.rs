//! Words to experiment with: the classic infinite words, random words, and the enumeration of Galois
//! words, Lyndon words and necklaces.

mod families;
mod search;
mod selected;
mod selection;

pub use families::{fibonacci, period_doubling, random, thue_morse};
pub use selected::Selected;
pub use selection::Selection;
