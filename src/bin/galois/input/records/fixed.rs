//! Pizza&Chili's patterns: a header line, and then records of one length with nothing between them.

use std::io::{BufRead, Write};

use anyhow::{Result, ensure};

use super::unicode::MARK;
use super::{Framing, Record};
use crate::input::bytes::Spool;
use crate::system::reader::Reader;

const SIGNATURE: &[u8] = b"# number=";
const LONGEST_HEADER: usize = 4096;
const MOST_PADDING: usize = 64;

pub struct Fixed {
    reader: Reader,
    header: Header,
    taken: u64,
    spool: Spool,
}

#[derive(Clone, Copy)]
pub struct Header {
    number: u64,
    length: u64,
}

impl Header {
    /// Takes the first line, if it is `# number=N length=M ...`.
    pub fn take(reader: &mut Reader) -> Result<Option<Self>> {
        let start = reader.peek(MARK.len() + SIGNATURE.len())?;
        if !start.strip_prefix(MARK).unwrap_or(start).starts_with(SIGNATURE) {
            return Ok(None);
        }
        let head = reader.peek(LONGEST_HEADER)?;
        let line = head.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let mut fields = line.split(u8::is_ascii_whitespace).skip(1);
        let mut field =
            |name: &str| str::from_utf8(fields.next()?).ok()?.strip_prefix(name)?.parse().ok();
        let (Some(number), Some(length)) = (field("number="), field("length=")) else {
            return Ok(None);
        };
        ensure!(length > 0, "its header says that the patterns are empty");
        let line_length = line.len();
        reader.consume(line_length);
        Ok(Some(Self { number, length }))
    }
}

impl Fixed {
    pub fn new(header: Header, reader: Reader) -> Self {
        Self { reader, header, taken: 0, spool: Spool::default() }
    }

    pub fn next_record(&mut self) -> Result<Option<Record<'_>>> {
        let Header { number, length } = self.header;
        if self.taken == number {
            // An editor may have ended the last line, or left empty ones.
            let rest = self.reader.peek(MOST_PADDING)?;
            let is_at_end =
                rest.len() < MOST_PADDING && rest.iter().all(|byte| b"\r\n".contains(byte));
            ensure!(
                is_at_end,
                "it holds more than the {number} patterns of {length} bytes that its header states"
            );
            return Ok(None);
        }
        self.spool.clear();
        while self.spool.size() < length {
            let count = (self.reader.peek(1)?.len() as u64).min(length - self.spool.size());
            ensure!(
                count > 0,
                "truncated: it holds {} of the {number} patterns of {length} bytes that its header states",
                self.taken
            );
            self.spool.write_all(self.reader.advance(count as usize))?;
        }
        self.taken += 1;
        Ok(Some(Record {
            text: self.spool.bytes()?,
            framing: Framing::Fixed,
            line: self.taken,
            looks_numbered: false,
        }))
    }
}
