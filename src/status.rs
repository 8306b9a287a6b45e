//! The exit status.

use crate::terminal::message;

/// The exit status of the program. A batch ends with the highest status among its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// A negative answer: a word is not Galois, no pattern occurs, or a count or a file differs.
    No = 1,
    Error = 2,
}

impl Status {
    /// Prints an error about one input, and sets the status. The batch goes on.
    pub fn fail(&mut self, input_name: &str, error: &anyhow::Error) {
        message::failure(format_args!("{input_name}: "), error);
        *self = Self::Error;
    }

    /// The value of `result`. An error goes to [`Self::fail`].
    #[inline(always)]
    pub fn unless_error<T>(&mut self, input_name: &str, result: anyhow::Result<T>) -> Option<T> {
        result.inspect_err(|error| self.fail(input_name, error)).ok()
    }
}
