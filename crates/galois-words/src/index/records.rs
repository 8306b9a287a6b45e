//! The records of an index: where each lies in the joined text, and what it is called.

use std::borrow::Cow;
use std::ops::Range;

use super::Width;
use crate::Error;
use crate::memory::{extend_thriftily, reserved};
use crate::rank::table::{partition_point, window};

/// The format that the records of an index were read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    /// Lines of text, each labelled with its line number.
    Lines,
    /// FASTA or FASTQ sequences, each labelled with its id. They must be [normalized](Self::normalize).
    Fasta,
    /// Any bytes, such as whole files, each labelled with a name.
    Named,
}

impl RecordKind {
    /// The byte that must stand between any two records of this kind in the joined text.
    ///
    /// Lines and sequences are joined by a newline, which they must not contain. A `Named` record may contain its
    /// separator, but a pattern that contains it is slow to count. So that separator is a byte that UTF-8 never
    /// uses, and that is rare in binary files.
    pub const fn separator(self) -> u8 {
        if matches!(self, Self::Named) { 0xf5 } else { b'\n' }
    }

    /// The `bytes` as an index of this kind compares them. For FASTA, they are put in upper case and lose their
    /// spaces, tabs and line ends. For other kinds, they are unchanged.
    pub fn normalize(self, bytes: &[u8]) -> impl Iterator<Item = u8> {
        let is_fasta = self == Self::Fasta;
        let is_kept = move |byte: &&u8| !(is_fasta && matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        let kept = bytes.iter().filter(is_kept);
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

/// The positions and the labels of records, such as lines or FASTA sequences. Their text is kept elsewhere, with
/// one [separator](RecordKind::separator) between any two records.
///
/// ```
/// use galois_words::index::{Kind, Label, RecordKind, RecordTable};
/// use galois_words::{Config, Order};
///
/// let mut records = RecordTable::new(RecordKind::Fasta);
/// records.push(Label::Name(b"one"), 3)?;
/// records.push(Label::Name(b"two"), 4)?;
/// let index = Config::default().index(Order::Alternating, Kind::default(), "GAT\nTACA", Some(records))?;
///
/// let offsets = index.locate(b"ac")?;
/// assert_eq!(index.records().unwrap().place(offsets[0]), Some((Label::Name(b"two"), 1)));
/// # Ok::<(), galois_words::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecordTable<'a> {
    /// The format that the records were read from.
    pub kind: RecordKind,
    /// An entry for each record: its start, in `width` bytes, and a *field* of 8 bytes. The field is the line
    /// number, or the end of the record's name in `names`.
    pub(super) entries: Cow<'a, [u8]>,
    pub(super) width: Width,
    /// The names, end to end.
    pub(super) names: Cow<'a, [u8]>,
    pub(super) text_length: usize,
}

impl<'a> RecordTable<'a> {
    /// A table without records.
    pub fn new(kind: RecordKind) -> Self {
        let (entries, names) = Default::default();
        Self { kind, entries, width: Width::NARROW, names, text_length: 0 }
    }

    /// Appends a record of `length` bytes. A line takes a [`Label::Line`], and any other record a
    /// [`Label::Name`].
    pub fn push(&mut self, label: Label, length: usize) -> Result<(), Error> {
        let start = if self.entries.is_empty() { 0 } else { self.text_length + 1 };
        let end = start.checked_add(length).filter(|&end| end < usize::MAX);
        let end = end.ok_or(Error::TooLong { limit: usize::MAX - 1 })?;
        let (name, field) = match (label, self.kind == RecordKind::Lines) {
            (Label::Line(number), true) => (&[][..], number),
            (Label::Name(name), false) => (name, (self.names.len() + name.len()) as u64),
            _ => return Err(Error::Invalid("a line takes a number, and any other record a name")),
        };
        self.widen(Width::for_length(end))?;
        extend_thriftily(self.names.to_mut(), name)?;
        push_entry(self.entries.to_mut(), self.width, start, field)?;
        self.text_length = end;
        Ok(())
    }

    /// The range of each record in the joined text, without the separators.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Clone {
        let (count, end) = (self.count(), self.text_length + 1);
        let next_start = move |next| if next < count { self.start(next) } else { end };
        (0..count).map(move |record| self.start(record)..next_start(record + 1).saturating_sub(1))
    }

    /// The label of the record with this number, counted from 0. A number beyond the last record gives
    /// line 0, or an empty name.
    pub fn label(&self, record: usize) -> Label<'_> {
        if self.kind == RecordKind::Lines {
            return Label::Line(self.field(record));
        }
        let start = record.checked_sub(1).map_or(0, |before| self.field(before)) as usize;
        Label::Name(self.names.get(start..self.field(record) as usize).unwrap_or_default())
    }

