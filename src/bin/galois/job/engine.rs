//! Sends each job to the algorithm that `--engine` and the symbols call for.

use std::collections::HashSet;
use std::num::NonZeroUsize;

use galois_words::scan::Scanner;
use galois_words::{Rotation, Run, Verdict, galois, lyndon};

use crate::args::{EngineArgs, EngineKind, Kind};
use crate::input::Symbols;

#[derive(Clone, Copy)]
pub struct Engine {
    pub kind: EngineKind,
    pub threads: NonZeroUsize,
    scanner: Scanner,
}

impl From<EngineArgs> for Engine {
    fn from(args: EngineArgs) -> Self {
        Self::new(args.engine, args.speed.threads.get())
    }
}

/// Calls the function of the library's `galois` or `lyndon` module, or the scanner's method, that is
/// named `$job`, and hands its result to `$then`. The scanner takes bytes only.
macro_rules! run {
    ($engine:expr, $job:ident($kind:expr, $symbols:expr), $then:expr) => {
        match ($engine.kind, $kind, $symbols) {
            (EngineKind::Fast, kind, Symbols::Bytes(bytes)) => {
                $then($engine.scanner.$job(kind.order(), bytes))
            }
            (_, Kind::Galois, Symbols::Bytes(bytes)) => $then(galois::$job(bytes)),
            (_, Kind::Lyndon, Symbols::Bytes(bytes)) => $then(lyndon::$job(bytes)),
            (_, Kind::Galois, Symbols::Chars(chars)) => $then(galois::$job(chars)),
            (_, Kind::Lyndon, Symbols::Chars(chars)) => $then(lyndon::$job(chars)),
        }
    };
}

impl Engine {
    pub fn new(kind: EngineKind, threads: NonZeroUsize) -> Self {
        let threads = if kind == EngineKind::Paper { NonZeroUsize::MIN } else { threads };
        Self { kind, threads, scanner: Scanner::new().with_threads(threads) }
    }

    /// The scanner, unless `--engine` rules it out.
    pub fn fast(self) -> Option<Scanner> {
        (self.kind == EngineKind::Fast).then_some(self.scanner)
    }

    pub fn check(self, kind: Kind, symbols: Symbols) -> Verdict {
        run!(self, check(kind, symbols), std::convert::identity)
    }

    #[inline(always)]
    pub fn least_rotation(self, kind: Kind, symbols: Symbols) -> Rotation {
        run!(self, least_rotation(kind, symbols), std::convert::identity)
    }

    pub fn try_for_each_run<E>(
        self,
        kind: Kind,
        symbols: Symbols,
        visit: impl FnMut(Run) -> Result<(), E>,
    ) -> Result<(), E> {
        run!(self, factorize(kind, symbols), |mut runs| Iterator::try_for_each(&mut runs, visit))
    }

    #[inline(always)]
    pub fn fold_runs<B>(
        self,
        kind: Kind,
        symbols: Symbols,
        first: B,
        take: impl FnMut(B, Run) -> B,
    ) -> B {
        run!(self, factorize(kind, symbols), |runs| Iterator::fold(runs, first, take))
    }

    /// σ. It reads every symbol, so whatever is timed next finds all pages in place.
    pub fn alphabet_size(self, symbols: Symbols) -> usize {
        match symbols {
            Symbols::Bytes(bytes) => self.scanner.alphabet_size(bytes),
            Symbols::Chars(chars) => chars
                .iter()
                .fold(HashSet::new(), |mut seen, character| {
                    seen.insert(character);
                    seen
                })
                .len(),
        }
    }
}
