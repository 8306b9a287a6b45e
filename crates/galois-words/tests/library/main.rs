//! The library against the definitions.

mod arrays;
mod bwt;
mod circles;
mod definitions;
mod extended_words;
mod families;
mod generic;
mod grammar;
mod index;
mod inverse;
mod measures;
mod online;
mod planner;
mod terminator;
mod three_jobs;
mod words;
