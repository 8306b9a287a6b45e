//! The records of an index: where each starts in the joined text, and what it is called.

use std::borrow::Cow;
use std::collections::TryReserveError;

use super::Width;
use crate::memory::{extend_thriftily, reserved};
use crate::rank::table::{partition_point, window};

/// The format that the records of an index were read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    /// Lines of text, each labelled with its line number.
    Lines,
    /// FASTA or FASTQ sequences, each labelled with its id. They are expected to be in upper case.
    Fasta,
    /// Any bytes, such as whole files, each labelled with a name.
    Named,
}

impl RecordKind {
    /// The byte that must stand between any two records of this kind in the joined text.
    ///
    /// Lines and sequences are joined by a newline, which they cannot contain. A `Named` record may contain its
    /// separator, but a pattern that contains it is slow to count. So that separator is a byte that UTF-8 never
    /// uses, and that is rare in binary files.
    pub const fn separator(self) -> u8 {
        if matches!(self, Self::Named) { 0xf5 } else { Catalog::SEPARATOR }
    }

    /// Normalizes `pattern` for a search in records of this kind.
    ///
    /// For FASTA, the pattern is put in upper case and loses its spaces, tabs and line ends. The caller
    /// must have normalized the sequences in the same way. For other kinds, the pattern is unchanged.
    pub fn compared(self, pattern: &[u8]) -> impl Iterator<Item = u8> {
        let is_fasta = self == Self::Fasta;
        let kept = pattern
            .iter()
            .filter(move |byte| !(is_fasta && matches!(byte, b' ' | b'\t' | b'\r' | b'\n')));
        kept.map(move |&byte| if is_fasta { byte.to_ascii_uppercase() } else { byte })
    }
}

/// The label by which a record is reported: its line number or its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label<'a> {
    /// The line number of a record that is a line.
    Line(u64),
    /// The name of a record, such as a FASTA id or a path.
    Name(&'a [u8]),
}

/// A position in joined records, given as a record and an offset in that record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    /// The label of the record.
    pub record: Label<'a>,
    /// The distance from the start of the record, in bytes.
    pub offset: usize,
}

/// The start and the label of each record. A catalog turns a position in joined
/// [`Records`](super::Records) into a [`Place`].
#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    /// The format that the records were read from.
    pub kind: RecordKind,
    pub(super) entries: Entries<'a>,
    pub(super) names: &'a [u8],
}

impl<'a> Catalog<'a> {
    /// The byte between two lines or two sequences in the joined text. No such record may contain it.
    pub const SEPARATOR: u8 = b'\n';

    /// The labels of all records, in the order of the text.
    pub fn labels(self) -> impl ExactSizeIterator<Item = Label<'a>> {
        (0..self.entries.len()).map(move |record| self.label(record))
    }

    /// The label of the record with this number, counted from 0. A number beyond the last record gives
    /// line 0, or an empty name.
    pub fn label(self, record: usize) -> Label<'a> {
        let field = |record| self.entries.field(record);
        match self.kind {
            RecordKind::Lines => Label::Line(field(record)),
            RecordKind::Fasta | RecordKind::Named => {
                let start = record.checked_sub(1).map_or(0, field) as usize;
                Label::Name(self.names.get(start..field(record) as usize).unwrap_or_default())
            }
        }
    }

    /// The record and the offset at which a `position` of the joined text lies.
    /// `None` if there are no records.
    pub fn place(self, position: usize) -> Option<Place<'a>> {
        let record = self.records_up_to(position).checked_sub(1)?;
        let offset = position.checked_sub(self.entries.start(record))?;
        Some(Place { record: self.label(record), offset })
    }

    /// The number of records that start at or before `position`.
    fn records_up_to(self, position: usize) -> usize {
        partition_point(0..self.entries.len(), |record| self.entries.start(record) <= position)
    }

    /// Whether the `length` bytes at `position` end before the next separator between records.
    pub(super) fn is_in_one_record(self, position: usize, length: usize) -> bool {
        let next = self.records_up_to(position);
        next == self.entries.len() || position + length < self.entries.start(next)
    }

    /// Whether every position of a text of this `length` has a place.
    pub(super) fn covers(self, length: usize) -> bool {
        let starts = (0..self.entries.len()).map(|record| self.entries.start(record));
        starts.clone().next().map_or(length == 0, |first| first == 0) && starts.is_sorted()
    }
}

/// The table of the records. An entry is the record's start, in `width` bytes, and a *field* of 8 bytes:
/// the line number, or the end of the record's name among the concatenated names.
#[derive(Clone, Copy)]
pub(super) struct Entries<'a> {
    pub bytes: &'a [u8],
    pub width: Width,
}

impl<'a> Entries<'a> {
    /// Appends an entry to `bytes`.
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

    /// The bytes of the entries, with their starts converted to `width`.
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
