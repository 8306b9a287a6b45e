//! Decides when reading a text has become so slow that sorting it would be faster.
//!
//! The steps that have been taken are lost either way. So once they exceed a first limit, what counts is
//! how many steps are still to come, if the rest of the text is like the part that has been read.

use super::{Error, Settings};

pub(super) struct Effort {
    /// See [`Settings::patience`].
    patience: usize,
    /// The number of bytes to read in all.
    length: usize,
    /// The number of steps at which to decide again.
    pub next_review: usize,
}

impl Effort {
    pub fn new(settings: Settings, length: usize) -> Self {
        Self { patience: settings.patience, length, next_review: settings.first_review }
    }

    /// Fails if it is better to stop, after so many `steps` for `read` bytes. The limit on all steps
    /// together keeps the time linear.
    #[cold]
    pub fn review(&mut self, steps: usize, read: usize) -> Result<(), Error> {
        let to_come = steps as f64 / read as f64 * self.length.saturating_sub(read) as f64;
        if to_come > 2.0 * self.patience as f64 || steps / 4 > self.patience {
            return Err(Error::SortingIsFaster);
        }
        self.next_review = steps + self.patience / 4;
        Ok(())
    }
}
