//! The work between a word and a row.

pub mod engine;
pub mod index;
pub mod measure;
pub mod recipe;
pub mod runs;
pub mod search;
pub mod strand;
pub mod transform;
