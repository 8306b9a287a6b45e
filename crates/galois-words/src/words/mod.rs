//! Words to experiment with: the words of any morphism, standard Sturmian words, random words, and the
//! enumeration of Galois words, Lyndon words and necklaces.

mod extent;
mod families;
mod generated;
mod morphism;
mod search;
mod selection;
mod standard;

pub use extent::Extent;
pub use families::{fibonacci, period_doubling, random, thue_morse};
pub use generated::{Generated, morphic, standard};
pub use search::Selected;
pub use selection::Selection;
