//! FASTA and FASTQ records.
//!
//! The usual parsers hold a record on the heap, and refuse FASTQ that is wrapped or has blank lines.
//! A record here can be a chromosome, under a memory limit.

use std::io::Write;

use anyhow::{Result, bail, ensure};

use super::lines::Lines;
use super::{Bytes, Framing, Spool};
use crate::escape;

const BLANKS: &[u8] = b" \t";
const LONGEST_HEADER: usize = 1 << 20;

pub struct Record {
    /// With its `>` or `@`.
    header: Vec<u8>,
    pub sequence: Bytes,
    qualities: Option<Qualities>,
}

struct Qualities {
    /// The `+` line.
    separator: Vec<u8>,
    scores: Bytes,
}

impl Record {
    /// The header's first word.
    pub fn id(&self) -> String {
        escape::utf8(
            self.header[1..].trim_ascii().split(u8::is_ascii_whitespace).next().unwrap_or_default(),
        )
    }

    pub fn framing(&self) -> Framing<'_> {
        match &self.qualities {
            Some(Qualities { separator, scores }) => {
                Framing::Fastq { header: &self.header, separator, scores }
            }
            None => Framing::Fasta { header: &self.header },
        }
    }
}

pub fn next_record(lines: &mut Lines) -> Result<Option<Record>> {
    let end_of_sequence = match lines.peek(BLANKS)? {
        None => return Ok(None),
        Some(b'>') => b'>',
        Some(b'@') => b'+',
        Some(_) => bail!(
            "line {}: expected a header that begins with '>' (FASTA) or '@' (FASTQ)",
            lines.number()
        ),
    };
    let header = read_header(lines)?;
    let mut sequence = Spool::default();
    while lines.peek(BLANKS)?.is_some_and(|byte| byte != end_of_sequence) {
        // These would mean a header or a comment where a sequence should be.
        append_line(lines, &mut sequence, b">@;")?;
    }
    let qualities =
        if end_of_sequence == b'+' { Some(read_qualities(lines, sequence.size())?) } else { None };
    Ok(Some(Record { header, sequence: sequence.finish()?, qualities }))
}

/// Scores can begin with `@` or `+`, so only their number tells where they end.
fn read_qualities(lines: &mut Lines, length: u64) -> Result<Qualities> {
    ensure!(
        lines.peek(BLANKS)?.is_some(),
        "line {}: the FASTQ record ends before its '+' line",
        lines.number()
    );
    let separator = read_header(lines)?;
    let mut scores = Spool::default();
    while scores.size() < length && lines.peek(BLANKS)?.is_some() {
        append_line(lines, &mut scores, b"")?;
    }
    ensure!(
        scores.size() == length,
        "line {}: {} quality scores for {length} letters",
        lines.number(),
        scores.size()
    );
    Ok(Qualities { separator, scores: scores.finish()? })
}

fn read_header(lines: &mut Lines) -> Result<Vec<u8>> {
    let (number, mut header) = (lines.number(), Vec::new());
    lines.read_rest(|part| {
        header.extend_from_slice(part);
        ensure!(
            header.len() <= LONGEST_HEADER,
            "line {number}: a header of more than {LONGEST_HEADER} bytes"
        );
        Ok(())
    })?;
    Ok(header)
}

/// Appends a line without its blanks. The rest must be printable ASCII, and none of it `forbidden`.
fn append_line(lines: &mut Lines, spool: &mut Spool, forbidden: &[u8]) -> Result<()> {
    let number = lines.number();
    let is_allowed = |byte: &u8| {
        byte.is_ascii_alphabetic() || (byte.is_ascii_graphic() && !forbidden.contains(byte))
    };
    lines.read_rest(|mut part| {
        loop {
            let (letters, rest) =
                part.split_at(part.iter().take_while(|byte| is_allowed(byte)).count());
            spool.write_all(letters)?;
            match rest {
                [] => return Ok(()),
                [blank, rest @ ..] if BLANKS.contains(blank) => part = rest,
                [byte, ..] => {
                    bail!("line {number}: '{}' cannot be part of a sequence", byte.escape_ascii())
                }
            }
        }
    })
}
