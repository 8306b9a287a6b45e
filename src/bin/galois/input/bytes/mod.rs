//! The first step: from names to bytes. Open, map, unpack, spool.

mod content;
mod source;
mod spool;

pub use content::{Content, Unpacking};
pub use source::Source;
pub use spool::{Bytes, Spool};
