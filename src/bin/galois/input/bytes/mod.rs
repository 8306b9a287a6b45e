//! The first step of reading input: from the names on the command line to bytes.
//!
//! A [`Source`] names an input, and opens to a [`Content`], which is decompressed if need be. A
//! [`Spool`] collects a stream that has to be seen as one slice.

mod content;
mod source;
mod spool;

pub use content::{Content, Decompress};
pub use source::Source;
pub use spool::{Bytes, Spool};
