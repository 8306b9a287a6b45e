//! The work between a word and a row.

pub mod engine;
pub mod measure;
pub mod recipe;
pub mod runs;
pub mod search;
pub mod strand;
