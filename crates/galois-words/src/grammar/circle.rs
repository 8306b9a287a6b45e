//! A rotation of a word in a text, and the comparison of two words within that rotation.
//!
//! The plain and the extended BWT need the grammar of a least rotation. The rotation is read where it
//! lies, as two slices of the text, so that the text is never copied.

use std::cmp::Ordering;
use std::ops::Range;

use crate::prefetch::prefetch;
use crate::scan::Scanner;
use crate::{Order, Run};

/// The word at `start..end` in a text, read from the offset `turn` to its end, and then from its start.
///
/// A *position* counts the letters of the rotation, beginning with `start`. An *offset* is an index
/// into the text.
#[derive(Clone, Copy, Default)]
pub(super) struct Circle {
    pub start: usize,
    pub end: usize,
    pub turn: usize,
}

impl Circle {
    /// The rotation at `turn` of the first of these `copies` of a word.
    pub fn new(copies: Run, turn: usize) -> Self {
        Self { start: copies.offset, end: copies.offset + copies.length, turn }
    }

    /// The offsets from `position` on, as far as they are contiguous.
    #[inline(always)]
    fn rest(&self, position: usize) -> Range<usize> {
        let (offset, Self { start, end, .. }) = (position + self.turn, *self);
        if offset < end { offset..end } else { offset - (end - start)..start + self.turn }
    }
}

/// Compares neighbouring Galois (or Lyndon) words in a [`Circle`].
pub(super) struct Comparer<'a> {
    order: Order,
    text: &'a [u8],
    circle: Circle,
    /// The letters that are being read, and the position of the first. Most comparisons stay within them.
    near: (&'a [u8], usize),
    /// The number of bytes that long comparisons have read.
    pub compared: usize,
}

impl<'a> Comparer<'a> {
    pub fn new(order: Order, text: &'a [u8]) -> Self {
        Self { order, text, circle: Circle::default(), near: (&[], 0), compared: 0 }
    }

    /// Turns to a new `circle`, and splits `positions` at its *seam*: the position of the word's own first letter, where the
    /// text is not contiguous. The side after the seam comes first, because it is read first. Either side may be empty.
    pub fn begin(&mut self, circle: Circle, positions: Range<usize>) -> [Range<usize>; 2] {
        self.circle = circle;
        let seam = (circle.end - circle.turn).clamp(positions.start, positions.end);
        [seam..positions.end, positions.start..seam]
    }

    /// Turns to the words that start at `positions`, which lie on one side of the seam. Returns their offsets.
    pub fn select(&mut self, positions: Range<usize>) -> Range<usize> {
        let start = self.circle.rest(positions.start).start;
        let offsets = start..start + positions.len();
        self.near = (&self.text[offsets.clone()], positions.start);
        offsets
    }

    /// Compares the word at the positions `start..end` with the next word, which has `next_length` letters.
    ///
    /// The comparison ends with the shorter word, whose end counts as the least symbol.
    #[inline(always)]
    pub fn compare(&mut self, start: usize, end: usize, next_length: usize) -> Ordering {
        let (length, (near, first)) = (end - start, self.near);
        let shorter = length.min(next_length);
        if let Some(both) = near.get(start - first..end - first + 8)
            && let (Some(&own), Some(&next)) = (both.first_chunk(), both.last_chunk())
            && (own != next || shorter <= 8)
        {
            // The first eight bytes decide: by a difference within the shorter word, or else by the lengths.
            let [own, next] = [own, next].map(u64::from_be_bytes);
            let common = ((own ^ next).leading_zeros() as usize / 8).min(shorter);
            let (own, next) =
                if common < shorter { (own, next) } else { (length as u64, next_length as u64) };
            return self.order.at(common, own.cmp(&next));
        }
        let common = self.common_prefix(start, end, shorter);
        // The first different letters decide. If one word is a prefix of the other, the lengths decide.
        let letter = |start| usize::from(self.text[self.circle.rest(start + common).start]);
        let (own, next) =
            if common < shorter { (letter(start), letter(end)) } else { (length, next_length) };
        self.order.at(common, own.cmp(&next))
    }

    /// The length of the common prefix of the positions `left` and `right`, up to `most`.
    #[inline(never)]
    pub fn common_prefix(&mut self, left: usize, right: usize, most: usize) -> usize {
        let mut common = 0;
        while common < most {
            let [left, right] =
                [left, right].map(|start| &self.text[self.circle.rest(start + common)]);
            let reach = left.len().min(right.len()).min(most - common);
            let equal = Scanner::new().common_prefix(&left[..reach], right);
            common += equal;
            if equal < reach {
                break;
            }
        }
        self.compared += common;
        common
    }
}

/// The length of the longest common suffix of two slices.
#[inline(always)]
pub(super) fn common_suffix(left: &[u8], right: &[u8]) -> usize {
    /// Extends a `known` common suffix by whole chunks. Comparing a chunk has no branch, so the compiler
    /// turns it into vector code.
    #[inline(always)]
    fn extend<const CHUNK: usize>(left: &[u8], right: &[u8], known: usize) -> usize {
        let [chunks, others] = [left, right]
            .map(|bytes| bytes[..bytes.len() - known].as_rchunks::<CHUNK>().1.iter().rev());
        let is_equal = |(index, (chunk, other)): &(usize, (&[u8; CHUNK], &[u8; CHUNK]))| {
            // The CPU's own prefetching is slow to follow a backward scan.
            if CHUNK == 64 {
                prefetch(left, left.len().wrapping_sub(CHUNK * index + 2048));
            }
            chunk.iter().zip(*other).fold(0, |bits, (left, right)| bits | left ^ right) == 0
        };
        known + CHUNK * chunks.zip(others).enumerate().take_while(is_equal).count()
    }
    extend::<1>(left, right, extend::<8>(left, right, extend::<64>(left, right, 0)))
}
