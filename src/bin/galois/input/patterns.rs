//! The patterns of `search --patterns`. Their format is known before the first is read.

use anyhow::{Context, Result};
use galois_words::index::{Label, RecordKind};

use super::bytes::Source;
use super::hint::{Hints, Subject};
use super::pass::{for_each_record, open_lines};
use super::records::fixed::{self, Fixed};
use super::records::{Case, Fasta, RecordReader, unicode};
use super::{Framing, Origin, RecordName, Unpacking};
use crate::args::SourceArgs;
use crate::status::Status;
use crate::system::reader::Reader;
use crate::terminal::progress;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PatternFormat {
    Fasta,
    /// Lines, or Pizza&Chili's.
    ForText,
    /// No sequence holds a blank, nor what a header begins with, so they may be FASTA too.
    ForSequences,
}

/// One file, or those of a directory.
pub struct Patterns {
    pub have_names: bool,
    first: PatternFile,
    others: Vec<Source>,
    opener: Opener,
}

struct PatternFile {
    name: String,
    records: RecordReader,
}

struct Opener {
    format: PatternFormat,
    max_size: u64,
    hints: Hints,
}

impl Patterns {
    pub fn open(args: &SourceArgs, format: PatternFormat) -> Result<Self> {
        let mut hints = Hints::new(None, false, Subject::Text);
        if format != PatternFormat::ForText {
            hints.expect_sequences();
        }
        let mut opener = Opener { format, max_size: args.max_size, hints };
        let mut others = Source::files(args);
        let first = others.remove(0);
        // Others come from a directory or a wildcard. They are plain files, and can be opened twice.
        let mut have_names = false;
        for source in &others {
            have_names |= opener.open(source).is_ok_and(|file| file.has_names());
        }
        progress::start_batch(1 + others.len());
        let first =
            opener.open(&first).with_context(|| Origin::named(&first.name()).to_string())?;
        Ok(Self { have_names: have_names || first.has_names(), first, others, opener })
    }

    /// Shows `visit` the name of each pattern, if it has one, and its bytes. A fault in a file is
    /// reported, ends that file, and makes the status an error.
    pub fn for_each(
        self,
        mut visit: impl FnMut(Option<&[u8]>, &[u8]) -> Result<()>,
    ) -> Result<Status> {
        let Self { first, others, mut opener, .. } = self;
        let mut status = Status::Success;
        opener.read(first, &mut status, &mut visit)?;
        for source in &others {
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
        let is_fasta = self.format == PatternFormat::Fasta;
        let decompress = if is_fasta { Unpacking::Always } else { Unpacking::UnlessText };
        let content = source.open(decompress, self.max_size)?;
        let origin = Origin { decompressed: content.decompressed, ..Origin::named(&name) };
        Ok(PatternFile { records: self.records(&origin, content.reader)?, name })
    }

    fn records(&mut self, origin: &Origin, mut reader: Reader) -> Result<RecordReader> {
        if self.format != PatternFormat::Fasta {
            self.hints.tell_if_patterns_are_utf16(origin, reader.sniff(2));
            reader = unicode::decoded(reader)?;
            if let Some(header) = fixed::Header::take(&mut reader)? {
                return Ok(RecordReader::Fixed(Fixed::new(header, reader)));
            }
        }
        let mut lines = open_lines(reader, origin, &mut self.hints)?;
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
            |text: &[u8]| drops_blanks && RecordKind::Fasta.compared(text).next().is_none();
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
