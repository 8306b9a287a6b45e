//! v and δ, from the PLCP array (`lcp.rs`) in the lexicographic order.
//!
//! A *piece* is a stretch of positions along which the PLCP value falls by 1 at each step. The array has at most one piece for
//! each run of the BWT, and both measures take constant time for a piece.
//!
//! A suffix begins with a new substring of length `k` if its value is below `k`, and it has `k` letters. So
//! `d(k)` is the number of values below `k`, less `k - 1`. The slope of that function changes only at the least value of
//! a piece, and after its greatest value. Between two such places `d(k) / k` is monotone, so δ is attained at one of them.

use super::{Measure, Values};
use crate::Error;
use crate::memory::push;

/// The changes of the slope below this `k` are summed in an array. The others are few, and are sorted.
const NEAR: usize = 1 << 12;

/// The first value of a piece, and its length.
type Piece = (usize, usize);

/// v and δ of a text of this `length`, whose `pieces` go from left to right.
pub fn measure(length: usize, pieces: impl Iterator<Item = Piece>) -> Result<Values, Error> {
    let (mut near, mut far) = (vec![0isize; NEAR.min(length + 1)], Vec::new());
    // The next phrase of the lex-parse begins `offset` positions after the start of the piece.
    let (mut phrases, mut offset) = (0usize, 0);
    for (first, positions) in pieces {
        while offset < positions {
            (phrases, offset) = (phrases + 1, first.max(offset + 1));
        }
        offset -= positions;
        for (k, change) in [((first + 1).saturating_sub(positions), 1), (first + 1, -1)] {
            match near.get_mut(k) {
                Some(sum) => *sum += change,
                None => push(&mut far, (k, change))?,
            }
        }
    }
    far.sort_unstable_by_key(|&(k, _)| k);

    let (mut delta, mut substrings, mut slope, mut last) = (0.0f64, 1, -1, 0);
    for (k, change) in near.into_iter().enumerate().chain(far) {
        substrings += slope * (k - last) as isize;
        if k > 0 {
            delta = delta.max(substrings as f64 / k as f64);
        }
        (slope, last) = (slope + change, k);
    }
    Ok(vec![(Measure::V, phrases as f64), (Measure::Delta, delta)])
}
