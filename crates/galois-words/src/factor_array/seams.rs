//! Splits a text into *stretches*, whose short factors threads can find independently.
//!
//! `short.rs` passes carries from right to left, and a run hands them on for as long as it lasts. So a
//! stretch may only end at a *seam*: a position whose next 64 bytes differ from the 64 bytes at each
//! distance from 1 to 16. Each carry is then decided within 80 bytes, and needs nothing from the thread
//! of the next stretch.

use super::short::{BLOCK, REACH};

pub(super) struct Stretch<'a> {
    pub offset: usize,
    /// The text from `offset` to its very end, since comparisons read beyond the stretch.
    pub bytes: &'a [u8],
    /// The stretch's own entries of the factor array.
    pub lengths: &'a mut [u32],
}

/// The stretches of `text`, from left to right. All but the last have at least `least_length` bytes.
pub(super) fn stretches<'a>(
    text: &'a [u8],
    mut lengths: &'a mut [u32],
    least_length: usize,
) -> impl Iterator<Item = Stretch<'a>> {
    std::iter::from_fn(move || {
        let offset = text.len() - lengths.len();
        let bytes = Some(&text[offset..]).filter(|bytes| !bytes.is_empty())?;
        let mut ends = (least_length..bytes.len().saturating_sub(BLOCK + REACH)).step_by(BLOCK);
        let end = ends.find(|&end| is_seam(&bytes[end..])).unwrap_or(bytes.len());
        Some(Stretch { offset, bytes, lengths: lengths.split_off_mut(..end)? })
    })
}

fn is_seam(rest: &[u8]) -> bool {
    (1..=REACH).all(|period| rest[..BLOCK] != rest[period..][..BLOCK])
}
