//! The results of timed runs, as plain values. `job/` produces them, `report/` prints them, and `corpus/`
//! compares them with published figures. The names of the fields are those of the JSON output.

use serde::Serialize;

use crate::args::Kind;

/// The median time of some runs, and after more than one run also the least and the greatest time.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Timing {
    pub seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_seconds: Option<f64>,
}

impl Timing {
    /// Summarizes the times of one or more runs.
    pub fn of(mut seconds: Vec<f64>) -> Self {
        seconds.sort_by(f64::total_cmp);
        let last = seconds.len() - 1;
        Self {
            seconds: seconds[last / 2].midpoint(seconds[last.div_ceil(2)]),
            min_seconds: (last > 0).then_some(seconds[0]),
            max_seconds: (last > 0).then_some(seconds[last]),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Counts {
    pub factors: usize,
    /// The number of distinct factors, which is the number of runs of equal factors.
    pub distinct: usize,
    /// The length of the longest factor.
    pub longest: usize,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Factorization {
    #[serde(flatten)]
    pub counts: Counts,
    #[serde(flatten)]
    pub timing: Timing,
}

/// The factorizations that were asked for.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Factorizations {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub galois: Option<Factorization>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lyndon: Option<Factorization>,
}

impl Factorizations {
    pub fn get(&self, kind: Kind) -> Option<Factorization> {
        match kind {
            Kind::Galois => self.galois,
            Kind::Lyndon => self.lyndon,
        }
    }
}

/// A row of the paper's table.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Measurement {
    pub length: usize,
    pub sigma: usize,
    #[serde(flatten)]
    pub factorizations: Factorizations,
    /// Differs from `length` where the symbols are Unicode characters.
    #[serde(skip)]
    pub byte_length: usize,
}

impl Measurement {
    /// Bytes per second; `None` where there was nothing to time.
    pub fn speed(&self, kind: Kind) -> Option<f64> {
        Some(self.byte_length as f64 / self.factorizations.get(kind)?.timing.seconds)
            .filter(|speed| speed.is_normal())
    }
}

#[test]
fn timing_is_the_median_with_its_extremes() {
    for (seconds, summary) in [
        (vec![3.0], r#"{"seconds":3.0}"#),
        (vec![9.0, 1.0, 2.0], r#"{"seconds":2.0,"min_seconds":1.0,"max_seconds":9.0}"#),
        (vec![9.0, 1.0, 2.0, 3.0], r#"{"seconds":2.5,"min_seconds":1.0,"max_seconds":9.0}"#),
    ] {
        assert_eq!(serde_json::to_string(&Timing::of(seconds)).unwrap(), summary);
    }
}
