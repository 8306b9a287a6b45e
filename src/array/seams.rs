//! Cutting a text into stretches that can be worked on side by side.
//!
//! The carries of `short.rs` come from the right, and a run passes them on for as long as it lasts. So a
//! stretch ends at a *seam*: where the next block has no short period, and so decides them all.

use super::short::{BLOCK, REACH};

pub(super) struct Stretch<'a> {
    pub offset: usize,
    /// From the offset to the end of the text.
    pub bytes: &'a [u8],
    pub lengths: &'a mut [u32],
}

/// From left to right. All but the last have the `least_length`, or more.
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
