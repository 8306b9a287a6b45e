//! Input that was probably meant differently than it would be read.
//!
//! If the result could only be wrong, as for FASTA without `--fasta`, the input is refused. If the input is
//! ambiguous, as is the newline of `echo aba`, it gets a hint on stderr and is read as it is. Every source
//! is opened through [`Hints::open`], so that none escapes these checks.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Once;

use anyhow::{Result, anyhow, bail, ensure};
use simdutf8::compat::{Utf8Error, from_utf8};

use super::format::{self, Certainty, SAMPLE};
use super::records::{Framing, Record};
use super::{Content, Decompress, Origin, Source, Symbols, Word, notation};
use crate::system::compression::Compression;
use crate::system::reader::Reader;
use crate::terminal::message::{self, Hinted};
use crate::terminal::{escape, progress};

const LONGEST_LIST: usize = 4096;

/// The kind of input that a command expects. It decides what is decompressed, what is refused, and which
/// hints apply.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Subject {
    /// Words to analyse.
    #[default]
    Words,
    /// Text to index.
    Text,
    /// A file of patterns to search for in text.
    Patterns,
    /// A file of patterns to search for in sequences, or in FASTA format. Their blanks are dropped.
    Sequences,
    /// An index to search.
    Index,
    /// The input of a BWT that `unbwt` can restore exactly.
    Original,
    /// A BWT that says how to invert it: by the header that `bwt` writes, or by a terminator.
    Container,
    /// A BWT without a header. `row` is the text's row among the sorted rotations, if known.
    Column { row: Option<usize> },
}

impl Subject {
    fn is_analysed(self) -> bool {
        matches!(self, Self::Words | Self::Text)
    }

    /// Whether the input is no index and no BWT.
    fn is_text(self) -> bool {
        !matches!(self, Self::Index | Self::Container | Self::Column { .. })
    }

    /// Whether any bytes must be taken as they are, so that a round trip through `bwt` and `unbwt` is exact.
    fn is_verbatim(self) -> bool {
        matches!(self, Self::Original | Self::Container | Self::Column { .. })
    }
}

/// Examines inputs as they are read. It refuses them, or prints the hints that apply.
#[derive(Default)]
pub struct Hints {
    pub subject: Subject,
    /// Whether `--fasta` or `--no-fasta` says how to read FASTA.
    pub expects_fasta: bool,
    /// Whether `--no-decompress` says how to read compressed data.
    pub expects_compressed: bool,
    /// Whether the output will replace an input.
    pub is_replaced: bool,
    /// The hints given so far. None is repeated, however many inputs there are.
    pub given: Vec<&'static str>,
}

impl Hints {
    /// Opens `source`, decompresses it as the subject requires, and records its compression in `origin`.
    pub fn open(&mut self, source: &Source, origin: &mut Origin, max_size: u64) -> Result<Content> {
        progress::next_input(origin.file);
        let decompress = match self.subject {
            _ if self.expects_compressed => Decompress::Never,
            subject if subject.is_verbatim() => Decompress::ByNameAndMagic,
            _ => Decompress::ByMagic,
        };
        let mut content = source.open(decompress, max_size)?;
        origin.decompressed = content.decompressed;
        if !source.is_literal() {
            self.consider_start(origin, &mut content.reader)?;
        }
        Ok(content)
    }

    /// Checks the start of a file or a stream for compressed data or FASTA that would be read as a word.
    fn consider_start(&mut self, origin: &Origin, reader: &mut Reader) -> Result<()> {
        let (is_analysed, is_verbatim) = (self.subject.is_analysed(), self.subject.is_verbatim());
        if let Some(format) = format::compression(reader).filter(|_| !self.expects_compressed) {
            let state = if origin.decompressed.is_some() { "still holds" } else { "holds" };
            let or_else =
                if is_analysed { ", or add --no-decompress to take its bytes" } else { "" };
            ensure!(
                is_verbatim,
                "it {state} {format} data; extract or decompress it first{or_else}"
            );
            self.give(origin, "looks compressed and is read as it is, since bwt and unbwt decompress only a file whose name says so; decompress it first if you mean its content");
        } else if let Some(named) = Compression::of_name(Path::new(origin.file))
            && origin.decompressed.is_none()
            && !self.expects_compressed
            && self.subject.is_text()
            && self.is_new("a compressed name on plain data")
        {
            message::hint(format_args!(
                "{origin} does not begin as {named} data does, and is read as it is"
            ));
        }
        if self.expects_fasta || !self.subject.is_text() {
            return Ok(());
        }
        match format::fasta(origin.file, reader) {
            Some(Certainty::Certain) if is_analysed => bail!("it is FASTA or FASTQ; add --fasta to read its sequences, or --no-fasta to read the headers as text too"),
            Some(_) if is_verbatim => self.give(origin, "looks like FASTA or FASTQ, and is transformed with its headers and line breaks; use --fasta with --extended to read its sequences"),
            Some(_) => self.give(origin, "looks like FASTA or FASTQ, but its headers are read as text; use --fasta to read its sequences"),
            None => {}
        }
        Ok(())
    }

