//! The *places* of a search pattern: the positions at which it occurs, as `search --locate` prints
//! them.
//!
//! A pattern can have millions of places, so they are formatted a piece at a time, as they are written.

use std::io::Write;

use galois_words::index::{RecordKind, RecordTable};
use serde::{Serialize, Serializer};

use crate::input::RecordName;
use crate::input::strand::Strand;

/// A piece of text ends with the place that takes it to this many bytes.
const PIECE: usize = 1 << 14;

/// The places of one pattern. They fill the last column of its row.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub positions: &'a [usize],
    /// The positions of the reverse complement, if both strands were searched.
    pub reverse: Option<&'a [usize]>,
    /// Maps a position to a record and an offset in that record, if the index has records.
    pub records: Option<&'a RecordTable<'a>>,
}

#[derive(Serialize)]
struct Hit<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    record: Option<RecordName<'a>>,
    offset: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    strand: Option<Strand>,
}

impl<'a> Places<'a> {
    /// The name of the JSON field: `offsets` for bare numbers, `hits` for objects with a record or a
    /// strand.
    pub fn field(self) -> &'static str {
        if self.are_hits() { "hits" } else { "offsets" }
    }

    fn are_hits(self) -> bool {
        self.records.is_some() || self.reverse.is_some()
    }

    /// Whether the places include the names of records, which may hold any character.
    pub(super) fn have_names(self) -> bool {
        self.records.is_some_and(|records| records.kind != RecordKind::Lines)
    }

    /// The places as text, not yet escaped: `record:offset(strand)`, or as much of that as a place has. A piece holds
    /// many places with a space between any two, and a space belongs between two pieces as well.
    pub(super) fn pieces(self) -> impl Iterator<Item = String> {
        let mut hits = self.hits();
        std::iter::from_fn(move || {
            let mut piece = Vec::new();
            while piece.len() < PIECE
                && let Some(Hit { record, offset, strand }) = hits.next()
            {
                // Writing to a vector cannot fail.
                if let Some(record) = record {
                    let _ = write!(piece, "{record}:");
                }
                piece.extend_from_slice(itoa::Buffer::new().format(offset).as_bytes());
                if let Some(strand) = strand {
                    let _ = write!(piece, "({strand})");
                }
                piece.push(b' ');
            }
            piece.pop()?;
            // The names of records are escaped to UTF-8 as they are appended.
            String::from_utf8(piece).ok()
        })
    }

    /// Merges the sorted positions of both strands. The forward strand comes first in a tie.
    fn hits(self) -> impl Iterator<Item = Hit<'a>> {
        let (mut forward, mut reverse) = (self.positions, self.reverse.unwrap_or_default());
        std::iter::from_fn(move || {
            let is_forward =
                reverse.first().is_none_or(|other| forward.first().is_some_and(|own| own <= other));
            let (&position, strand) = if is_forward {
                (forward.split_off_first()?, Strand::Forward)
            } else {
                (reverse.split_off_first()?, Strand::Reverse)
            };
            let place = self.records.and_then(|records| records.place(position));
            Some(Hit {
                record: place.map(|(record, _)| record.into()),
                offset: place.map_or(position, |(_, offset)| offset),
                strand: self.reverse.map(|_| strand),
            })
        })
    }
}

/// The JSON array of the places. The row puts it under the name [`Places::field`].
impl Serialize for Places<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        if self.are_hits() { to.collect_seq(self.hits()) } else { to.collect_seq(self.positions) }
    }
}
