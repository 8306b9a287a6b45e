//! Lines that end in LF, CRLF or CR, of any length. Empty ones are skipped.

use std::io::{self, BufRead, BufReader, Read, Write};

use anyhow::Result;

use super::{Bytes, Spool, unicode};

pub struct Lines {
    reader: BufReader<Box<dyn Read>>,
    /// The line that the next byte is on, from 1.
    number: u64,
    is_after_cr: bool,
}

impl Lines {
    pub fn new(reader: Box<dyn Read>) -> io::Result<Self> {
        Ok(Self {
            reader: BufReader::with_capacity(1 << 16, unicode::decoded(reader)?),
            number: 1,
            is_after_cr: false,
        })
    }

    /// The number of the line that was last read or peeked at.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Skips line breaks and any of `blanks`, and returns the next byte without taking it.
    pub fn peek(&mut self, blanks: &[u8]) -> io::Result<Option<u8>> {
        while let Some(&byte) = self.reader.fill_buf()?.first() {
            let was_after_cr = std::mem::replace(&mut self.is_after_cr, byte == b'\r');
            match byte {
                b'\n' if was_after_cr => {}
                b'\r' | b'\n' => self.number += 1,
                _ if blanks.contains(&byte) => {}
                _ => return Ok(Some(byte)),
            }
            self.reader.consume(1);
        }
        Ok(None)
    }

    /// Hands over the rest of this line, in as many parts as it takes.
    pub fn read_rest(&mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        loop {
            let buffer = self.reader.fill_buf()?;
            let length = memchr::memchr2(b'\n', b'\r', buffer).unwrap_or(buffer.len());
            if length == 0 {
                return Ok(());
            }
            take(&buffer[..length])?;
            self.reader.consume(length);
        }
    }

    pub fn next_line(&mut self) -> Result<Option<Bytes>> {
        if self.peek(b"")?.is_none() {
            return Ok(None);
        }
        let mut line = Spool::default();
        self.read_rest(|part| Ok(line.write_all(part)?))?;
        Ok(Some(line.finish()?))
    }
}
