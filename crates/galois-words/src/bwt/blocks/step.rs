//! One step of backward search in the BWT of a block: from the rank of a finished rotation to the rank of the
//! rotation that starts a byte earlier. The *rank* of a rotation is the number of the block's rows that are less.
//!
//! Suppose that the rotation after a byte `c` has rank `r`. The rows that are less than the rotation at `c` are
//! then all rows that begin with a smaller byte, and one for each `c` before row `r` of the BWT. In the
//! alternating order, each `c` from row `r` on counts instead.
//!
//! This count is exact for a block of whole factors. A block that is only a *piece* of a long factor does not wrap
//! round, so its BWT has one byte too many and one too few:
//!
//! | byte | what is wrong | correction |
//! | --- | --- | --- |
//! | the byte before the piece | it is in the BWT, but no row begins there | count one less, if its row is before row `r` |
//! | the piece's last byte | a row begins there, but the BWT lacks it | count one more, if the rotation after the piece is less than the current rotation |
//!
//! `sides.rs` keeps a bit for each finished rotation that decides the second correction.

use std::ops::Range;

use super::lanes::Stretch;
use super::rows::{Rows, Sorted};
use super::sides::Sides;
use super::text::Text;
use crate::Error;
use crate::rank::{RankQuery, Wavelet, buckets, last_to_first};

/// The BWT of a block, prepared for backward steps.
pub(super) struct Stepper<'a> {
    text: Text<'a>,
    wavelet: Wavelet<'a>,
    by_byte: [OfByte; 256],
    /// In a piece, the row of the rotation at its start. That row ends in the byte before the piece.
    start_row: usize,
}

/// The count, the bucket and the two corrections of one byte value. Each correction is the number 0 or 1, so that
/// a backward step has no branch.
struct OfByte {
    /// How often the byte occurs in the block's BWT.
    count: usize,
    /// The rows that begin with the byte.
    bucket: Range<usize>,
    is_before_piece: usize,
    is_last_of_piece: usize,
}

impl<'a> Stepper<'a> {
    /// Prepares the BWT `column` of these `rows`.
    pub fn new(rows: &Rows<'a>, column: &[u8]) -> Result<Self, Error> {
        let wavelet = Wavelet::new(column)?;
        let (mut first_bytes, mut start_row) = (wavelet.counts, 0);
        let (mut before_piece, mut last_of_piece) = (None, None);
        if let Sorted::Piece(piece) = &rows.sorted {
            start_row = piece.start_row;
            let last = rows.text.at(rows.block.range.end - 1);
            first_bytes[*last_of_piece.insert(usize::from(last))] += 1;
            first_bytes[*before_piece.insert(usize::from(column[start_row]))] -= 1;
        }
        let buckets = buckets(&first_bytes);
        let by_byte = std::array::from_fn(|byte| OfByte {
            count: wavelet.counts[byte],
            bucket: buckets[byte].clone(),
            is_before_piece: usize::from(before_piece == Some(byte)),
            is_last_of_piece: usize::from(last_of_piece == Some(byte)),
        });
        Ok(Self { text: rows.text, wavelet, by_byte, start_row })
    }

    /// Moves each of the `stretches` back by one position. `queries` is scratch space.
    ///
    /// A bit of `sides` says whether a rotation is greater than the one at the end of the piece. Pieces are taken
    /// from right to left, so the next piece ends where this one starts. The step therefore replaces each bit that
    /// it reads by the comparison with the rotation in [`Self::start_row`].
    #[inline(never)]
    pub fn step(&self, stretches: &mut [Stretch], queries: &mut [RankQuery<1>], sides: &mut Sides) {
        let (text, digits) = (self.text, self.wavelet.digits());
        for (stretch, query) in stretches.iter_mut().zip(&mut *queries) {
            stretch.positions.end -= 1;
            *query = RankQuery { byte: text.at(stretch.positions.end), places: [stretch.rank] };
        }
        self.wavelet.rank_all(&mut queries[..stretches.len()]);
        for (stretch, &RankQuery { byte, places: [place] }) in stretches.iter_mut().zip(&*queries) {
            let of_byte = &self.by_byte[usize::from(byte)];
            let exceeds_start = stretch.rank > self.start_row;
            let exceeds_end = sides.replace_next(stretch.positions.end, exceeds_start);
            let before = place.min(of_byte.count)
                + (of_byte.is_last_of_piece & usize::from(exceeds_end))
                - (of_byte.is_before_piece & usize::from(exceeds_start));
            stretch.rank = last_to_first(text.order, &of_byte.bucket, before..before).start;
            digits.prefetch(stretch.rank);
        }
    }
}
