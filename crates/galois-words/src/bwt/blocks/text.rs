//! The text whose factors are sorted. For a bijective transform it is the input. For a plain transform
//! it is a single factor: the least rotation of the input's primitive root.

use std::cmp::Ordering;
use std::ops::Range;

use either::Either::{Left, Right};

use crate::bwt::Form;
use crate::bwt::circular::CircularWord;
use crate::bwt::sort::wrapped;
use crate::prefetch::prefetch;
use crate::scan::Scanner;
use crate::{Order, Run};

/// A view of the input, or of its rotated root, that makes no copy.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub order: Order,
    pub scanner: Scanner,
    pub form: Form,
    bytes: &'a [u8],
    /// The offset in `bytes` of the text's position 0.
    turn: usize,
    /// The input is `bytes` repeated this many times.
    pub exponent: usize,
}

/// The infinite repetition of the rotation that starts at `offset` in the first factor of `run`.
#[derive(Clone, Copy)]
pub(super) struct Repetition {
    pub run: Run,
    pub offset: usize,
}

impl Repetition {
    /// The text position of the repetition's byte at `index`.
    #[inline(always)]
    pub fn position(self, index: usize) -> usize {
        let offset = self.offset + index;
        self.run.offset + if offset < self.run.length { offset } else { offset % self.run.length }
    }
}

impl<'a> Text<'a> {
    pub fn new(order: Order, form: Form, input: &'a [u8]) -> Self {
        let scanner = Scanner::new();
        let whole = Self { order, scanner, form, bytes: input, turn: 0, exponent: 1 };
        if form == Form::Bijective || input.is_empty() {
            return whole;
        }
        let word = CircularWord::whole(order, input);
        Self { bytes: word.root(input), turn: word.turn, exponent: word.roots.repeats, ..whole }
    }

    pub fn len(self) -> usize {
        self.bytes.len()
    }

    /// Converts an `offset` in a factor of `run` to the offset in the unrotated
    /// input's copy of that factor.
    #[inline(always)]
    pub fn unturned(self, run: Run, offset: usize) -> usize {
        wrapped(offset + self.turn, run.length)
    }

    #[inline(always)]
    pub fn at(self, position: usize) -> u8 {
        self.bytes[wrapped(position + self.turn, self.len())]
    }

    #[inline(always)]
    pub fn prefetch(self, position: usize) {
        prefetch(self.bytes, wrapped(position + self.turn, self.len()));
    }

    /// The longest prefix of `range` that is contiguous in memory.
    #[inline(always)]
    pub fn slice(self, range: Range<usize>) -> &'a [u8] {
        let rest = &self.bytes[wrapped(range.start + self.turn, self.len())..];
        &rest[..rest.len().min(range.len())]
    }

    pub fn copy(self, start: usize, copy: &mut [u8]) {
        let first = self.slice(start..start + copy.len());
        let (head, tail) = copy.split_at_mut(first.len());
        head.copy_from_slice(first);
        tail.copy_from_slice(&self.bytes[..tail.len()]);
    }

    /// The runs of equal factors in `range`, which must consist of whole factors.
    pub fn runs(self, range: Range<usize>) -> impl Iterator<Item = Run> {
        let root = Run { offset: 0, length: self.len(), repeats: 1 };
        if self.form == Form::Plain {
            return Left((!range.is_empty()).then_some(root).into_iter());
        }
        let runs = self.scanner.factorize(self.order, &self.bytes[range.clone()]);
        Right(runs.map(move |run| Run { offset: range.start + run.offset, ..run }))
    }

    /// Compares the bytes at `indexes` of a `pair` of repetitions that agree before them. Returns the index up to
    /// which they are known to agree, and their order if they differ there.
    pub fn compare(self, pair: [Repetition; 2], indexes: Range<usize>) -> (usize, Ordering) {
        let [left, right] = pair;
        let [short, long] = if left.run.length < right.run.length { pair } else { [right, left] };
        let from = |repetition @ Repetition { run, .. }: Repetition, index| {
            self.slice(repetition.position(index)..run.offset + run.length)
        };
        // Repetitions that agree for the sum of their periods agree for ever (Fine and Wilf).
        let end = indexes.end.min(left.run.length + right.run.length);
        let mut common = indexes.start;
        while common < end {
            // After one period, the short repetition repeats bytes that matched the long one. Read them
            // from the long one, whose contiguous slices are longer.
            let ours = match common.checked_sub(short.run.length) {
                Some(earlier) => from(long, earlier),
                None => from(short, common),
            };
            let theirs = from(long, common);
            let span = ours.len().min(theirs.len()).min(end - common);
            let equal = self.scanner.common_prefix(&ours[..span], theirs);
            common += equal;
            if equal < span {
                let bytes = self.at(left.position(common)).cmp(&self.at(right.position(common)));
                return (common, self.order.at(common, bytes));
            }
        }
        (common, Ordering::Equal)
    }
}
