//! A reader of lines of any length, which end in LF, CRLF or CR. Empty lines are skipped.

use std::io::{self, BufRead, Write};

use anyhow::Result;

use super::{COMMENT_MARKERS, Framing, Record, unicode};
use crate::input::bytes::Spool;
use crate::system::reader::Reader;

pub struct Lines {
    pub(super) reader: Reader,
    /// The line that the next byte is on, from 1.
    pub(super) number: u64,
    is_after_cr: bool,
    /// Holds a line that runs past the end of the reader's buffer.
    spool: Spool,
}

impl Lines {
    pub fn new(reader: Reader) -> io::Result<Self> {
        let reader = unicode::decoded(reader)?;
        Ok(Self { reader, number: 1, is_after_cr: false, spool: Spool::default() })
    }

    /// Whether the first line that is not a comment begins like a FASTA or FASTQ header. Consumes
    /// nothing.
    pub fn begins_with_header(&mut self) -> bool {
        let lines = self.reader.sniff(4096).split(|byte| b"\r\n".contains(byte));
        let mut first_bytes = lines.filter_map(|line| line.trim_ascii_start().first());
        matches!(first_bytes.find(|byte| !COMMENT_MARKERS.contains(byte)), Some(b'>' | b'@'))
    }

    /// Skips line breaks and any of `blanks`, and returns the next byte without consuming it.
    #[inline(always)]
    pub(super) fn peek(&mut self, blanks: &[u8]) -> io::Result<Option<u8>> {
        if let [b'\n', next @ b'!'..=u8::MAX, ..] = *self.reader.peek(1)?
            && !self.is_after_cr
        {
            self.reader.consume(1);
            self.number += 1;
            return Ok(Some(next));
        }
        while let Some(&byte) = self.reader.peek(1)?.first() {
            let was_after_cr = std::mem::replace(&mut self.is_after_cr, byte == b'\r');
            match byte {
                _ if byte > b' ' => return Ok(Some(byte)),
                b'\n' if was_after_cr => {}
                b'\r' | b'\n' => self.number += 1,
                _ if blanks.contains(&byte) => {}
                _ => return Ok(Some(byte)),
            }
            self.reader.consume(1);
        }
        Ok(None)
    }

    /// Consumes the rest of this line, but not its line break. The text is copied only if it runs past
    /// the end of the buffer.
    #[inline(always)]
    pub(super) fn rest(&mut self) -> io::Result<&[u8]> {
        if let Some(length) = memchr::memchr2(b'\n', b'\r', self.reader.peek(1)?) {
            return Ok(self.reader.advance(length));
        }
        self.long_rest()
    }

    #[cold]
    fn long_rest(&mut self) -> io::Result<&[u8]> {
        self.spool.clear();
        loop {
            let buffer = self.reader.peek(1)?;
            match memchr::memchr2(b'\n', b'\r', buffer).unwrap_or(buffer.len()) {
                0 => return self.spool.bytes(),
                length => self.spool.write_all(self.reader.advance(length))?,
            }
        }
    }

    #[inline(always)]
    pub fn next_record(&mut self) -> Result<Option<Record<'_>>> {
        if self.peek(b"")?.is_none() {
            return Ok(None);
        }
        let (line, buffer) = (self.number, self.reader.peek(1)?);
        let (text, has_suspect_bytes) = match memchr::memchr3(b'\n', b'\r', 0, buffer) {
            Some(length) if buffer[length] != 0 => (self.reader.advance(length), false),
            _ => self.rest().map(|text| (text, memchr::memchr(0, text).is_some()))?,
        };
        Ok(Some(Record { text, framing: Framing::Line, line, has_suspect_bytes }))
    }
}
