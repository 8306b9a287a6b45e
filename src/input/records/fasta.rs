//! A reader of FASTA and FASTQ records.
//!
//! The usual parsers hold a record on the heap, and refuse FASTQ that is wrapped or has blank lines.
//! Here a record may be a whole chromosome under a memory limit, so sequences go to a [`Spool`].

use std::io::BufRead;

use anyhow::{Result, bail, ensure};
use fearless_simd::Level;

use super::letters::{self, Case, Field};
use super::{Framing, Lines, Record};
use crate::input::bytes::Spool;

const BLANKS: &[u8] = b" \t";
const LONGEST_HEADER: usize = 1 << 20;

pub struct Fasta {
    lines: Lines,
    case: Case,
    level: Level,
    /// The header line, including its `>` or `@`.
    header: Vec<u8>,
    sequence: Spool,
    /// The `+` line of a FASTQ record.
    separator: Vec<u8>,
    scores: Spool,
    has_letters: bool,
    has_numbering: bool,
    /// The line number of the first comment, if one has been skipped.
    pub first_comment: Option<u64>,
}

impl Fasta {
    pub fn new(lines: Lines, case: Case) -> Self {
        Self {
            lines,
            case,
            level: Level::new(),
            header: Vec::new(),
            sequence: Spool::default(),
            separator: Vec::new(),
            scores: Spool::default(),
            has_letters: false,
            has_numbering: false,
            first_comment: None,
        }
    }

    #[inline(always)]
    pub fn next_record(&mut self) -> Result<Option<Record<'_>>> {
        let (first, line) = (self.peek_past_comments()?, self.lines.number);
        let end_of_sequence = match first {
            None => return Ok(None),
            Some(b'>') => b'>',
            Some(b'@') => b'+',
            _ => {
                bail!("line {line}: expected a header that begins with '>' (FASTA) or '@' (FASTQ)")
            }
        };
        read_header(&mut self.lines, &mut self.header)?;
        self.sequence.clear();
        (self.has_letters, self.has_numbering) = (false, false);
        while self.peek_past_comments()?.is_some_and(|byte| byte != end_of_sequence) {
            self.append(Field::Sequence(self.case))?;
        }
        let has_suspect_bytes = self.has_letters && self.has_numbering;
        let framing = if end_of_sequence == b'+' {
            self.read_qualities()?;
            let (header, separator) = (&self.header, &self.separator);
            Framing::Fastq { header, separator, scores: self.scores.bytes()? }
        } else {
            Framing::Fasta { header: &self.header }
        };
        Ok(Some(Record { text: self.sequence.bytes()?, framing, line, has_suspect_bytes }))
    }

    #[inline(always)]
    fn peek_past_comments(&mut self) -> Result<Option<u8>> {
        loop {
            let byte = self.lines.peek(BLANKS)?;
            if !byte.is_some_and(|byte| super::COMMENT_MARKERS.contains(&byte)) {
                return Ok(byte);
            }
            self.first_comment.get_or_insert(self.lines.number);
            self.lines.rest()?;
        }
    }

    /// Reads the `+` line and the quality scores. A line of scores can begin like a header or a
    /// comment, so only the length of the sequence tells where the scores end.
    fn read_qualities(&mut self) -> Result<()> {
        let (next, line) = (self.lines.peek(BLANKS)?, self.lines.number);
        ensure!(next.is_some(), "line {line}: the FASTQ record ends before its '+' line");
        read_header(&mut self.lines, &mut self.separator)?;
        self.scores.clear();
        let length = self.sequence.size();
        while self.scores.size() < length && self.lines.peek(BLANKS)?.is_some() {
            self.append(Field::Scores)?;
        }
        let (scores, line) = (self.scores.size(), self.lines.number);
        ensure!(scores == length, "line {line}: {scores} quality scores for {length} letters");
        Ok(())
    }

    /// Appends input to `field`, and stops at the end of a line. A sequence may advance by many lines.
    #[inline(always)]
    fn append(&mut self, field: Field) -> Result<()> {
        let spool = if field == Field::Scores { &mut self.scores } else { &mut self.sequence };
        loop {
            let input = self.lines.reader.peek(1)?;
            let output = spool.room(input.len() + letters::SLACK)?;
            let copied = letters::copy(self.level, field, input, output);
            let (stop, is_at_end) = (input.get(copied.read).copied(), input.is_empty());
            spool.keep(copied.written);
            self.lines.reader.consume(copied.read);
            self.lines.number += copied.line_ends;
            self.has_letters |= copied.has_letters;
            self.has_numbering |= copied.has_numbering;
            match stop {
                None if !is_at_end => {}
                None | Some(b'\n' | b'\r') => return Ok(()),
                Some(byte) => bail!(
                    "line {}: '{}' cannot be part of a sequence",
                    self.lines.number,
                    byte.escape_ascii()
                ),
            }
        }
    }
}

#[inline(always)]
fn read_header(lines: &mut Lines, header: &mut Vec<u8>) -> Result<()> {
    let (number, line) = (lines.number, lines.rest()?);
    ensure!(
        line.len() <= LONGEST_HEADER,
        "line {number}: a header of more than {LONGEST_HEADER} bytes"
    );
    line.clone_into(header);
    Ok(())
}
