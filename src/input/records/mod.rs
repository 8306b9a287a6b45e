//! The second step of reading input: splitting bytes into records, such as lines or FASTA sequences. A
//! record borrows from its reader's buffers, which the next record reuses.

mod fasta;
pub mod fixed;
mod letters;
mod lines;
pub mod unicode;

pub use fasta::Fasta;
pub use letters::Case;
pub use lines::Lines;

/// The bytes that begin a comment line in FASTA or FASTQ.
pub const COMMENT_MARKERS: &[u8] = b"#!;";

/// A reader for one of the record formats.
pub enum RecordReader {
    Lines(Lines),
    Fasta(Box<Fasta>),
    Fixed(fixed::Fixed),
}

/// The text of one word, with the framing that surrounds it in the input.
pub struct Record<'a> {
    pub text: &'a [u8],
    pub framing: Framing<'a>,
    /// The line on which the record begins, from 1. Fixed-length records have their ordinal here.
    pub line: u64,
    /// Whether the text has bytes that were probably not meant as symbols: a zero byte in a line, or digits or `/`
    /// among the letters of a sequence.
    pub has_suspect_bytes: bool,
}

/// What surrounds a word in its input, so that a rotation can be written in the same format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framing<'a> {
    /// The word is a whole file or stream.
    Raw,
    /// The word is a line, or was given with `--word`.
    Line,
    /// The word is one of many that have the same length and no separator.
    Fixed,
    Fasta {
        header: &'a [u8],
    },
    Fastq {
        header: &'a [u8],
        separator: &'a [u8],
        scores: &'a [u8],
    },
}
