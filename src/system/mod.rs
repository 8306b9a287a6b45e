//! The program's use of the operating system: memory limits, threads, files and compressed streams.

pub mod compression;
pub mod mapping;
pub mod memory;
pub mod reader;
pub mod replacement;
pub mod temporary;
pub mod threads;
