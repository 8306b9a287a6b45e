//! Cutting the text into blocks. Factors come from left to right, so that each is the least so far.

use std::ops::Range;

use super::text::Text;
use crate::bwt::{Form, MAX_LENGTH};
use crate::{Order, Run};

/// Whole factors, or a piece of a long one.
pub(super) struct Block {
    pub range: Range<usize>,
    /// The factor that it is a piece of. All further right in that is finished, and unless nothing is,
    /// at least as long as the piece.
    pub long_factor: Option<Range<usize>>,
    /// Its first and its last run, with the copies that other blocks hold.
    pub outer_runs: [Run; 2],
}

impl Block {
    /// The positions of earlier blocks: in earlier factors, and in its own.
    pub fn finished(&self) -> [Range<usize>; 2] {
        let factors = self.long_factor.as_ref().unwrap_or(&self.range);
        [0..factors.start, self.range.end..factors.end]
    }

    pub fn finished_length(&self) -> usize {
        self.finished().iter().map(Range::len).sum()
    }
}

/// The most that one block may hold.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    piece: usize,
    factors: usize,
    runs: usize,
}

impl Limits {
    pub fn of_length(length: usize) -> Self {
        let length = length.min(MAX_LENGTH);
        Self { piece: length, factors: length, runs: length }
    }

    /// For each position, a piece takes 4 bytes of suffix array, and beside them 2 or 4 of symbols, or
    /// later 1 of counters and 1.5 of rank structure. Whole factors take up to 9, and 12 for each run.
    pub fn of_memory(order: Order, text: &[u8], memory: usize) -> Self {
        let for_overflows = (text.len() / 64).min(memory / 2);
        let positions = |eighths: usize| {
            ((memory - for_overflows) / eighths).saturating_mul(8).clamp(1, MAX_LENGTH)
        };
        let has_wide_symbols = order == Order::Alternating && has_nearly_all_pairs(text);
        let factors = positions(84);
        Self {
            piece: positions(if has_wide_symbols { 65 } else { 53 }),
            factors,
            runs: factors.div_ceil(8),
        }
    }
}

/// Whether the pairs of a piece may need more than 16 bits, once the pivot has split a letter.
fn has_nearly_all_pairs(text: &[u8]) -> bool {
    let mut is_seen = vec![false; 1 << 16];
    for pair in text.windows(2) {
        is_seen[usize::from(u16::from_le_bytes([pair[0], pair[1]]))] = true;
    }
    is_seen.iter().filter(|&&is_seen| !is_seen).count() < 4 * 258
}

pub(super) fn blocks(text: Text, limits: Limits) -> Vec<Block> {
    let (mut blocks, mut runs_in_last) = (Vec::new(), 0);
    for run in text.runs(0..text.len()) {
        // The one factor of a plain transform may not lie together in memory.
        if run.length > limits.factors || text.form == Form::Plain {
            blocks.extend(run.factors().flat_map(|factor| pieces(run, factor, limits.piece)));
            continue;
        }
        let mut start = run.offset;
        while start < run.end() {
            match blocks.last_mut() {
                Some(Block { range, long_factor: None, outer_runs })
                    if range.len() + run.length <= limits.factors && runs_in_last < limits.runs =>
                {
                    let room = limits.factors - range.len();
                    range.end = if run.end() - start <= room {
                        run.end()
                    } else {
                        start + room / run.length * run.length
                    };
                    outer_runs[1] = run;
                    (start, runs_in_last) = (range.end, runs_in_last + 1);
                }
                _ => {
                    blocks.push(Block {
                        range: start..start,
                        long_factor: None,
                        outer_runs: [run; 2],
                    });
                    runs_in_last = 0;
                }
            }
        }
    }
    blocks
}

/// From right to left, and all about as long.
fn pieces(run: Run, factor: Range<usize>, longest: usize) -> impl Iterator<Item = Block> {
    let length = factor.len().div_ceil(factor.len().div_ceil(longest));
    (0..factor.len()).step_by(length).map(move |finished| {
        let end = factor.end - finished;
        let range = end.saturating_sub(length).max(factor.start)..end;
        Block { range, long_factor: Some(factor.clone()), outer_runs: [run; 2] }
    })
}

/// Rows within a block have 32 bits, however much memory there is. Positions in the text have more.
#[test]
#[cfg(target_pointer_width = "64")]
fn blocks_of_a_huge_factor_stay_within_32_bits() {
    let run = Run { offset: 5 << 32, length: (3 << 32) + 1, repeats: 1 };
    for limits in [Limits::of_length(1 << 32), Limits::of_memory(Order::Alternating, b"", 1 << 40)]
    {
        assert_eq!([limits.piece, limits.factors], [MAX_LENGTH; 2]);
        let mut end = run.end();
        for block in pieces(run, run.offset..run.end(), limits.piece) {
            assert!(block.range.end == end && block.range.len() <= MAX_LENGTH);
            assert_eq!(block.finished_length(), run.offset + run.end() - end);
            end = block.range.start;
        }
        assert_eq!(end, run.offset);
    }
}
