//! What a person reads: messages, the progress line, and text that is safe to show and fits.

pub mod escape;
pub mod fit;
pub mod message;
pub mod progress;
pub mod units;
