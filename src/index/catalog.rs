//! The records of an index: where each starts in the joined text, and what it is called.

use std::ops::Range;

use super::Error;
use crate::bwt::MAX_LENGTH;
use crate::memory::push;
use crate::rank::table::{number, window};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// A start of 4 bytes, and 8 for the number of the line or for where the record's name ends.
type Entry = [u8; 12];

/// Turns positions in joined [`Records`] into places.
#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    /// What the records were read from.
    pub kind: RecordKind,
    pub(super) entries: &'a [Entry],
    pub(super) names: &'a [u8],
}

impl<'a> Catalog<'a> {
    /// Stands between two records, and in none.
    pub const SEPARATOR: u8 = b'\n';

    /// What each record is called, in their order.
    pub fn labels(self) -> impl ExactSizeIterator<Item = Label<'a>> {
        (0..self.entries.len()).map(move |record| self.label(record))
    }

    /// Where a position of the joined text lies. `None` if there is no record.
    pub fn place(self, position: usize) -> Option<Place<'a>> {
        let start = |entry: &Entry| number(entry, 0) as usize;
        let record =
            self.entries.partition_point(|entry| start(entry) <= position).checked_sub(1)?;
        let offset = position.checked_sub(start(&self.entries[record]))?;
        Some(Place { record: self.label(record), offset })
    }

    /// Whether every position of a text of this `length` has a place.
    pub(super) fn covers(self, length: usize) -> bool {
        let starts = self.entries.iter().map(|entry| number(entry, 0));
        starts.clone().next().map_or(length == 0, |first| first == 0) && starts.is_sorted()
    }

    fn label(self, record: usize) -> Label<'a> {
        let field = |record: usize| u64::from_le_bytes(*window(&self.entries[record], 4));
        match self.kind {
            RecordKind::Lines => Label::Line(field(record)),
            RecordKind::Fasta => {
                let start = record.checked_sub(1).map_or(0, field) as usize;
                Label::Name(self.names.get(start..field(record) as usize).unwrap_or_default())
            }
        }
    }
}

/// Records, joined into one text.
///
/// ```
/// use galois_words::index::{Label, Place, Records};
///
/// let mut records = Records::default();
/// records.push(Label::Name(b"one"), b"GAT")?;
/// records.push(Label::Name(b"two"), b"TACA")?;
/// assert_eq!(records.text(), b"GAT\nTACA");
/// let catalog = records.catalog(galois_words::index::RecordKind::Fasta);
/// assert_eq!(catalog.place(5), Some(Place { record: Label::Name(b"two"), offset: 1 }));
/// # Ok::<(), galois_words::index::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Records {
    text: Vec<u8>,
    entries: Vec<Entry>,
    names: Vec<u8>,
}

impl Records {
    /// Adds a record that holds no [`Catalog::SEPARATOR`]. All need labels of one kind.
    pub fn push(&mut self, label: Label, symbols: &[u8]) -> Result<(), Error> {
        let separator = if self.entries.is_empty() { &[][..] } else { &[Catalog::SEPARATOR] };
        let start = self.text.len() + separator.len();
        if start + symbols.len() > MAX_LENGTH {
            return Err(Error::TooLong);
        }
        self.text.try_reserve(separator.len() + symbols.len())?;
        let field = match label {
            Label::Line(number) => number,
            Label::Name(name) => {
                self.names.try_reserve(name.len())?;
                self.names.extend_from_slice(name);
                self.names.len() as u64
            }
        };
        let mut entry = Entry::default();
        entry[..4].copy_from_slice(&(start as u32).to_le_bytes());
        entry[4..].copy_from_slice(&field.to_le_bytes());
        push(&mut self.entries, entry)?;
        self.text.extend_from_slice(separator);
        self.text.extend_from_slice(symbols);
        Ok(())
    }

    /// Gives back the room for further records.
    pub fn shrink_to_fit(&mut self) {
        self.text.shrink_to_fit();
        self.entries.shrink_to_fit();
        self.names.shrink_to_fit();
    }

    /// What to index.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Where each record lies in the text.
    pub(super) fn places(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = self.entries.iter().map(|entry| number(entry, 0) as usize);
        let ends = starts.clone().skip(1).map(|next| next - 1).chain([self.text.len()]);
        starts.zip(ends).map(|(start, end)| start..end)
    }

    /// What to store beside the index. `kind` is that of the labels.
    pub fn catalog(&self, kind: RecordKind) -> Catalog<'_> {
        Catalog { kind, entries: &self.entries, names: &self.names }
    }
}
