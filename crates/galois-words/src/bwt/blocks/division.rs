//! Dividing the text into blocks that fit the memory. Factors are taken from left to right, so that each
//! is the least so far.

use std::ops::Range;

use super::text::Text;
use crate::bwt::Form;
use crate::plan::MAX_LENGTH;
use crate::{Order, Run};

/// The positions whose rotations are sorted together: some whole factors, or a
/// *piece* of one long factor.
pub(super) struct Block {
    pub range: Range<usize>,
    /// For a piece, its factor. The part of the factor to the right of the piece is finished. That part
    /// is either empty or at least as long as the piece, which piece.rs relies on.
    pub long_factor: Option<Run>,
    /// The first and the last run of equal factors in the block, including the copies in other blocks.
    pub outer_runs: [Run; 2],
}

impl Block {
    /// The positions that earlier blocks have finished: in earlier factors, and in
    /// this block's own factor.
    pub fn finished(&self) -> [Range<usize>; 2] {
        let factors =
            self.long_factor.map_or(self.range.clone(), |factor| factor.offset..factor.end());
        [0..factors.start, self.range.end..factors.end]
    }

    pub fn finished_length(&self) -> usize {
        self.finished().iter().map(Range::len).sum()
    }
}

/// The most that one block may hold.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The length of a piece.
    piece: usize,
    /// The length of a block of whole factors.
    factors: usize,
    /// The number of runs of equal factors.
    runs: usize,
}

impl Limits {
    #[cfg(test)]
    pub fn of_length(length: usize) -> Self {
        let length = length.min(MAX_LENGTH);
        Self { piece: length, factors: length, runs: length }
    }

    /// The limits for `memory` bytes, from which the overflows of the gap counters are deducted first.
    ///
    /// A piece takes 4 bytes per position for its suffix array. Beside that it takes 2 or 4 for symbols,
    /// and later 1 for the gap counters and 1.5 for the wavelet tree. Whole factors take up to 9 bytes
    /// per position, and 12 per run of equal factors.
    pub fn of_memory(order: Order, text: &[u8], memory: usize) -> Self {
        let for_overflows = (text.len() / 64).min(memory / 2);
        // How many positions fit if each takes this many eighths of a byte.
        let positions = |eighths: usize| {
            ((memory - for_overflows) / eighths).saturating_mul(8).clamp(1, MAX_LENGTH)
        };
        let has_wide_symbols = order == Order::Alternating && has_nearly_all_pairs(text);
        let (piece, factors) = (positions(if has_wide_symbols { 65 } else { 53 }), positions(84));
        Self { piece, factors, runs: factors.div_ceil(8) }
    }
}

/// Whether the ranks of a piece's byte pairs may need more than 16 bits. The alternating order sorts
/// such pairs, and the pivot adds some by splitting one byte into three letters.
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
        // The one factor of a plain transform may wrap round the input's end, which only pieces allow.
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
                    range.end = run.end().min(start + room / run.length * run.length);
                    outer_runs[1] = run;
                    (start, runs_in_last) = (range.end, runs_in_last + 1);
                }
                _ => {
                    let range = start..start;
                    blocks.push(Block { range, long_factor: None, outer_runs: [run; 2] });
                    runs_in_last = 0;
                }
            }
        }
    }
    blocks
}

/// Divides `factor` into pieces of about equal length, from right to left.
fn pieces(run: Run, factor: Range<usize>, longest: usize) -> impl Iterator<Item = Block> {
    let length = factor.len().div_ceil(factor.len().div_ceil(longest));
    let long_factor = Some(Run { offset: factor.start, length: factor.len(), repeats: 1 });
    (0..factor.len()).step_by(length).map(move |finished| {
        let end = factor.end - finished;
        let range = end.saturating_sub(length).max(factor.start)..end;
        Block { range, long_factor, outer_runs: [run; 2] }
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
