//! A slice of bytes as a bit vector, from the lowest bit of each byte up.

use std::ops::Range;

#[inline(always)]
pub(super) fn get(bits: &[u8], position: usize) -> bool {
    bits[position / 8] >> (position % 8) & 1 == 1
}

#[inline(always)]
pub(super) fn set(bits: &mut [u8], position: usize, value: bool) {
    let byte = &mut bits[position / 8];
    *byte = *byte & !(1 << (position % 8)) | u8::from(value) << (position % 8);
}

pub(super) fn fill(bits: &mut [u8], positions: Range<usize>, value: bool) {
    let start = positions.start.next_multiple_of(8).min(positions.end);
    let end = (positions.end / 8 * 8).max(start);
    bits[start / 8..end / 8].fill(if value { u8::MAX } else { 0 });
    for position in (positions.start..start).chain(end..positions.end) {
        set(bits, position, value);
    }
}
