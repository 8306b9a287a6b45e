//! Hints about input that was probably meant differently, such as FASTA without `--fasta`, or a word
//! with a trailing newline. A hint goes to stderr, and never changes how the input is read.

use std::io::{self, ErrorKind};
use std::path::Path;

use galois_words::index::RecordKind;

use super::records::{COMMENT_MARKERS, Framing, Record};
use super::{Origin, notation};
use crate::system::compression::Compression;
use crate::terminal::escape;
use crate::terminal::message::{self, Hinted};

const SHORT_LINE: usize = 256;
/// The most bytes of an input that are examined to guess its format.
const SAMPLE: usize = 4096;
/// The fewest bytes to read of an input, even under a short `--prefix`, so that a magic number is seen.
pub const HEAD_LENGTH: usize = 8;

/// The kind of input that a command expects. Each kind gets only the hints that apply to it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Subject {
    #[default]
    Words,
    /// Words for a command whose result counts or shows bytes, where others would count characters.
    WordsOfBytes,
    /// Text to index or to search for. Such text may really be a list, so it gets no hint about list
    /// notation.
    Text,
    /// The bare last column of a BWT. `row` is the text's row among the sorted rotations, if known.
    Column { row: Option<usize> },
    /// A file that `bwt` or `index` wrote.
    Stored,
}

