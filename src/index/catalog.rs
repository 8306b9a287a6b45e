//! The records of an index: where each starts in the joined text, and what it is called.

use std::borrow::Cow;
use std::collections::TryReserveError;

use super::Width;
use crate::memory::{extend_thriftily, reserved};
use crate::rank::table::{partition_point, window};

/// What the records of an index were read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    /// Lines, which have numbers.
    Lines,
    /// FASTA or FASTQ, whose records have names and are indexed in upper case.
    Fasta,
}

impl RecordKind {
    /// A pattern as it compares with such records: without the case, the blanks and the line ends
    /// that sequences lost.
    pub fn compared(self, pattern: &[u8]) -> impl Iterator<Item = u8> {
        let is_fasta = self == Self::Fasta;
        let kept = pattern
            .iter()
            .filter(move |byte| !(is_fasta && matches!(byte, b' ' | b'\t' | b'\r' | b'\n')));
        kept.map(move |&byte| if is_fasta { byte.to_ascii_uppercase() } else { byte })
    }
}

/// What a record is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label<'a> {
    /// The number of its line.
    Line(u64),
    /// Its id.
    Name(&'a [u8]),
}

/// A position, as its record counts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    /// The record.
    pub record: Label<'a>,
    /// How far into it.
    pub offset: usize,
}

/// Turns positions in joined [`Records`](super::Records) into places.
#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    /// What the records were read from.
    pub kind: RecordKind,
    pub(super) entries: Entries<'a>,
    pub(super) names: &'a [u8],
}

impl<'a> Catalog<'a> {
    /// Stands between two records, and in none.
    pub const SEPARATOR: u8 = b'\n';

    /// What each record is called, in their order.
    pub fn labels(self) -> impl ExactSizeIterator<Item = Label<'a>> {
        (0..self.entries.len()).map(move |record| self.label(record))
    }

    /// What a record is called, by its place among them. Beyond the last it is line 0, or has no name.
    pub fn label(self, record: usize) -> Label<'a> {
        let field = |record| self.entries.field(record);
        match self.kind {
            RecordKind::Lines => Label::Line(field(record)),
            RecordKind::Fasta => {
                let start = record.checked_sub(1).map_or(0, field) as usize;
                Label::Name(self.names.get(start..field(record) as usize).unwrap_or_default())
            }
        }
    }

    /// Where a position of the joined text lies. `None` if there is no record.
    pub fn place(self, position: usize) -> Option<Place<'a>> {
        let begins_before = |record| self.entries.start(record) <= position;
        let record = partition_point(0..self.entries.len(), begins_before).checked_sub(1)?;
        let offset = position.checked_sub(self.entries.start(record))?;
        Some(Place { record: self.label(record), offset })
    }

    /// Whether every position of a text of this `length` has a place.
    pub(super) fn covers(self, length: usize) -> bool {
        let starts = (0..self.entries.len()).map(|record| self.entries.start(record));
        starts.clone().next().map_or(length == 0, |first| first == 0) && starts.is_sorted()
    }
}

/// For each record its start, and 8 bytes for the number of its line or for where its name ends.
#[derive(Clone, Copy)]
pub(super) struct Entries<'a> {
    pub bytes: &'a [u8],
    pub width: Width,
}

impl<'a> Entries<'a> {
    /// Appends one to `bytes`.
    pub fn push(
        bytes: &mut Vec<u8>,
        width: Width,
        start: usize,
        field: u64,
    ) -> Result<(), TryReserveError> {
        let mut entry = [0; 16];
        width.write(&mut entry, 0, &[start]);
        entry[width.bytes()..][..8].copy_from_slice(&field.to_le_bytes());
        extend_thriftily(bytes, &entry[..width.bytes() + 8])
    }

    pub fn len(self) -> usize {
        self.bytes.len() / (self.width.bytes() + 8)
    }

    #[inline(always)]
    fn bytes_from(self, record: usize) -> &'a [u8] {
        self.bytes.get(record.saturating_mul(self.width.bytes() + 8)..).unwrap_or_default()
    }

    #[inline(always)]
    pub fn start(self, record: usize) -> usize {
        self.width.number(self.bytes_from(record), 0)
    }

    fn field(self, record: usize) -> u64 {
        u64::from_le_bytes(*window(self.bytes_from(record), self.width.bytes()))
    }

    /// The same entries with starts of another `width`.
    pub fn in_width(self, width: Width) -> Result<Cow<'a, [u8]>, TryReserveError> {
        if width == self.width {
            return Ok(self.bytes.into());
        }
        let mut bytes = reserved(self.len() * (width.bytes() + 8))?;
        for record in 0..self.len() {
            Self::push(&mut bytes, width, self.start(record), self.field(record))?;
        }
        Ok(bytes.into())
    }
}
