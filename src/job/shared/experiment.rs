//! Timing the algorithms. The clock covers the algorithm alone: no reading, no page faults and no output.

use std::hint::black_box;
use std::time::Instant;

use galois_words::words;

use super::engine::Engine;
use crate::args::Kind;
use crate::input::{Symbols, Word};
use crate::measurement::{Counts, Factorization, Factorizations, Measurement, Timing};

/// Times `job` in each of `runs` runs, and returns the answer of the first run.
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
    let Some(runs) = runs else { return (job(symbols), None) };
    black_box(engine.alphabet_size(symbols));
    let (answer, timing) = timed(runs, symbols, job);
    (answer, Some(timing))
}

/// The paper's experiment: counting the factors of each kind with one engine, timed in each of `runs` runs.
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
        let factorizations = self.factorize(symbols);
        Measurement { length: symbols.len(), sigma, factorizations, byte_length: word.text.len() }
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