/// Whether a command line works once `--lines` or `--fasta` is added. A hint that suggests those flags
/// also names any other flag that they need.
#[derive(Clone, Copy, Default)]
pub enum RecordFlags {
    #[default]
    Suffice,
    NeedExtended,
    /// The flags work for one record. Several records need `--show`.
    NeedShow,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Hint {
    WordAsFileName,
    List,
    WideCharacters,
    TrailingNewline,
    TrailingBlank,
    Fasta,
    Numbering,
    UnmarkedUtf16,
    /// The content is compressed, but is read as it is.
    Compressed(Compression),
    /// The file's name promises this format, but its content lacks the magic number.
    NotCompressed(Compression),
    /// An archive or a compressed format that the program cannot read.
    Unsupported(&'static str),
}

/// Examines inputs as they are read, and prints the hints that apply.
#[derive(Default)]
pub struct Hints {
    /// The hints given so far. None is repeated, however many inputs there are.
    given: Vec<Hint>,
    has_told_of_comments: bool,
    has_told_of_utf16: bool,
    records: Option<RecordKind>,
    pub record_flags: RecordFlags,
    pub is_replaced: bool,
    /// With `--no-decompress` the user knows that the input is compressed.
    expects_compressed: bool,
    subject: Subject,
}

impl Hints {
    pub fn new(records: Option<RecordKind>, expects_compressed: bool, subject: Subject) -> Self {
        Self { records, expects_compressed, subject, ..Self::default() }
    }

    /// Turns off the hints about FASTA and trailing blanks. Among patterns for sequences, FASTA is
    /// recognized and blanks are dropped.
    pub fn expect_sequences(&mut self) {
        self.given.extend([Hint::Fasta, Hint::TrailingBlank]);
    }

    /// Checks the first bytes of an input for compression or FASTA that is not being read as such.
    pub fn consider_head(&mut self, origin: &Origin, head: &[u8]) {
        let sample = &head[..head.len().min(SAMPLE)];
        let compression = compression_hint(origin, sample).filter(|_| !self.expects_compressed);
        let is_unread_fasta = self.records != Some(RecordKind::Fasta) && is_fasta(sample);
        if let Some(hint) = compression.or(is_unread_fasta.then_some(Hint::Fasta)) {
            self.give(origin, hint);
        }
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
        Hinted { error: message::describe(&error), hint }.into()
    }

    /// Checks a line, or a word given with `--word`, for list notation and multi-byte characters.
    #[inline(always)]
    pub fn consider_line(&mut self, origin: &Origin, text: &[u8], is_first: bool) {
        if is_first {
            self.consider_list(origin, text);
        }
        if self.subject == Subject::WordsOfBytes && !text.is_ascii() && str::from_utf8(text).is_ok()
        {
            self.give(origin, Hint::WideCharacters);
        }
    }

    /// Checks a record, or a file that is one word, for bytes that were probably not meant as symbols.
    #[inline(always)]
    pub fn consider_record(&mut self, origin: &Origin, record: &Record) {
        if record.framing == Framing::Line {
            self.consider_line(origin, record.text, record.line == 1);
        }
        let hint = match (record.framing, record.text) {
            (Framing::Raw, text) => return self.consider_whole_file(origin, text),
            (Framing::Line, [0, 1..=255, 0, ..] | [1..=255, 0, 1..=255, 0, ..] | [1..=255, 0]) => {
                Hint::UnmarkedUtf16
            }
            (Framing::Line, [.., b' ' | b'\t']) => Hint::TrailingBlank,
            _ if record.looks_numbered => Hint::Numbering,
            _ => return,
        };
        self.give(origin, hint);
    }

    pub fn tell_of_comments(&mut self, origin: &Origin, first_line: u64) -> anyhow::Result<()> {
        anyhow::ensure!(
            !self.is_replaced,
            "line {first_line} is a comment, which the result would lose; give -o another file"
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

    fn consider_list(&mut self, origin: &Origin, text: &[u8]) {
        if text.len() <= SAMPLE && notation::is_list_of_symbols(text) {
            self.give(origin, Hint::List);
        }
    }

    fn consider_whole_file(&mut self, origin: &Origin, text: &[u8]) {
        self.consider_list(origin, text);
        // If the text stands in the last row, the column ends in the text's own last byte. A final
        // newline then belongs to the text, and was not added by `echo`.
        let ends_the_text = self.subject == Subject::Column { row: text.len().checked_sub(1) };
        if is_one_short_line(text) && !ends_the_text {
            self.give(origin, Hint::TrailingNewline);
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
            Subject::Words | Subject::WordsOfBytes => true,
            Subject::Text => hint != Hint::List,
            Subject::Column { .. } => {
                matches!(hint, Hint::Compressed(_) | Hint::TrailingNewline | Hint::WordAsFileName)
            }
            Subject::Stored => matches!(hint, Hint::Compressed(_)),
        };
        let is_due = fits && !self.given.contains(&hint);
        self.given.extend(is_due.then_some(hint));
        is_due
    }

    fn advice(&self, origin: &Origin, hint: Hint) -> String {
        let beside = match self.record_flags {
            RecordFlags::Suffice => "",
            RecordFlags::NeedExtended => " with --extended",
            RecordFlags::NeedShow => ", with --show in place of --list for several words,",
        };
        let instead = if self.records.is_some() { " instead" } else { "" };
        match hint {
            Hint::WordAsFileName => format!("an argument names a file; to give the word itself, use --word {}", escape::shell_word(origin.file)),
            Hint::List => "looks like a list, but each character is a symbol, and the separators are symbols too; the Python package takes lists of numbers".into(),
            Hint::WideCharacters => "has characters of several bytes, and this command counts and sorts bytes; the Python package works on characters, and --symbols bytes turns this hint off".into(),
            Hint::TrailingNewline if matches!(self.subject, Subject::Column { .. }) => "has a trailing newline, which counts as a symbol; use --word, or printf in place of echo, to leave it out".into(),
            Hint::TrailingNewline => format!("has a trailing newline, which counts as a symbol; use --word or --lines{beside} to leave it out"),
            Hint::TrailingBlank => "ends with a space or a tab, which counts as a symbol, as it does on any later line".into(),
            Hint::Fasta => format!("looks like FASTA or FASTQ, and its headers and line breaks are not skipped; use --fasta{instead}{beside} to read its records"),
            Hint::Numbering => "has digits or / among its letters, and they count as symbols; remove them if they number the lines".into(),
            Hint::UnmarkedUtf16 => "looks like UTF-16 without a byte-order mark, and its zero bytes count as symbols; save it as UTF-8".into(),
            Hint::Compressed(format) => format!("looks compressed ({format}) and is read as it is; decompress it first. Only a file named *.{} is decompressed automatically, and only once", format.extensions()[0]),
            Hint::NotCompressed(format) => format!("does not begin as {format} data does, and is read as it is"),
            Hint::Unsupported(format) => format!("looks compressed or archived ({format}) and is read as it is; decompress or extract it first"),
        }
    }
}

fn compression_hint(origin: &Origin, sample: &[u8]) -> Option<Hint> {
    let path = Path::new(origin.file);
    let is_decompressed = origin.decompressed.is_some();
    let is_named_tar = ["tgz", "tbz", "tbz2", "txz", "tzst"]
        .iter()
        .any(|known| path.extension().is_some_and(|ours| ours.eq_ignore_ascii_case(known)));
    Some(match (Compression::of_magic(sample), sample) {
        (Some(format), _) if !is_named_tar => Hint::Compressed(format),
        (Some(_), _) => Hint::Unsupported("tar"),
        // An uncompressed tar file gets no hint: the corpora hold several that are meant as words.
        _ if is_decompressed && sample.get(257..262) == Some(b"ustar") => Hint::Unsupported("tar"),
        (_, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) => Hint::Unsupported("zip"),
        (_, [0x1f, 0x9d, ..]) => Hint::Unsupported("compress"),
        (_, [0x5d, 0, 0, ..]) => Hint::Unsupported("lzma"),
        (_, [b'7', b'z', 0xbc, 0xaf, 0x27, 0x1c, ..]) => Hint::Unsupported("7z"),
        (_, [4, 0x22, 0x4d, 0x18, ..]) => Hint::Unsupported("lz4"),
        (_, [b'L', b'Z', b'I', b'P', 1, ..]) => Hint::Unsupported("lzip"),
        (_, [b'R', b'a', b'r', b'!', 0x1a, 7, ..]) => Hint::Unsupported("rar"),
        _ => Hint::NotCompressed(Compression::of_name(path).filter(|_| !is_decompressed)?),
    })
}

fn is_one_short_line(bytes: &[u8]) -> bool {
    bytes.len() <= SHORT_LINE
        && bytes.strip_suffix(b"\n").is_some_and(|line| !line.contains(&b'\n'))
}

fn is_fasta(sample: &[u8]) -> bool {
    let lines =
        sample.strip_prefix(b"\xef\xbb\xbf").unwrap_or(sample).split(|byte| b"\r\n".contains(byte));
    let mut lines =
        lines.filter(|line| line.first().is_some_and(|first| !COMMENT_MARKERS.contains(first)));
    let is_sequence =
        |line: &[u8]| line.iter().all(|byte| byte.is_ascii_alphabetic() || b"*-".contains(byte));
    matches!(lines.next(), Some([b'>' | b'@', ..])) && lines.next().is_some_and(is_sequence)
}
