//! Where a word comes from, as messages and the rows of a report name it.

use std::{fmt, io};

use galois_words::index::Label;
use serde::{Serialize, Serializer};

use super::records::{Framing, Record};
use crate::system::compression::Compression;
use crate::terminal::{escape, message};

/// The input, and the record within it, that a word comes from.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Origin<'a> {
    /// The path, `-` for stdin, or the literal word.
    pub file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub record: Option<RecordName<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decompressed: Option<Compression>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RecordName<'a> {
    Line(u64),
    /// A FASTA or FASTQ header without its `>` or `@`. The name is its first word, which is found on
    /// demand because most commands never need it.
    Header(&'a [u8]),
    /// The name that an index stores, which may hold blanks.
    Stored(&'a [u8]),
}

impl<'a> Origin<'a> {
    pub fn named(file: &'a str) -> Self {
        Self { file, record: None, decompressed: None }
    }

    /// Prints a note if the input is decompressed, for commands that have no report row to say so.
    pub fn tell_if_decompressed(&self) {
        if let Some(format) = self.decompressed {
            message::note(format_args!(
                "{self} is decompressed ({format}) first; --no-decompress takes it as it is"
            ));
        }
    }

    /// Prints a note that the input has no `things`. An empty file, as a failed export leaves, would
    /// otherwise pass every check in silence.
    pub fn tell_that_it_has_no(&self, things: &str) {
        message::note(format_args!("{self} has no {things}"));
    }

    /// Adds the name of this input to `error`. An I/O error is left alone: it concerns the output or a
    /// temporary file, and already says which.
    pub fn blame(&self, error: anyhow::Error) -> anyhow::Error {
        if error.is::<io::Error>() { error } else { error.context(self.to_string()) }
    }

    /// The name of the input in messages.
    pub fn name(&self) -> &'a str {
        if self.file == "-" { "stdin" } else { self.file }
    }
}

impl<'a> RecordName<'a> {
    pub fn of(record: &Record<'a>) -> Self {
        match record.framing {
            Framing::Fasta { header } | Framing::Fastq { header, .. } => Self::Header(&header[1..]),
            Framing::Raw | Framing::Line | Framing::Fixed => Self::Line(record.line),
        }
    }

    pub fn label(self) -> Label<'a> {
        match self {
            Self::Line(number) => Label::Line(number),
            Self::Header(header) => Label::Name(Self::id(header)),
            Self::Stored(name) => Label::Name(name),
        }
    }

    fn id(header: &[u8]) -> &[u8] {
        header.trim_ascii_start().split(u8::is_ascii_whitespace).next().unwrap_or_default()
    }
}

impl<'a> From<Label<'a>> for RecordName<'a> {
    fn from(label: Label<'a>) -> Self {
        match label {
            Label::Line(number) => Self::Line(number),
            Label::Name(name) => Self::Stored(name),
        }
    }
}

impl Serialize for RecordName<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.label() {
            Label::Line(number) => serializer.serialize_u64(number),
            Label::Name(name) => serializer.serialize_str(&escape::utf8(name)),
        }
    }
}

impl fmt::Display for RecordName<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(formatter)
    }
}

impl fmt::Display for Origin<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())?;
        self.record.iter().try_for_each(|record| write!(formatter, ":{record}"))
    }
}
