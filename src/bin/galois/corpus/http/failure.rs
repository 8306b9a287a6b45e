//! Why a download failed, and so what is worth trying next.

use std::time::Duration;

pub struct Failure {
    pub error: anyhow::Error,
    pub cause: Cause,
    /// The server at which a request failed. After a redirect it is not the one that was asked.
    pub server: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// No connection came about. Another try may succeed, but no other file would.
    Unreachable,
    /// The server cannot be trusted or used, however often it is asked.
    Unusable,
    /// The server was found unreachable or unusable before, and was not asked.
    GivenUp,
    /// The server asks for a pause.
    Busy(Duration),
    /// This transfer failed. Another try may succeed.
    Broken,
    /// The server does not have the file, or has the wrong one.
    Content,
    /// The data directory failed, which no other source would mend.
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
