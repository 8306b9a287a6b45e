//! A file is its bytes. Where the user plainly meant something else, say so, and change nothing.

use std::collections::HashSet;
use std::path::Path;

use super::{Compression, Origin};
use crate::args::SourceArgs;
use crate::message;

const SHORT_LINE: usize = 256;
/// How much of an input is looked at.
const SAMPLE: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hint {
    TrailingNewline,
    TrailingBlank,
    Fasta,
    UnmarkedUtf16,
    Packed(Compression),
    NotPacked(Compression),
}

/// The hints given so far. Each is given once, however large the batch.
#[derive(Default)]
pub struct Hints(HashSet<Hint>);

impl Hints {
    pub fn consider(&mut self, origin: &Origin, bytes: &[u8], args: &SourceArgs) {
        let sample = &bytes[..bytes.len().min(SAMPLE)];
        let named =
            Compression::of_name(Path::new(&origin.file)).filter(|_| origin.decompressed.is_none());
        let hint = match (Compression::of_magic(sample), named) {
            (Some(format), _) if !args.no_decompress => Hint::Packed(format),
            (None, Some(format)) if !args.no_decompress => Hint::NotPacked(format),
            _ if is_fasta(sample) => Hint::Fasta,
            _ if is_one_short_line(sample) => Hint::TrailingNewline,
            _ => return,
        };
        self.give(origin, hint);
    }

    pub fn consider_line(&mut self, origin: &Origin, line: &[u8]) {
        if let [0, 1..=255, 0, ..] | [1..=255, 0, 1..=255, 0, ..] | [1..=255, 0] = line {
            self.give(origin, Hint::UnmarkedUtf16);
        } else if let [.., b' ' | b'\t'] = line {
            self.give(origin, Hint::TrailingBlank);
        }
    }

    fn give(&mut self, origin: &Origin, hint: Hint) {
        if self.0.insert(hint) {
            message::hint(format_args!("{origin} {}", hint.advice()));
        }
    }
}

impl Hint {
    fn advice(self) -> String {
        match self {
            Hint::TrailingNewline => "has a trailing newline, which counts as a symbol; use --word or --lines to leave it out".into(),
            Hint::TrailingBlank => "ends with a space or a tab, which counts as a symbol, as it does on any later line".into(),
            Hint::Fasta => "looks like FASTA or FASTQ, and its headers and line breaks count as symbols; use --fasta to read its records".into(),
            Hint::UnmarkedUtf16 => "looks like UTF-16 without a byte-order mark, and its zero bytes count as symbols; save it as UTF-8".into(),
            Hint::Packed(format) => format!("looks compressed ({format}) and is read as it is; only a file named *.{} is unpacked", format.extension()),
            Hint::NotPacked(format) => format!("does not begin as {format} data does, and is read as it is"),
        }
    }
}

fn is_one_short_line(bytes: &[u8]) -> bool {
    bytes.len() <= SHORT_LINE
        && bytes.strip_suffix(b"\n").is_some_and(|line| !line.contains(&b'\n'))
}

fn is_fasta(sample: &[u8]) -> bool {
    let mut lines = sample.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
    let is_sequence =
        |line: &[u8]| line.iter().all(|byte| byte.is_ascii_alphabetic() || b"*-".contains(byte));
    matches!(lines.next(), Some([b'>' | b'@', ..])) && lines.next().is_some_and(is_sequence)
}
