//! Sorting the rotations that start in a *piece*: a block that is only a part of a long factor.
//!
//! These rotations continue beyond the piece, with the rotation at its end, the *pivot*. Once each is
//! known to be above or below the pivot, a suffix sort of the piece alone orders them.

use std::ops::Range;

use super::bits;
use super::sides::Sides;
use super::text::Text;
use crate::bwt::sort::{gather, suffixes};
use crate::memory::Array;
use crate::scan::Scanner;
use crate::{Error, Run};

pub(super) struct Piece {
    pub factor: Run,
    /// For each row, the offset in the piece at which its rotation starts.
    pub starts: Array<u32>,
    /// The row of the rotation at the piece's start, which is the pivot of the next piece.
    pub start_row: usize,
}

/// Sorts the piece `range` of `factor`. Also writes the piece's BWT to `column`, and notes in
/// `sides` on which side of the next pivot its rotations lie.
pub(super) fn sort(
    text: Text,
    factor: Run,
    range: Range<usize>,
    column: &mut [u8],
    sides: &mut Sides,
) -> Result<Piece, Error> {
    let length = range.len();
    let (above, pivot) = if range.end == factor.end() {
        sides.begin_factor(factor.offset);
        (Array::of(length.div_ceil(8), std::iter::repeat(u8::MAX))?, text.at(factor.offset))
    } else {
        (above_pivot(text, range.clone(), sides)?, text.at(range.end))
    };
    // `column` holds a copy of the piece until the BWT replaces it.
    text.copy(range.start, column);
    let is_start_above = bits::get(&above, 0);
    let mut letters = Array::zeroed(length + 1)?;
    for ((letters, bytes), &bits) in letters.chunks_mut(8).zip(column.chunks(8)).zip(&*above) {
        for (bit, (letter, &byte)) in letters.iter_mut().zip(bytes).enumerate() {
            *letter = suffixes::letter(byte, bits >> bit & 1 == 1);
        }
    }
    letters[length] = suffixes::pivot_letter(pivot);
    drop(above);
    let starts = suffixes::sort(text.order, letters)?;

    // `shifted` holds the byte before each position, which is the last byte of the rotation there.
    let mut shifted = Array::zeroed(length)?;
    shifted[0] = text.at(if range.start == factor.offset { factor.end() } else { range.start } - 1);
    shifted[1..].copy_from_slice(&column[..length - 1]);
    column.iter_mut().zip(gather(&shifted, &starts)).for_each(|(slot, byte)| *slot = byte);

    let start_row = starts.iter().take_while(|&&start| start > 0).count();
    if range.start > factor.offset {
        let above = starts[start_row + 1..].iter().map(|&start| range.start + start as usize);
        sides.add_piece(range.clone(), above.chain((!is_start_above).then_some(range.end)));
    }
    Ok(Piece { factor, starts, start_row })
}

/// Returns a bit for each position of `piece`, which is set if the rotation there is *above*, that is greater than, the pivot.
///
/// The first eight bytes nearly always decide. Longer matches use the Z algorithm, so the time is
/// linear. If a match reaches the end of the piece, what remains is to compare the pivot with a rotation
/// of an earlier block, and `sides` has that answer.
fn above_pivot(text: Text, piece: Range<usize>, sides: &Sides) -> Result<Array<u8>, Error> {
    let length = piece.len();
    let (mut window, mut lengths) = (Array::zeroed(2 * length)?, Array::zeroed(length)?);
    text.copy(piece.start, &mut window);
    let (bytes, pivot) = window.split_at(length);
    let mut matcher =
        Matcher { scanner: text.scanner, pivot, lengths: &mut lengths, known: 1, own_match: 0..0 };
    let flips = text.order.key_mask();
    let key = |bytes: &[u8]| bytes.first_chunk().map(|&eight| u64::from_be_bytes(eight) ^ flips);

    let (pivot_key, mut last_match) = (key(pivot), 0..0);
    let mut is_above = |position: usize| match (key(&bytes[position..]), pivot_key) {
        (Some(ours), Some(theirs)) if ours != theirs => ours > theirs,
        _ => {
            let common = matcher.common(bytes, position, &mut last_match);
            let ordering = match bytes.get(position + common) {
                Some(byte) => byte.cmp(&pivot[common]),
                None => sides.pivot_against_next(piece.end + common - 1),
            };
            text.order.at(common, ordering).is_gt()
        }
    };
    let eight_bits = |start: usize| {
        (start..length.min(start + 8))
            .fold(0, |bits, position| bits | u8::from(is_above(position)) << (position % 8))
    };
    Array::of(length.div_ceil(8), (0..length).step_by(8).map(eight_bits))
}

/// The Z algorithm for the pivot. It computes the Z array only as far as needed.
struct Matcher<'a> {
    scanner: Scanner,
    pivot: &'a [u8],
    /// The Z array: how far the pivot matches itself at each offset.
    /// Entries from `known` on are not yet computed.
    lengths: &'a mut [u32],
    known: usize,
    /// The match of the pivot with itself that reaches furthest.
    own_match: Range<usize>,
}

impl Matcher<'_> {
    /// The length of the common prefix of the pivot and `bytes[position..]`. `last_match` is the match
    /// at an earlier position that reaches furthest.
    fn common(&mut self, bytes: &[u8], position: usize, last_match: &mut Range<usize>) -> usize {
        while position < last_match.end && self.known <= position - last_match.start {
            let mut own_match = self.own_match.clone();
            self.lengths[self.known] = self.extend(self.pivot, self.known, &mut own_match) as u32;
            (self.known, self.own_match) = (self.known + 1, own_match);
        }
        self.extend(bytes, position, last_match)
    }

    #[inline(always)]
    fn extend(&self, bytes: &[u8], position: usize, last_match: &mut Range<usize>) -> usize {
        let mut common = last_match.end.saturating_sub(position);
        if common > 0 {
            let copied = self.lengths[position - last_match.start] as usize;
            if copied != common {
                return copied.min(common);
            }
        }
        common += self.scanner.common_prefix(&bytes[position + common..], &self.pivot[common..]);
        *last_match = position..position + common;
        common
    }
}
