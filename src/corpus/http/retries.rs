//! The retry policy: whether to repeat a failed download, and after what pause.
//!
//! A download gets three tries, and any progress resets the count. Once part of the file has arrived,
//! an outage of the server is limited by time instead, so that a restart does not waste a long
//! download.

use std::time::Duration;

use super::failure::Cause;

/// The pauses before the second and the third try.
const PAUSES: [Duration; 2] = [Duration::from_millis(300), Duration::from_millis(1200)];
/// How long to keep trying during an outage.
const LONGEST_OUTAGE: Duration = Duration::from_secs(60);
/// The pauses grow during an outage, up to this length.
const LONGEST_OUTAGE_PAUSE: Duration = Duration::from_secs(3);

/// How far a failed try got.
#[derive(Clone, Copy)]
pub enum FailedTry {
    /// The try got further into the file than any earlier try.
    MadeProgress,
    /// The try got no response or an error status, though an earlier try got part of the file. Holds
    /// the time that the try took.
    Outage(Duration),
    NoProgress,
}

/// The failed tries and the length of the outage since the last progress.
#[derive(Default)]
pub struct Retries {
    tries: usize,
    outage: Duration,
}

impl Retries {
    /// Records a failed try, and returns the pause before the next try, or `None` to give up.
    pub fn pause_after(&mut self, cause: Cause, failed_try: FailedTry) -> Option<Duration> {
        let asked = match cause {
            Cause::Busy(asked) => asked,
            Cause::Broken | Cause::Unreachable => Duration::ZERO,
            _ => return None,
        };
        match failed_try {
            FailedTry::MadeProgress => *self = Self::default(),
            FailedTry::Outage(took) => {
                let pause = (self.outage / 2).clamp(PAUSES[0], LONGEST_OUTAGE_PAUSE).max(asked);
                let has_hope = self.outage + took < LONGEST_OUTAGE;
                self.outage += took + pause;
                return has_hope.then_some(pause);
            }
            FailedTry::NoProgress => {}
        }
        self.tries += 1;
        PAUSES.get(self.tries - 1).map(|&pause| pause.max(asked))
    }
}

#[test]
fn a_server_that_went_away_gets_about_a_minute() {
    let mut retries = Retries::default();
    let away = FailedTry::Outage(Duration::ZERO);
    let waited: Duration =
        std::iter::from_fn(|| retries.pause_after(Cause::Unreachable, away)).sum();
    assert!((60..65).contains(&waited.as_secs()), "{waited:?}");
    assert!(retries.pause_after(Cause::Broken, FailedTry::MadeProgress).is_some());
    assert!(retries.pause_after(Cause::Unreachable, away).is_some());
}
