//! The machinery that several commands use.

pub mod budget;
pub mod collection;
pub mod engine;
pub mod experiment;
pub mod measures;
pub mod names;
