//! The records of an index: where each starts in the joined text, and what it is called.

use std::io::{self, Write};

use crate::args::RecordKind;
use crate::input::{RecordName, Spool};

/// Records are joined by this byte, which none of them holds.
pub const SEPARATOR: u8 = b'\n';

/// As it is stored. An entry is a start of 4 bytes and a label of 8: the number of the line, or
/// where the record's name ends among the names.
#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    pub kind: RecordKind,
    pub entries: &'a [[u8; 12]],
    pub names: &'a [u8],
}

pub struct Place<'a> {
    pub record: RecordName<'a>,
    pub offset: usize,
}

fn start(entry: &[u8; 12]) -> usize {
    u32::from_le_bytes(std::array::from_fn(|index| entry[index])) as usize
}

fn label(entry: &[u8; 12]) -> u64 {
    u64::from_le_bytes(std::array::from_fn(|index| entry[4 + index]))
}

impl<'a> Catalog<'a> {
    /// Where a position of the joined text lies. `None` if the catalog is damaged.
    pub fn place(self, position: usize) -> Option<Place<'a>> {
        let before =
            &self.entries[..self.entries.partition_point(|entry| start(entry) <= position)];
        let (entry, before) = before.split_last()?;
        let record = match self.kind {
            RecordKind::Lines => RecordName::Line(label(entry)),
            RecordKind::Fasta => RecordName::Header(
                self.names.get(before.last().map_or(0, label) as usize..label(entry) as usize)?,
            ),
        };
        Some(Place { record, offset: position.checked_sub(start(entry))? })
    }
}

/// Joins records, and catalogs them.
#[derive(Default)]
pub struct Joiner {
    pub text: Spool,
    pub entries: Spool,
    pub names: Spool,
}

impl Joiner {
    pub fn add(&mut self, name: RecordName, symbols: &[u8]) -> io::Result<()> {
        if self.entries.size() > 0 {
            self.text.write_all(&[SEPARATOR])?;
        }
        let label = match name {
            RecordName::Line(number) => number,
            RecordName::Header(header) => {
                self.names.write_all(RecordName::id(header))?;
                self.names.size()
            }
        };
        self.entries.write_all(&(self.text.size() as u32).to_le_bytes())?;
        self.entries.write_all(&label.to_le_bytes())?;
        self.text.write_all(symbols)
    }
}
