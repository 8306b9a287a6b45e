//! Input that was probably meant differently than it would be read.
//!
//! If the result could only be wrong, as for FASTA without `--fasta`, the input is refused. If the input is
//! ambiguous, as is the newline of `echo aba`, it gets a hint on stderr and is read as it is.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Once;

use anyhow::{Result, anyhow, ensure};
use simdutf8::compat::{Utf8Error, from_utf8};

use super::format::{self, Certainty, SAMPLE};
use super::records::{Framing, Record};
use super::{Origin, Symbols, Word, notation};
use crate::system::compression::Compression;
use crate::system::reader::Reader;
use crate::terminal::escape;
use crate::terminal::message::{self, Hinted};

const LONGEST_LIST: usize = 4096;

/// The kind of input that a command expects. It decides what is decompressed, what is refused, and which
/// hints apply.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Subject {
    /// Words to analyse.
    #[default]
    Words,
    /// Text to index. Such text may really be a list, so it gets no hint about list notation.
    Text,
    /// A file of search patterns.
    Patterns,
    /// An index to search.
    Index,
    /// The input of a BWT that `unbwt` can restore exactly.
    Original,
    /// A BWT with the header that `bwt` writes.
    Container,
    /// A BWT without a header. `row` is the text's row among the sorted rotations, if known.
    Column { row: Option<usize> },
}

