//! The library against the definitions.

mod definitions;
mod online;
mod three_jobs;
mod words;
