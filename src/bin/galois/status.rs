//! The exit status.

use std::process::ExitCode;

use crate::terminal::message;

/// A batch ends with the highest of its inputs'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    No = 1,
    Error = 2,
}

impl Status {
    /// Tells of an error that spoils one input, but not the batch.
    #[inline(always)]
    pub fn unless_error<T>(&mut self, input_name: &str, result: anyhow::Result<T>) -> Option<T> {
        if let Err(error) = &result {
            message::error(format_args!("{input_name}: {}", message::describe(error)));
            *self = Self::Error;
        }
        result.ok()
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
