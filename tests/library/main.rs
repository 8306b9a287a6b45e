//! The library against the definitions.

mod bwt;
mod definitions;
mod online;
mod three_jobs;
mod words;
