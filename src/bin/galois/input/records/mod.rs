//! The second step: from bytes to records, which borrow from buffers that are used again.

mod fasta;
pub mod fixed;
mod letters;
mod lines;
pub mod unicode;

pub use fasta::Fasta;
pub use letters::Case;
pub use lines::Lines;

pub enum RecordReader {
    Lines(Lines),
    Fasta(Box<Fasta>),
    Fixed(fixed::Fixed),
}

/// The text of a word, and what stands around it.
pub struct Record<'a> {
    pub text: &'a [u8],
    pub framing: Framing<'a>,
    /// The line on which it begins.
    pub line: u64,
    /// Whether digits or `/` stand among the letters of a sequence.
    pub looks_numbered: bool,
}

/// What surrounds a word in its input, and must again in the output.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framing<'a> {
    Raw,
    Line,
    /// Its length alone sets it apart.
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