    /// Adds a hint about `--word` to the `error` of opening a file whose name could be a word.
    pub fn explain(&mut self, origin: &Origin, error: anyhow::Error) -> anyhow::Error {
        let kind = error.downcast_ref().map(io::Error::kind);
        let is_absent = matches!(kind, Some(ErrorKind::NotFound | ErrorKind::InvalidFilename));
        let may_be_word =
            self.subject != Subject::Container && !origin.file.contains(['/', '\\', '.']);
        if !(is_absent && may_be_word && self.is_new("--word")) {
            return error;
        }
        let word = escape::shell_word(origin.file);
        let hint = format!("an argument names a file; to give the word itself, use --word {word}");
        anyhow!(Hinted { error: message::describe(&error), hint })
    }

    /// Checks a word, or the first line of a file, for list notation such as `2,10,1`. A text to index and a
    /// pattern may really be lists.
    pub fn consider_list(&mut self, origin: &Origin, text: &[u8]) {
        let is_word = matches!(self.subject, Subject::Words | Subject::Original);
        if is_word && text.len() <= LONGEST_LIST && notation::is_list_of_symbols(text) {
            self.give(origin, "looks like a list, but each character is a symbol, and the separators are symbols too; the Python package takes lists of numbers");
        }
    }

    /// Checks a line or a FASTA record for bytes that were probably not meant as symbols.
    #[inline(always)]
    pub fn consider_record(&mut self, origin: &Origin, record: &Record) {
        if record.line == 1 && record.framing == Framing::Line {
            self.consider_list(origin, record.text);
        }
        match (record.framing, record.text) {
            (Framing::Line, _) if record.has_suspect_bytes => self.give(origin, "has a zero byte, which counts as a symbol; if the file is UTF-16 without a byte-order mark, save it as UTF-8"),
            (Framing::Line, [.., b' ' | b'\t']) if self.subject != Subject::Sequences => self.give(origin, "ends with a space or a tab, which counts as a symbol, as it does on any later line"),
            _ if record.has_suspect_bytes => self.give(origin, "has digits or / among its letters, and they count as symbols; remove them if they number the lines"),
            _ => {}
        }
    }

    /// Checks a file that is one word for the invisible bytes that an editor or a shell adds.
    pub fn consider_whole_file(&mut self, origin: &Origin, text: &[u8]) {
        self.consider_list(origin, text);
        let is_analysed = self.subject.is_analysed();
        if is_analysed
            && matches!(text, [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
        {
            self.give(origin, "begins with a byte-order mark, which is read as part of the word; use --lines, or save it as UTF-8 without the mark");
        }
        let sample = &text[..text.len().min(SAMPLE)];
        let first_line_end = memchr::memchr2(b'\n', b'\r', sample);
        let rest = &text[first_line_end.unwrap_or(text.len().saturating_sub(1))..];
        let is_one_line =
            !rest.is_empty() && rest.iter().take(SAMPLE).all(|byte| b"\r\n".contains(byte));
        match self.subject {
            // If the text stands in the last row, its BWT ends in the text's own last byte. A final
            // newline then belongs to the text, and was not added by `echo`.
            Subject::Column { row } if row == text.len().checked_sub(1) => {}
            Subject::Column { .. } | Subject::Original if is_one_line => self.give(origin, "has a trailing newline, which counts as a symbol; use --word, or printf in place of echo, to leave it out"),
            _ if !is_analysed => {}
            _ if is_one_line => self.give(origin, "has a trailing newline, which counts as a symbol; use --word or --lines to leave it out"),
            _ if rest.starts_with(b"\r") && !sample.contains(&0) => self.give(origin, "has CR in its line ends, and each CR counts as a symbol; a copy with LF line ends gives other results"),
            _ => {}
        }
    }

    /// Notes that comments were skipped in FASTA. Fails instead if the output would replace them.
    pub fn consider_comments(&mut self, origin: &Origin, first_line: u64) -> Result<()> {
        ensure!(
            !self.is_replaced,
            "line {first_line} is a comment, which the result would lose; give -o a file that is no input"
        );
        if self.is_new("comments") {
            message::note(format_args!(
                "{origin}: skipped comments (lines that begin with #, ! or ;), the first on line {first_line}"
            ));
        }
        Ok(())
    }

    /// Prints a `hint` about an input, unless it has been given before.
    fn give(&mut self, origin: &Origin, hint: &'static str) {
        if self.is_new(hint) {
            message::hint(format_args!("{origin} {hint}"));
        }
    }

    /// Whether this `topic` has had no hint yet. From now on it counts as given.
    pub fn is_new(&mut self, topic: &'static str) -> bool {
        let is_new = !self.given.contains(&topic);
        self.given.extend(is_new.then_some(topic));
        is_new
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
