//! Which rotations of a piece are above its pivot, the rotation at its end.
//!
//! Eight bytes nearly always tell. Longer matches take the Z algorithm, so the time is linear. One
//! that reaches the pivot leaves the pivot against a finished rotation, whose side is known.

use std::ops::Range;

use super::sides::Sides;
use super::text::Text;
use crate::Order;
use crate::bwt::Error;
use crate::memory::Array;
use crate::scan::Scanner;

/// A bit for each position of the piece.
pub(super) fn compare(text: Text, piece: Range<usize>, sides: &Sides) -> Result<Array<u8>, Error> {
    let length = piece.len();
    let (mut window, mut lengths) = (Array::zeroed(2 * length)?, Array::zeroed(length)?);
    text.copy(piece.start, &mut window);
    let (bytes, pivot) = window.split_at(length);
    let mut matcher =
        Matcher { scanner: text.scanner, pivot, lengths: &mut lengths, known: 1, own_match: 0..0 };
    let flips = if text.order == Order::Alternating { 0x00ff_00ff_00ff_00ff } else { 0 };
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
    Ok(Array::of(length.div_ceil(8), (0..length).step_by(8).map(eight_bits))?)
}

struct Matcher<'a> {
    scanner: Scanner,
    pivot: &'a [u8],
    /// How long the pivot matches itself at each offset. Only the first `known` have been needed.
    lengths: &'a mut [u32],
    known: usize,
    own_match: Range<usize>,
}

impl Matcher<'_> {
    /// How long the pivot matches `bytes` at `position`. `last_match` is the one that reaches furthest
    /// among those at earlier positions.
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
