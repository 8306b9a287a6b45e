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
use super::records::{Case, Fasta, Lines, Record, RecordReader, unicode};
use super::{Framing, Origin, RecordName};
use crate::status::Status;
use crate::terminal::{message, progress};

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
    files: &'a [Source],
    /// The reader of the first file, which stays open because it may be a pipe.
    first: Option<RecordReader>,
    format: PatternFormat,
    max_size: u64,
    hints: Hints,
}

impl<'a> Patterns<'a> {
    /// Opens the `files`. `None` if there are none.
    pub fn open(files: &'a [Source], format: PatternFormat, max_size: u64) -> Result<Option<Self>> {
        let Some((first, others)) = files.split_first() else { return Ok(None) };
        let expects_fasta = format != PatternFormat::ForText;
        let subject = if expects_fasta { Subject::Sequences } else { Subject::Patterns };
        let hints = Hints { subject, expects_fasta, ..Hints::default() };
        let mut patterns = Self { have_names: false, files, first: None, format, max_size, hints };
        // Further files come from a directory or a wildcard, so they are regular and can be opened twice. Their
        // errors are reported in their turn.
        for source in others {
            let _ = patterns.reader_of(source);
        }
        progress::start_batch(files.len());
        let name = Origin::named(&first.name()).to_string();
        patterns.first = Some(patterns.reader_of(first).context(name)?);
        Ok(Some(patterns))
    }

    /// Opens a file in the format that it has, and notes whether its patterns have names.
    fn reader_of(&mut self, source: &Source) -> Result<RecordReader> {
        let name = source.name();
        let mut origin = Origin::named(&name);
        let mut reader = self.hints.open(source, &mut origin, self.max_size)?.reader;
        if self.format != PatternFormat::Fasta {
            if matches!(reader.sniff(2), [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
                && self.hints.is_new("UTF-16")
            {
                message::note(format_args!(
                    "{origin} begins with a byte-order mark, and is read as UTF-16; Pizza&Chili's format (a first line `# number=N length=M`) takes any bytes"
                ));
            }
            reader = unicode::decoded(reader)?;
            if let Some(header) = fixed::Header::take(&mut reader)? {
                return Ok(RecordReader::Fixed(Fixed::new(header, reader)));
            }
        }
        let (mut lines, is_for_text) = (Lines::new(reader)?, self.format == PatternFormat::ForText);
        if self.format == PatternFormat::Fasta || !is_for_text && lines.begins_with_header() {
            self.have_names = true;
            return Ok(RecordReader::Fasta(Box::new(Fasta::new(lines, Case::AsRead))));
        }
        Ok(RecordReader::Lines(lines))
    }

    /// Calls `visit` with the name of each pattern, if it has one, and its bytes. An error in a file is
    /// reported, ends that file, and makes the returned status an error.
    pub fn for_each(
        mut self,
        mut visit: impl FnMut(Option<&[u8]>, &[u8]) -> Result<()>,
    ) -> Result<Status> {
        let mut status = Status::Success;
        let is_blank = |record: &Record| {
            record.framing == Framing::Line
                && RecordKind::Fasta.normalize(record.text).next().is_none()
        };
        for source in self.files {
            let (name, mut is_empty) = (source.name(), true);
            let reader = self.first.take().map_or_else(|| self.reader_of(source), Ok);
            let Some(reader) = status.unless_error(&name, reader) else { continue };
            for_each_record(reader, Origin::named(&name), &mut self.hints, |origin, record| {
                let record = status.unless_error(origin.name(), record);
                if self.format == PatternFormat::ForSequences && record.is_some_and(is_blank) {
                    return Ok(());
                }
                is_empty = false;
                record.map_or(Ok(()), |record| match RecordName::of(record).label() {
                    Label::Name(name) => visit(Some(name), record.text),
                    Label::Line(_) => visit(None, record.text),
                })
            })?;
            if is_empty {
                Origin::named(&name).tell_that_it_has_no("patterns");
            }
        }
        Ok(status)
    }
}
