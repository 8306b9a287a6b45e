//! Why a download failed. The cause decides whether to retry, to try another source, or to stop.

use std::time::Duration;

pub struct Failure {
    pub error: anyhow::Error,
    pub cause: Cause,
    /// The server at which a request failed. After a redirect, it can differ from the original URL's.
    pub server: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// No connection was made. A retry may succeed; if none does, the server is not asked for other
    /// files.
    Unreachable,
    /// Retrying is pointless: the certificate or the proxy setting is bad, or `Retry-After` is too
    /// long.
    Unusable,
    /// The server was found unreachable or unusable before, and was not asked.
    GivenUp,
    /// The server asked for this pause with `Retry-After`.
    Busy(Duration),
    /// The transfer broke off, or the server reported a temporary error. A retry may succeed.
    Broken,
    /// The server does not have the file, or has the wrong one.
    Content,
    /// Writing to the data directory failed, which no other source would fix.
    Local,
}

impl Cause {
    pub fn with(self, error: impl Into<anyhow::Error>) -> Failure {
        Failure { error: error.into(), cause: self, server: None }
    }
}

pub fn cannot_write(error: impl Into<anyhow::Error>) -> Failure {
    Cause::Local.with(error)
}
