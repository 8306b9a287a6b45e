//! The library against the definitions.

mod arrays;
mod blocks;
mod bwt;
mod circles;
mod definitions;
mod either_order;
mod extended_words;
mod generic;
mod grammar;
mod index;
mod large_indexes;
mod layers;
mod online;
mod stored;
mod three_jobs;
mod words;
