//! HTTP and HTTPS downloads, on top of `reqwest`.
//!
//! `download.rs` retries and resumes one download, `client.rs` makes each request, and `settings.rs` reads the
//! proxies and the certificates from the environment.

mod client;
mod download;
mod settings;

pub use client::{Client, without_login};
pub use download::Download;
pub use settings::proxy_variable;
