//! Reading the patterns of `search --patterns`: lines, FASTA or FASTQ, or Pizza&Chili's format.
//!
//! Files are opened and their format is detected before the first pattern is read, because a report
//! must know in advance whether patterns have names.

use anyhow::{Context, Result};
use galois_words::index::{Label, RecordKind};

use super::bytes::Source;
use super::hint::{Hints, Subject};
use super::pass::for_each_record;
use super::records::fixed::{self, Fixed};
use super::records::{Case, Fasta, Lines, RecordReader, unicode};
use super::{Decompress, Framing, Origin, RecordName};
use crate::status::Status;
use crate::system::reader::Reader;
use crate::terminal::progress;

/// The formats that a file of patterns may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PatternFormat {
    Fasta,
    /// For an index of text: lines, or Pizza&Chili's format (see [`fixed`]).
    ForText,
    /// For an index of sequences: lines, Pizza&Chili's format, FASTA or FASTQ. No sequence holds `>` or
    /// `@`, so a header cannot be mistaken for a pattern. Lines of blanks are skipped.
    ForSequences,
}

/// The patterns in one file, or in all files of a directory.
pub struct Patterns<'a> {
    /// Whether any file is FASTA or FASTQ.
    pub have_names: bool,
    /// The first file stays open, since it may be a pipe.
    first: PatternFile,
    others: &'a [Source],
    opener: Opener,
}

struct PatternFile {
    name: String,
    records: RecordReader,
}

/// The settings and hints that all files of patterns share.
struct Opener {
    format: PatternFormat,
    max_size: u64,
    hints: Hints,
}

impl<'a> Patterns<'a> {
    /// Opens the `files`. `None` if there are none.
    pub fn open(files: &'a [Source], format: PatternFormat, max_size: u64) -> Result<Option<Self>> {
        let Some((first, others)) = files.split_first() else { return Ok(None) };
        let mut hints = Hints::new(Subject::Patterns);
        if format != PatternFormat::ForText {
            hints.expect_sequences();
        }
        let mut opener = Opener { format, max_size, hints };
        // Further files come from a directory or a wildcard, so they are regular and can be opened
        // twice.
        let mut have_names = false;
        for source in others {
            have_names |= opener.open(source).is_ok_and(|file| file.has_names());
        }
        progress::start_batch(1 + others.len());
        let first = opener.open(first).with_context(|| Origin::named(&first.name()).to_string())?;
        Ok(Some(Self { have_names: have_names || first.has_names(), first, others, opener }))
    }

    /// Calls `visit` with the name of each pattern, if it has one, and its bytes. An error in a file is
    /// reported, ends that file, and makes the returned status an error.
    pub fn for_each(
        self,
        mut visit: impl FnMut(Option<&[u8]>, &[u8]) -> Result<()>,
    ) -> Result<Status> {
        let Self { first, others, mut opener, .. } = self;
        let mut status = Status::Success;
        opener.read(first, &mut status, &mut visit)?;
        for source in others {
            if let Some(file) = status.unless_error(&source.name(), opener.open(source)) {
                opener.read(file, &mut status, &mut visit)?;
            }
        }
        Ok(status)
    }
}

impl PatternFile {
    fn has_names(&self) -> bool {
        matches!(self.records, RecordReader::Fasta(_))
    }
}

impl Opener {
    fn open(&mut self, source: &Source) -> Result<PatternFile> {
        let name = source.name().into_owned();
        progress::next_input(&name);
        let content = source.open(Decompress::ByMagic, self.max_size)?;
        let origin = Origin { decompressed: content.decompressed, ..Origin::named(&name) };
        Ok(PatternFile { records: self.records(&origin, content.reader)?, name })
    }

    fn records(&mut self, origin: &Origin, mut reader: Reader) -> Result<RecordReader> {
        self.hints.consider_start(origin, &mut reader)?;
        if self.format != PatternFormat::Fasta {
            self.hints.tell_if_patterns_are_utf16(origin, reader.sniff(2));
            reader = unicode::decoded(reader)?;
            if let Some(header) = fixed::Header::take(&mut reader)? {
                return Ok(RecordReader::Fixed(Fixed::new(header, reader)));
            }
        }
        let mut lines = Lines::new(reader)?;
        let is_fasta = match self.format {
            PatternFormat::Fasta => true,
            PatternFormat::ForText => false,
            PatternFormat::ForSequences => lines.begins_with_header(),
        };
        Ok(if is_fasta {
            RecordReader::Fasta(Box::new(Fasta::new(lines, Case::AsRead)))
        } else {
            RecordReader::Lines(lines)
        })
    }

    fn read(
        &mut self,
        file: PatternFile,
        status: &mut Status,
        mut visit: impl FnMut(Option<&[u8]>, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let drops_blanks = self.format == PatternFormat::ForSequences;
        let is_blank =
            |text: &[u8]| drops_blanks && RecordKind::Fasta.normalize(text).next().is_none();
        let (origin, mut is_empty) = (Origin::named(&file.name), true);
        for_each_record(file.records, origin, &mut self.hints, |origin, record| {
            let Some(record) = status.unless_error(origin.name(), record) else {
                is_empty = false;
                return Ok(());
            };
            if record.framing == Framing::Line && is_blank(record.text) {
                return Ok(());
            }
            is_empty = false;
            match RecordName::of(record).label() {
                Label::Name(name) => visit(Some(name), record.text),
                Label::Line(_) => visit(None, record.text),
            }
        })?;
        if is_empty {
            origin.tell_that_it_has_no("patterns");
        }
        Ok(())
    }
}
