//! When to try again, and how soon.

use std::time::Duration;

use super::failure::Cause;

const PAUSES: [Duration; 2] = [Duration::from_millis(300), Duration::from_millis(1200)];
/// How long a server may be away once a part of the file is here, and how often it is then asked.
const LONGEST_OUTAGE: Duration = Duration::from_secs(60);
const LONGEST_OUTAGE_PAUSE: Duration = Duration::from_secs(3);

/// What a try that failed has brought.
#[derive(Clone, Copy)]
pub enum FailedTry {
    /// More bytes than any try before it.
    MadeProgress,
    /// No reply with the file, though an earlier try got a part of it.
    Outage(Duration),
    NoProgress,
}

/// Counts from the last progress.
#[derive(Default)]
pub struct Retries {
    tries: usize,
    outage: Duration,
}

impl Retries {
    /// `None` to give up.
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
