//! Recognizing an input by its start: as FASTA or FASTQ, or as an archive or compressed data.

use std::io::Cursor;
use std::path::Path;

use super::records::{COMMENT_MARKERS, Lines};
use crate::system::compression::{Compression, inner_extension};
use crate::system::reader::Reader;

/// The most bytes of an input that are examined.
pub const SAMPLE: usize = 64 << 10;

const FASTA_EXTENSIONS: &str = "fa fasta fas fsa fna ffn faa frn mfa afa aln cds pep fq fastq";

#[derive(PartialEq, Eq)]
pub enum Certainty {
    Possible,
    Certain,
}

/// Whether the input named `name` is FASTA or FASTQ. `None` if it is neither. Consumes nothing.
///
/// A quoted e-mail, a BibTeX entry and a Python transcript begin with `>` or `@` too. So the file's extension
/// or the next line must also speak for a sequence.
pub fn fasta(name: &str, reader: &mut Reader) -> Option<Certainty> {
    // The first visible byte rules out most inputs, so a slow pipe need not deliver the whole sample. The last
    // three bytes in this list begin a byte-order mark.
    let first = reader.sniff(1).trim_ascii_start().first();
    if first.is_some_and(|byte| !b">@#!;\xef\xfe\xff".contains(byte)) {
        return None;
    }
    let sample = reader.sniff(SAMPLE);
    let sample = Reader::new(Cursor::new(sample[..sample.len().min(SAMPLE)].to_vec()));
    let mut lines = Lines::new(sample).ok()?;
    let mut lines =
        std::iter::from_fn(|| Some(lines.next_record().ok()??.text.trim_ascii().to_vec()))
            .filter(|line| line.first().is_some_and(|first| !COMMENT_MARKERS.contains(first)));
    lines.next().filter(|header| b">@".contains(&header[0]))?;
    let extension = inner_extension(Path::new(name));
    if FASTA_EXTENSIONS.split(' ').any(|usual| usual == extension) {
        return Some(Certainty::Certain);
    }
    let (line, is_base) = (lines.next()?, |byte: &u8| b"ACGTUNacgtun".contains(byte));
    if line.iter().all(is_base) || line.len() >= 20 && line.iter().all(u8::is_ascii_alphabetic) {
        return Some(Certainty::Certain);
    }
    // A short protein, or a sequence with gaps or a stop, could also be a line of text.
    let is_possible = |byte: &u8| is_base(byte) || matches!(byte, b'A'..=b'Z' | b'*' | b'-');
    line.iter().all(is_possible).then_some(Certainty::Possible)
}

/// The name of the compressed format or the archive format whose magic bytes `reader` begins with. A tar
/// file does not count, because tar files are common words in the corpora.
pub fn compression(reader: &mut Reader) -> Option<String> {
    let head = reader.sniff(Compression::MAGIC_LENGTH);
    let name = match head {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => "zip",
        [0x1f, 0x9d, 0x8c..=0x90, ..] => "compress",
        [0x5d, 0, 0, _, _, 0xff, 0xff, 0xff, 0xff, 0xff, ..] => "lzma",
        [b'7', b'z', 0xbc, 0xaf, 0x27, 0x1c, ..] => "7z",
        [4, 0x22, 0x4d, 0x18, ..] => "lz4",
        [b'L', b'Z', b'I', b'P', 1, ..] => "lzip",
        [b'R', b'a', b'r', b'!', 0x1a, 7, ..] => "rar",
        _ => return Compression::of_magic(head).map(|format| format.to_string()),
    };
    Some(name.into())
}
