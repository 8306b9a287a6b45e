//! Writing a rotation of a word in the format of its input: raw, a line, FASTA or FASTQ.

use std::io::{self, Write};

use super::Output;
use crate::input::{Framing, Word};

impl Output {
    /// Writes the rotation of `word` that starts at the symbol `offset`.
    #[inline(always)]
    pub fn write_rotation(&mut self, word: &Word, offset: usize) -> io::Result<()> {
        let (head, tail) = word.text.split_at(word.symbols.byte_length(0..offset));
        match word.framing {
            Framing::Raw | Framing::Fixed => {
                self.write_raw(&[tail, head])?;
                self.end_line_on_terminal()
            }
            Framing::Line => self.write_raw(&[tail, head, b"\n"]),
            Framing::Fasta { header } => self.write_raw(&[header, b"\n", tail, head, b"\n"]),
            Framing::Fastq { header, separator, scores } => {
                self.write_raw(&[header, b"\n", tail, head, b"\n", separator, b"\n"])?;
                let (head, tail) = scores[..word.text.len()].split_at(offset);
                self.write_raw(&[tail, head, b"\n"])
            }
        }
    }

    /// Writes `parts` byte for byte, unless that would send binary data to a terminal.
    #[inline(always)]
    fn write_raw(&mut self, parts: &[&[u8]]) -> io::Result<()> {
        self.ensure_takes(parts)?;
        for part in parts {
            self.write_all(part)?;
        }
        Ok(())
    }
}
