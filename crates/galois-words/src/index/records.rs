//! Collecting the records of an index: [`Records`] holds their text, and [`RecordTable`] does not.

use std::ops::Range;

use super::catalog::Entries;
use super::{Catalog, Error, Label, RecordKind, Width};
use crate::bwt::MAX_LENGTH;
use crate::memory::extend_thriftily;

/// The positions and the labels of records whose text is kept elsewhere, such as in a file.
///
/// The text may have any length. It must have one [separator](RecordKind::separator) between any two records.
///
/// ```
/// use galois_words::index::{Label, RecordTable};
///
/// let mut table = RecordTable::default();
/// table.push(Label::Line(1), 3)?;
/// table.push(Label::Line(2), 4)?;
/// assert_eq!(Vec::from_iter(table.places()), [0..3, 4..8]);
/// # Ok::<(), galois_words::index::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RecordTable {
    /// The bytes of the `Entries`, in the width that the text needs so far.
    entries: Vec<u8>,
    names: Vec<u8>,
    text_length: usize,
}

impl RecordTable {
    /// Appends a record of `length` bytes. The labels of a table must be all line numbers or all names.
    pub fn push(&mut self, label: Label, length: usize) -> Result<(), Error> {
        let start = self.next_start();
        let end =
            start.checked_add(length).filter(|&end| end < usize::MAX).ok_or(Error::TooLong)?;
        let (name, field) = match label {
            Label::Line(number) => (&[][..], number),
            Label::Name(name) => (name, (self.names.len() + name.len()) as u64),
        };
        extend_thriftily(&mut self.names, name)?;
        let width = Width::for_length(end);
        if width == self.entries().width {
            Entries::push(&mut self.entries, width, start, field)?;
        } else {
            let mut widened = self.entries().in_width(width)?.into_owned();
            Entries::push(&mut widened, width, start, field)?;
            self.entries = widened;
        }
        self.text_length = end;
        Ok(())
    }

    fn next_start(&self) -> usize {
        if self.entries.is_empty() { 0 } else { self.text_length + 1 }
    }

    fn entries(&self) -> Entries<'_> {
        Entries { bytes: &self.entries, width: Width::for_length(self.text_length) }
    }

    /// Frees the spare capacity for further records, which is at most an eighth of the table.
    pub fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
        self.names.shrink_to_fit();
    }

    /// The range of each record in the joined text, without the separators.
    pub fn places(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        let (entries, count) = (self.entries(), self.entries().len());
        (0..count).map(move |record| {
            let end =
                if record + 1 == count { self.text_length } else { entries.start(record + 1) - 1 };
            entries.start(record)..end
        })
    }

    /// The catalog of the records, to store beside the index in an [`IndexFile`](super::IndexFile).
    /// `kind` must match the labels: `Lines` for line numbers, and `Fasta` or `Named` for names.
    pub fn catalog(&self, kind: RecordKind) -> Catalog<'_> {
        Catalog { kind, entries: self.entries(), names: &self.names }
    }
}

/// Records to be indexed, joined in memory into one text of up to [`MAX_LENGTH`] bytes.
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
    pub(super) table: RecordTable,
}

impl Records {
    /// Appends a record, which must not contain [`Catalog::SEPARATOR`]. The labels must be all line
    /// numbers or all names.
    pub fn push(&mut self, label: Label, symbols: &[u8]) -> Result<(), Error> {
        let start = self.table.next_start();
        if start + symbols.len() > MAX_LENGTH {
            return Err(Error::TooLong);
        }
        self.text.try_reserve(start + symbols.len() - self.text.len())?;
        self.table.push(label, symbols.len())?;
        self.text.resize(start, Catalog::SEPARATOR);
        self.text.extend_from_slice(symbols);
        Ok(())
    }

    /// Frees the spare capacity for further records.
    pub fn shrink_to_fit(&mut self) {
        self.text.shrink_to_fit();
        self.table.shrink_to_fit();
    }

    /// The joined text: the records, with a [`Catalog::SEPARATOR`] between any two.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The catalog of the records, to store beside the index in an [`IndexFile`](super::IndexFile).
    /// `kind` must match the labels: `Lines` for line numbers, and `Fasta` for names.
    pub fn catalog(&self, kind: RecordKind) -> Catalog<'_> {
        self.table.catalog(kind)
    }
}
