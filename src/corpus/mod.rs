//! The benchmark corpora of `galois bench` and `galois corpus`. docs/corpora.md is the user's
//! guide.
//!
//! `manifest.rs` describes the corpora, and `store.rs` is the local directory that holds their files.
//! `fetch.rs` fills that directory: `http/` downloads, and `extract.rs` decompresses and verifies.

mod archive;
mod extract;
mod fetch;
mod http;
mod manifest;
mod published;
mod store;
mod unknown_name;

pub use fetch::fetch;
pub use manifest::{Entry, Manifest};
pub use published::{Erratum, Figures};
pub use store::{Condition, DOUBTFUL_NOTE, Store};
