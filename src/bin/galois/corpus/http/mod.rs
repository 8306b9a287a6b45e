//! All that speaks HTTP.

mod client;
mod download;
mod proxy;

pub use client::{Cause, Client, Failure};
pub use download::Download;
