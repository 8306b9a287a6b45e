//! The first step of reading input: from the names on the command line to bytes.
//!
//! A [`Source`] names an input, and opens to a [`Content`], which is decompressed if need be. A
//! [`Spool`] collects a stream that has to be seen as one slice, and a [`LazyCopy`] avoids that copy where
//! it can.

mod content;
mod lazy_copy;
mod source;
mod spool;

pub use content::{Content, Decompress};
pub use lazy_copy::LazyCopy;
pub use source::Source;
pub use spool::{Bytes, Spool};
