//! Decides when reading a text has become so slow that sorting it would be faster.
//!
//! The steps that have been taken are lost either way. So once they exceed a first limit, what counts is
//! how many steps are still to come, if the rest of the text is like the part that has been read.

use super::Stop;

/// A new rule counts as this many steps, for it must also be sorted, and yields rows of the BWT.
const STEPS_PER_RULE: usize = 40;

pub(super) struct Effort {
    /// See [`Source::step_budget`](super::Source::step_budget).
    pub step_budget: usize,
    /// The number of bytes to read in all.
    pub length: usize,
    /// The number of bytes in the current slice and all earlier ones.
    pub begun: usize,
    /// The number of steps at which to decide again.
    pub next_check: usize,
}

impl Effort {
    /// Fails if it is better to stop, after so many `steps` and `rules`, and with so many `unread` bytes in the slice.
    #[inline(always)]
    pub fn check(&mut self, steps: usize, rules: usize, unread: usize) -> Result<(), Stop> {
        let steps = steps + STEPS_PER_RULE * rules;
        if steps > self.next_check { self.decide(steps, self.begun - unread) } else { Ok(()) }
    }

    /// Projects the steps so far, which have `read` so many bytes, onto the rest. The limit on all steps together keeps
    /// the time linear.
    #[cold]
    fn decide(&mut self, steps: usize, read: usize) -> Result<(), Stop> {
        let to_come = steps as f64 / read as f64 * self.length.saturating_sub(read) as f64;
        if to_come > self.step_budget as f64 || steps / 4 > self.step_budget {
            return Err(Stop::SortingIsFaster);
        }
        self.next_check = steps + self.step_budget / 10;
        Ok(())
    }
}
