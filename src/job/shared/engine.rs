//! Choosing between the vectorized scanner and the published algorithms. The scanner runs unless
//! `--engine paper` is given or a word is read as characters and is not all ASCII.

use std::collections::HashSet;
use std::num::NonZeroUsize;

use either::Either::{Left, Right};
use galois_words::scan::Scanner;
use galois_words::{Rotation, Run, Verdict, check, factorize, least_rotation};

use crate::args::{EngineArgs, EngineKind, Kind};
use crate::input::Symbols;
use crate::report::Destination;

#[derive(Clone, Copy)]
pub struct Engine {
    kind: EngineKind,
    pub threads: NonZeroUsize,
    scanner: Scanner,
}

impl From<EngineArgs> for Engine {
    fn from(args: EngineArgs) -> Self {
        Self::new(args.engine, args.speed.threads.get())
    }
}

impl Engine {
    pub fn new(kind: EngineKind, threads: NonZeroUsize) -> Self {
        let threads = if kind == EngineKind::Paper { NonZeroUsize::MIN } else { threads };
        Self { kind, threads, scanner: Scanner::new().with_threads(threads) }
    }

    /// Makes a report name this engine.
    pub fn named_in(self, mut destination: Destination) -> Destination {
        destination.engine = Some((self.kind, self.threads.get()));
        destination
    }

    /// The scanner, unless `--engine` rules it out.
    pub fn fast(self) -> Option<Scanner> {
        (self.kind == EngineKind::Fast).then_some(self.scanner)
    }

    pub fn check(self, kind: Kind, symbols: Symbols) -> Verdict {
        match (symbols, self.fast()) {
            (Symbols::Bytes(bytes), Some(scanner)) => scanner.check(kind.order(), bytes),
            (Symbols::Bytes(bytes), None) => check(kind.order(), bytes),
            (Symbols::Chars(chars), _) => check(kind.order(), chars),
        }
    }

    #[inline(always)]
    pub fn least_rotation(self, kind: Kind, symbols: Symbols) -> Rotation {
        match (symbols, self.fast()) {
            (Symbols::Bytes(bytes), Some(scanner)) => scanner.least_rotation(kind.order(), bytes),
            (Symbols::Bytes(bytes), None) => least_rotation(kind.order(), bytes),
            (Symbols::Chars(chars), _) => least_rotation(kind.order(), chars),
        }
    }

    /// The runs of equal factors. Timed code should consume them with `fold`, which dispatches on the
    /// algorithm once for the whole word. A `for` loop dispatches for each run.
    #[inline(always)]
    pub fn factorize(self, kind: Kind, symbols: Symbols) -> impl Iterator<Item = Run> {
        match (symbols, self.fast()) {
            (Symbols::Bytes(bytes), Some(scanner)) => Left(scanner.factorize(kind.order(), bytes)),
            (Symbols::Bytes(bytes), None) => Right(Left(factorize(kind.order(), bytes))),
            (Symbols::Chars(chars), _) => Right(Right(factorize(kind.order(), chars))),
        }
    }

    /// σ, the number of distinct symbols. It reads every symbol, so a timed run that follows takes no
    /// page faults.
    pub fn alphabet_size(self, symbols: Symbols) -> usize {
        match symbols {
            Symbols::Bytes(bytes) => self.scanner.alphabet_size(bytes),
            // `collect` would reserve room for every symbol.
            Symbols::Chars(chars) => {
                let mut seen = HashSet::new();
                chars.iter().filter(|&character| seen.insert(character)).count()
            }
        }
    }
}
