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
    pub fn fail(&mut self, input_name: &str, error: &anyhow::Error) {
        message::failure(format_args!("{input_name}: "), error);
        *self = Self::Error;
    }

    /// The value of `result`. An error goes to [`Self::fail`].
    #[inline(always)]
    pub fn unless_error<T>(&mut self, input_name: &str, result: anyhow::Result<T>) -> Option<T> {
        if let Err(error) = &result {
            self.fail(input_name, error);
        }
        result.ok()
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
