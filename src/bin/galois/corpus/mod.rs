//! Corpora: what they are, where they live, and how they get there.

mod archive;
mod extract;
mod fetch;
mod http;
mod manifest;
mod published;
mod store;
mod unknown_name;

pub use fetch::fetch;
pub use manifest::{ChecksumMatch, Entry, Manifest};
pub use published::{Comparison, Figures};
pub use store::{Condition, Store};
