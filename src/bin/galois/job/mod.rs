//! The work between a word and a row.

pub mod array;
pub mod bench;
pub mod budget;
pub mod check;
pub mod collection;
pub mod engine;
pub mod enumerate;
pub mod factor;
pub mod index;
pub mod inventory;
pub mod inverse;
pub mod measure;
pub mod rotate;
pub mod runs;
pub mod search;
pub mod stats;
pub mod transform;