    /// The record in which a `position` of the joined text lies, and the offset in that record. `None` if there
    /// are no records.
    pub fn place(&self, position: usize) -> Option<(Label<'_>, usize)> {
        let record = self.records_up_to(position).checked_sub(1)?;
        Some((self.label(record), position.checked_sub(self.start(record))?))
    }

    /// Completes a table from an index file, whose `text_length` is the number of rows of the index. A circular
    /// index has no rows for the separators. Fails unless every position of the text has a place.
    pub(super) fn opened(self, is_circular: bool) -> Result<Self, Error> {
        let (starts, rows) = ((0..self.count()).map(|record| self.start(record)), self.text_length);
        if starts.clone().next().map_or(rows > 0, |first| first > 0) || !starts.is_sorted() {
            return Err(Error::damaged("the records are out of order"));
        }
        let separators = if is_circular { self.count().saturating_sub(1) } else { 0 };
        Ok(Self { text_length: rows + separators, ..self })
    }

    /// Checks the table against its `text`, and prepares it for an index whose numbers have this `width`.
    pub(super) fn finish(mut self, text: &[u8], width: Width) -> Result<Self, Error> {
        let is_separator = |at| text.get(at).is_none_or(|&byte: &u8| byte == self.kind.separator());
        if text.len() != self.text_length || !self.ranges().all(|place| is_separator(place.end)) {
            return Err(Error::Invalid(
                "the text must be the records, with a separator between any two",
            ));
        }
        // The loop has no early exit, so that it runs in vectors.
        let has_lower_case =
            || text.iter().fold(false, |any, byte| any | byte.is_ascii_lowercase());
        if self.kind == RecordKind::Fasta && has_lower_case() {
            return Err(Error::Invalid("FASTA sequences must be in upper case"));
        }
        self.widen(width)?;
        self.entries.to_mut().shrink_to_fit();
        self.names.to_mut().shrink_to_fit();
        Ok(self)
    }

    /// Whether the `length` bytes at `position` end before the next separator between records.
    pub(super) fn is_in_one_record(&self, position: usize, length: usize) -> bool {
        let next = self.records_up_to(position);
        next == self.count() || position + length < self.start(next)
    }

    /// The number of records that start at or before `position`.
    fn records_up_to(&self, position: usize) -> usize {
        partition_point(0..self.count(), |record| self.start(record) <= position)
    }

    fn count(&self) -> usize {
        self.entries.len() / (self.width.bytes() + 8)
    }

    #[inline(always)]
    fn entry(&self, record: usize) -> &[u8] {
        self.entries.get(record.saturating_mul(self.width.bytes() + 8)..).unwrap_or_default()
    }

    #[inline(always)]
    fn start(&self, record: usize) -> usize {
        self.width.number(self.entry(record), 0)
    }

    fn field(&self, record: usize) -> u64 {
        u64::from_le_bytes(window(self.entry(record), self.width.bytes()))
    }

    /// Rewrites the entries with starts of this `width`, unless they are at least that wide.
    fn widen(&mut self, width: Width) -> Result<(), Error> {
        if width > self.width {
            let mut entries = reserved(self.count() * (width.bytes() + 8))?;
            for record in 0..self.count() {
                push_entry(&mut entries, width, self.start(record), self.field(record))?;
            }
            (self.entries, self.width) = (entries.into(), width);
        }
        Ok(())
    }
}

/// Appends `start` in the bytes of a `width`, and then `field` in 8 bytes. Both are little-endian.
fn push_entry(entries: &mut Vec<u8>, width: Width, start: usize, field: u64) -> Result<(), Error> {
    let entry = start as u128 | u128::from(field) << (8 * width.bytes());
    extend_thriftily(entries, &entry.to_le_bytes()[..width.bytes() + 8])
}
