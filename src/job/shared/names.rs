//! Naming the records of an index, so that each hit names exactly one record.
//!
//! A FASTA record is named by its id, a file by its path, and a line by its number. Where records share a
//! name, their names grow by these steps until they differ:
//!
//! ```text
//! chr1  →  chr1 maternal  →  a.fa:chr1 maternal  →  a.fa:chr1 maternal#7
//! id       whole header      file, if several       number among all records
//! ```

use std::io::{self, Write};

use anyhow::Result;
use galois_words::index::{Label, RecordKind, RecordTable};

use crate::input::{Input, Origin, RecordName, Spool};
use crate::system::memory;

/// The kind of records in the index of `input`. `None` if the input is one text.
pub fn kind_of(input: &Input) -> Option<RecordKind> {
    let has_directory = input.args.sources.files.iter().any(|path| path.is_dir());
    match input.args.records.kind() {
        Some(RecordKind::Fasta) => Some(RecordKind::Fasta),
        Some(kind) if input.is_single() => Some(kind),
        None if input.is_single() && !has_directory => None,
        _ => Some(RecordKind::Named),
    }
}

/// A step that lengthens a shared name: by the rest of the header, by the file, or by the record's number.
#[derive(Clone, Copy)]
enum Step {
    Header,
    File,
    Number,
}

/// Gives each record its short name, and keeps what a longer name would need.
pub struct Names {
    kind: RecordKind,
    /// The buffer for the name of the latest record.
    name: Vec<u8>,
    records: usize,
    /// A line for each FASTA record, with the rest of its header after the id. Most are never needed, so
    /// they stay out of memory.
    descriptions: Spool,
    /// The name of each FASTA file, with the number of records before that file.
    files: Vec<(usize, String)>,
}

impl Names {
    pub fn new(kind: RecordKind) -> Self {
        let descriptions = Spool::default();
        Self { kind, name: Vec::new(), records: 0, descriptions, files: Vec::new() }
    }

    /// The label of the next record.
    pub fn label<'a>(&'a mut self, origin: &Origin<'a>) -> io::Result<Label<'a>> {
        let label = match origin.record {
            Some(record) if self.kind != RecordKind::Named => record.label(),
            _ => {
                self.name.clear();
                write!(self.name, "{origin}")?;
                Label::Name(&self.name)
            }
        };
        if let (Some(RecordName::Header(header)), Label::Name(id)) = (origin.record, label) {
            self.descriptions.write_all(&header.trim_ascii()[id.len()..])?;
            self.descriptions.write_all(b"\n")?;
            if self.files.last().is_none_or(|(_, file)| file != origin.name()) {
                self.files.push((self.records, origin.name().into()));
            }
        }
        self.records += 1;
        Ok(label)
    }

    /// Lengthens the names that several records of `table` share, and returns the bytes that were added. Each
    /// step builds a second table, so `admit` is first told how many bytes will have been added, and may refuse.
    pub fn make_unique(
        mut self,
        table: &mut RecordTable,
        admit: impl Fn(u64) -> Result<()>,
    ) -> Result<u64> {
        if self.kind == RecordKind::Lines {
            return Ok(0);
        }
        // The last step repeats, in case a numbered name equals another record's id. Two numbered names never
        // collide, so each repetition numbers a further record, and the loop ends.
        let (mut steps, mut added) = ([Step::Header, Step::File].into_iter(), 0);
        let mut shared = shared_names(table)?;
        while let Some(is_shared) = &shared {
            let step = steps.next().unwrap_or(Step::Number);
            let (descriptions, files) = (self.descriptions.bytes()?, &self.files);
            // The bytes to put before and after the name of each record.
            let additions = || {
                let mut descriptions = descriptions.split(|&byte| byte == b'\n');
                is_shared.iter().enumerate().map(move |(record, &is_shared)| {
                    let description = descriptions.next().unwrap_or_default();
                    let file =
                        || &files[files.partition_point(|(first, _)| *first <= record) - 1].1;
                    match (is_shared, step) {
                        (true, Step::Header) => [Vec::new(), description.into()],
                        (true, Step::File) if files.len() > 1 => {
                            [format!("{}:", file()).into(), Vec::new()]
                        }
                        (true, Step::Number) => [Vec::new(), format!("#{}", record + 1).into()],
                        _ => Default::default(),
                    }
                })
            };
            let growth: u64 = additions().flatten().map(|part| part.len() as u64).sum();
            if growth > 0 {
                added += growth;
                admit(added)?;
                *table = lengthened(table, additions())?;
                // The old flags go first, so that the memory for each record does not grow.
                drop(shared);
                shared = shared_names(table)?;
            }
        }
        Ok(added)
    }
}

/// For each record, whether another record has the same name. `None` if all names differ.
fn shared_names(table: &RecordTable) -> Result<Option<Vec<bool>>> {
    let (count, mut records, mut is_shared) = (table.ranges().len(), Vec::new(), Vec::new());
    // A sort takes a fifth of the memory of a hash table.
    memory::reserve(&mut records, count)?;
    records.extend(0..count);
    records.sort_unstable_by_key(|&record| table.label(record));
    memory::reserve(&mut is_shared, count)?;
    is_shared.resize(count, false);
    for pair in records.windows(2).filter(|pair| table.label(pair[0]) == table.label(pair[1])) {
        (is_shared[pair[0]], is_shared[pair[1]]) = (true, true);
    }
    Ok(is_shared.contains(&true).then_some(is_shared))
}

/// A copy of `table` in which each name stands between its two `additions`.
fn lengthened(
    table: &RecordTable,
    additions: impl Iterator<Item = [Vec<u8>; 2]>,
) -> Result<RecordTable<'static>> {
    let mut copy = RecordTable::new(table.kind);
    for ((record, place), [before, after]) in table.ranges().enumerate().zip(additions) {
        let Label::Name(name) = table.label(record) else {
            unreachable!("named records have names")
        };
        copy.push(Label::Name(&[&before, name, &after].concat()), place.len())?;
    }
    Ok(copy)
}
