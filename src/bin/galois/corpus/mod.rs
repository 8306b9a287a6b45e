//! Corpora: what they are, where they live, and how they get there.

mod fetch;
mod http;
mod manifest;
mod members;
mod misnomer;
mod published;
mod store;
mod unpack;

pub use fetch::fetch;
pub use manifest::{ChecksumMatch, Entry, Manifest};
pub use published::{Comparison, Figures};
pub use store::{Condition, Store};
