//! Text for people: messages, the progress line, units, escaping, and fitting text to the screen.

pub mod escape;
pub mod fit;
pub mod letters;
pub mod message;
pub mod progress;
pub mod units;
