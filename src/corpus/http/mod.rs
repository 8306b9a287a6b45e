//! HTTP and HTTPS downloads, on top of `ureq`.
//!
//! Start at `download.rs`, which retries and resumes one download. `client.rs` makes each request.

mod address;
mod client;
mod download;
mod failure;
mod proxy;
mod retries;
mod trust;

pub use address::Address;
pub use client::{Client, DeadServer};
pub use download::Download;
pub use failure::{Cause, Failure, cannot_write};
