//! Finding which rotations of a piece are *above*, that is greater than, its *pivot*: the rotation that
//! starts at the piece's end.
//!
//! The first eight bytes nearly always decide. Longer matches use the Z algorithm, so the time is
//! linear. If a match reaches the end of the piece, what remains is to compare the pivot with a rotation
//! of an earlier block, and sides.rs has that answer.

use std::ops::Range;

use super::sides::Sides;
use super::text::Text;
use crate::Error;
use crate::memory::Array;
use crate::scan::Scanner;

/// Returns a bit for each position of `piece`, which is set if the rotation there is above the pivot.
pub(super) fn compare(text: Text, piece: Range<usize>, sides: &Sides) -> Result<Array<u8>, Error> {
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
