//! What input, output and downloads share: memory, threads, files and packed streams.

pub mod compression;
pub mod mapping;
pub mod memory;
pub mod reader;
pub mod replacement;
pub mod temporary;
pub mod threads;