impl Subject {
    /// Whether any bytes must be taken as they are, so that a round trip through `bwt` and `unbwt` is exact.
    pub fn is_verbatim(self) -> bool {
        matches!(self, Self::Original | Self::Container | Self::Column { .. })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Hint {
    WordAsFileName,
    List,
    TrailingNewline,
    TrailingBlank,
    CarriageReturns,
    ByteOrderMark,
    ZeroByte,
    Numbering,
    Fasta,
    Compressed,
    /// The file's name promises this format, but its content lacks the magic bytes.
    NotCompressed(Compression),
}

/// Examines inputs as they are read. It refuses them, or prints the hints that apply.
#[derive(Default)]
pub struct Hints {
    subject: Subject,
    /// The hints given so far. None is repeated, however many inputs there are.
    given: Vec<Hint>,
    has_told_of_comments: bool,
    has_told_of_utf16: bool,
    /// Whether `--fasta` or `--no-fasta` says how to read FASTA.
    pub expects_fasta: bool,
    /// Whether `--no-decompress` says how to read compressed data.
    pub expects_compressed: bool,
    /// Whether the output will replace an input.
    pub is_replaced: bool,
}

impl Hints {
    pub fn new(subject: Subject) -> Self {
        Self { subject, ..Self::default() }
    }

    /// Turns off the hints about FASTA and trailing blanks. Among patterns for sequences, FASTA is
    /// recognized and blanks are dropped.
    pub fn expect_sequences(&mut self) {
        self.given.extend([Hint::Fasta, Hint::TrailingBlank]);
    }

    /// Checks the start of a file or a stream for compressed data or FASTA that would be read as a word.
    pub fn consider_start(&mut self, origin: &Origin, reader: &mut Reader) -> Result<()> {
        let is_analysed = matches!(self.subject, Subject::Words | Subject::Text);
        if !self.expects_compressed {
            if let Some(format) = format::compression(reader) {
                let state = if origin.decompressed.is_some() { "still holds" } else { "holds" };
                let or_else =
                    if is_analysed { ", or add --no-decompress to take its bytes" } else { "" };
                ensure!(
                    self.subject.is_verbatim(),
                    "it {state} {format} data; extract or decompress it first{or_else}"
                );
                self.give(origin, Hint::Compressed);
            } else if let (Some(named), None) =
                (Compression::of_name(Path::new(origin.file)), origin.decompressed)
            {
                self.give(origin, Hint::NotCompressed(named));
            }
        }
        if !self.expects_fasta
            && let Some(certainty) = format::fasta(origin.file, reader)
        {
            ensure!(
                !(is_analysed && certainty == Certainty::Certain),
                "it is FASTA or FASTQ; add --fasta to read its sequences, or --no-fasta to read the headers as text too"
            );
            self.give(origin, Hint::Fasta);
        }
        Ok(())
    }

    /// Adds a hint about `--word` to the `error` of opening a file whose name could be a word.
    pub fn explain(&mut self, origin: &Origin, error: anyhow::Error) -> anyhow::Error {
        let kind = error.downcast_ref().map(io::Error::kind);
        let is_absent = matches!(kind, Some(ErrorKind::NotFound | ErrorKind::InvalidFilename));
        if !is_absent
            || origin.file.contains(['/', '\\', '.'])
            || !self.is_due(Hint::WordAsFileName)
        {
            return error;
        }
        let hint = self.advice(origin, Hint::WordAsFileName);
        anyhow!(Hinted { error: message::describe(&error), hint })
    }

    /// Checks a word, or the first line of a file, for list notation such as `2,10,1`.
    pub fn consider_list(&mut self, origin: &Origin, text: &[u8]) {
        if text.len() <= LONGEST_LIST && notation::is_list_of_symbols(text) {
            self.give(origin, Hint::List);
        }
    }

    /// Checks a line or a FASTA record for bytes that were probably not meant as symbols.
    #[inline(always)]
    pub fn consider_record(&mut self, origin: &Origin, record: &Record) {
        if record.line == 1 && record.framing == Framing::Line {
            self.consider_list(origin, record.text);
        }
        let hint = match (record.framing, record.text) {
            (Framing::Line, _) if record.has_odd_bytes => Hint::ZeroByte,
            (Framing::Line, [.., b' ' | b'\t']) => Hint::TrailingBlank,
            _ if record.has_odd_bytes => Hint::Numbering,
            _ => return,
        };
        self.give(origin, hint);
    }

    /// Checks a file that is one word for the invisible bytes that an editor or a shell adds.
    pub fn consider_whole_file(&mut self, origin: &Origin, text: &[u8]) {
        self.consider_list(origin, text);
        if let [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..] = text {
            self.give(origin, Hint::ByteOrderMark);
        }
        let sample = &text[..text.len().min(SAMPLE)];
        let first_line_end = memchr::memchr2(b'\n', b'\r', sample);
        let rest = &text[first_line_end.unwrap_or(text.len().saturating_sub(1))..];
        // If the text stands in the last row, its BWT ends in the text's own last byte. A final
        // newline then belongs to the text, and was not added by `echo`.
        let ends_the_text = self.subject == Subject::Column { row: text.len().checked_sub(1) };
        let has_only_line_ends = rest.iter().take(SAMPLE).all(|byte| b"\r\n".contains(byte));
        if !rest.is_empty() && has_only_line_ends && !ends_the_text {
            self.give(origin, Hint::TrailingNewline);
        } else if rest.starts_with(b"\r") && !sample.contains(&0) {
            self.give(origin, Hint::CarriageReturns);
        }
    }

    /// Notes that comments were skipped in FASTA. Fails instead if the output would replace them.
    pub fn consider_comments(&mut self, origin: &Origin, first_line: u64) -> Result<()> {
        ensure!(
            !self.is_replaced,
            "line {first_line} is a comment, which the result would lose; give -o a file that is no input"
        );
        if !std::mem::replace(&mut self.has_told_of_comments, true) {
            message::note(format_args!(
                "{origin}: skipped comments (lines that begin with #, ! or ;), the first on line {first_line}"
            ));
        }
        Ok(())
    }

    pub fn tell_if_patterns_are_utf16(&mut self, origin: &Origin, head: &[u8]) {
        if matches!(head, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
            && !std::mem::replace(&mut self.has_told_of_utf16, true)
        {
            message::note(format_args!(
                "{origin} begins with a byte-order mark, and is read as UTF-16; Pizza&Chili's format (a first line `# number=N length=M`) takes any bytes"
            ));
        }
    }

    fn give(&mut self, origin: &Origin, hint: Hint) {
        if self.is_due(hint) {
            message::hint(format_args!("{origin} {}", self.advice(origin, hint)));
        }
    }

    /// Whether `hint` fits the subject and has not been given yet. From now on it counts as given.
    fn is_due(&mut self, hint: Hint) -> bool {
        let fits = match self.subject {
            Subject::Words => true,
            Subject::Text | Subject::Patterns => hint != Hint::List,
            Subject::Original => !matches!(hint, Hint::CarriageReturns | Hint::ByteOrderMark),
            Subject::Column { .. } => {
                matches!(hint, Hint::Compressed | Hint::TrailingNewline | Hint::WordAsFileName)
            }
            Subject::Container | Subject::Index => hint == Hint::Compressed,
        };
        let is_due = fits && !self.given.contains(&hint);
        self.given.extend(is_due.then_some(hint));
        is_due
    }

    fn advice(&self, origin: &Origin, hint: Hint) -> String {
        let is_verbatim = self.subject.is_verbatim();
        match hint {
            Hint::WordAsFileName => format!("an argument names a file; to give the word itself, use --word {}", escape::shell_word(origin.file)),
            Hint::List => "looks like a list, but each character is a symbol, and the separators are symbols too; the Python package takes lists of numbers".into(),
            Hint::TrailingNewline if is_verbatim => "has a trailing newline, which counts as a symbol; use --word, or printf in place of echo, to leave it out".into(),
            Hint::TrailingNewline => "has a trailing newline, which counts as a symbol; use --word or --lines to leave it out".into(),
            Hint::TrailingBlank => "ends with a space or a tab, which counts as a symbol, as it does on any later line".into(),
            Hint::CarriageReturns => "has CR in its line ends, and each CR counts as a symbol; a copy with LF line ends gives other results".into(),
            Hint::ByteOrderMark => "begins with a byte-order mark, which is read as part of the word; use --lines, or save it as UTF-8 without the mark".into(),
            Hint::ZeroByte => "has a zero byte, which counts as a symbol; if the file is UTF-16 without a byte-order mark, save it as UTF-8".into(),
            Hint::Numbering => "has digits or / among its letters, and they count as symbols; remove them if they number the lines".into(),
            Hint::Fasta if is_verbatim => "looks like FASTA or FASTQ, and is transformed with its headers and line breaks; use --fasta with --extended to read its sequences".into(),
            Hint::Fasta => "looks like FASTA or FASTQ, but its headers are read as text; use --fasta to read its sequences".into(),
            Hint::Compressed => "looks compressed and is read as it is, since bwt and unbwt decompress only a file whose name says so; decompress it first if you mean its content".into(),
            Hint::NotCompressed(format) => format!("does not begin as {format} data does, and is read as it is"),
        }
    }
}

impl Word<'_> {
    /// Whether the symbol at `offset` is a byte that, in UTF-8, continues a character.
    pub fn is_inside_character(&self, offset: usize) -> bool {
        matches!((self.symbols, self.text.get(offset)), (Symbols::Bytes(_), Some(0x80..0xc0)))
    }

    /// Gives a hint if the word is UTF-8 and the result splits one of its characters. `is_split` says whether the
    /// result has a boundary inside a character; the end of `--prefix` is checked here. A user who passes `--symbols` gets no hint.
    #[inline]
    pub fn tell_if_split(&self, origin: &Origin, is_split: bool) {
        static HINT: Once = Once::new();
        let is_prefix = self.text.len() == self.alphabet.prefix;
        let may_end_inside = is_prefix && self.text.last().is_some_and(|last| !last.is_ascii());
        if !(is_split || may_end_inside) || self.alphabet.is_chosen || HINT.is_completed() {
            return;
        }
        let ends_inside = |error: Utf8Error| is_prefix && error.error_len().is_none();
        // The standard library's check would take ten times as long as factorizing the word.
        if from_utf8(self.text).map_or_else(ends_inside, |_| is_split) {
            HINT.call_once(|| message::hint(format_args!(
                "{origin} has characters of several bytes, and this command counts and sorts bytes, which splits them; to work on characters, use --symbols chars, or the Python package for a BWT or a sort. --symbols bytes turns this hint off"
            )));
        }
    }
}
