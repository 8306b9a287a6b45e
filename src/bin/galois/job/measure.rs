//! Timing the algorithms, and nothing else.

use std::hint::black_box;
use std::time::Instant;

use galois_words::words;
use serde::Serialize;

use crate::args::Kind;
use crate::input::{Symbols, Word};
use crate::job::engine::Engine;

/// The median of some runs. The extremes are there if there was more than one.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Timing {
    pub seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_seconds: Option<f64>,
}

impl Timing {
    fn of(mut seconds: Vec<f64>) -> Self {
        seconds.sort_by(f64::total_cmp);
        let last = seconds.len() - 1;
        Self {
            seconds: seconds[last / 2].midpoint(seconds[last.div_ceil(2)]),
            min_seconds: (last > 0).then_some(seconds[0]),
            max_seconds: (last > 0).then_some(seconds[last]),
        }
    }
}

fn timed<T>(runs: usize, symbols: Symbols, job: impl Fn(Symbols) -> T) -> (T, Timing) {
    let run = || {
        let start = Instant::now();
        let answer = black_box(job(black_box(symbols)));
        (answer, start.elapsed().as_secs_f64())
    };
    let (answer, seconds) = run();
    if runs == 1 {
        return (answer, Timing { seconds, min_seconds: None, max_seconds: None });
    }
    (answer, Timing::of((1..runs).map(|_| run().1).chain([seconds]).collect()))
}

/// Runs `job`. With `--runs` it is also timed, after a pass that brings the word into memory.
#[inline(always)]
pub fn timed_on_request<T>(
    engine: Engine,
    runs: Option<usize>,
    symbols: Symbols,
    job: impl Fn(Symbols) -> T,
) -> (T, Option<Timing>) {
    let Some(runs) = runs else {
        return (job(symbols), None);
    };
    black_box(engine.alphabet_size(symbols));
    let (answer, timing) = timed(runs, symbols, job);
    (answer, Some(timing))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Counts {
    pub factors: usize,
    /// Runs of equal factors.
    pub distinct: usize,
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
    galois: Option<Factorization>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lyndon: Option<Factorization>,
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

#[derive(Clone, Copy)]
pub struct Experiment<'a> {
    pub engine: Engine,
    pub kinds: &'a [Kind],
    pub runs: usize,
}

impl<'a> Experiment<'a> {
    /// Factorizes a short word first, so that no input pays for loading the code.
    pub fn new(engine: Engine, kinds: &'a [Kind], runs: usize) -> Self {
        let experiment = Self { engine, kinds, runs };
        let word: Vec<u8> = words::random(b"ACGT", 0).take(1 << 14).collect();
        Self { runs: 1, ..experiment }.factorize(Symbols::Bytes(&word));
        experiment
    }

    pub fn measure(self, word: &Word) -> Measurement {
        let symbols = word.symbols;
        // σ comes first, because it takes the page faults.
        let sigma = self.engine.alphabet_size(symbols);
        Measurement {
            length: symbols.len(),
            sigma,
            factorizations: self.factorize(symbols),
            byte_length: word.text.len(),
        }
    }

    fn factorize(self, symbols: Symbols) -> Factorizations {
        let factorization = |kind| {
            self.kinds.contains(&kind).then(|| {
                let (counts, timing) =
                    timed(self.runs, symbols, |symbols| self.count(kind, symbols));
                Factorization { counts, timing }
            })
        };
        Factorizations { galois: factorization(Kind::Galois), lyndon: factorization(Kind::Lyndon) }
    }

    fn count(self, kind: Kind, symbols: Symbols) -> Counts {
        self.engine.factorize(kind, symbols).fold(Counts::default(), |counts, run| Counts {
            factors: counts.factors + run.repeats,
            distinct: counts.distinct + 1,
            longest: counts.longest.max(run.length),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timing_is_the_median_with_its_extremes() {
        let summary =
            |seconds: &[f64]| serde_json::to_string(&Timing::of(seconds.to_vec())).unwrap();
        assert_eq!(summary(&[3.0]), r#"{"seconds":3.0}"#);
        assert_eq!(
            summary(&[9.0, 1.0, 2.0]),
            r#"{"seconds":2.0,"min_seconds":1.0,"max_seconds":9.0}"#
        );
        assert_eq!(
            summary(&[9.0, 1.0, 2.0, 3.0]),
            r#"{"seconds":2.5,"min_seconds":1.0,"max_seconds":9.0}"#
        );
    }
}
