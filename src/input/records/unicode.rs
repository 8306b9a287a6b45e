//! Converting text that begins with a byte-order mark, in UTF-8 or UTF-16, to UTF-8 without the mark.

use std::io::{self, BufRead, Bytes, Cursor, Read};

use crate::system::reader::Reader;

/// The byte-order mark in UTF-8.
const MARK: &[u8] = b"\xef\xbb\xbf";

/// Drops a byte-order mark, and transcodes UTF-16 if the mark says so.
pub fn decoded(mut reader: Reader) -> io::Result<Reader> {
    let unit_of = match reader.sniff(4) {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(io::Error::other("UTF-32 text is not supported; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        head => {
            let mark_length = if head.starts_with(MARK) { MARK.len() } else { 0 };
            reader.consume(mark_length);
            return Ok(reader);
        }
    };
    reader.consume(2);
    Ok(Reader::new(Utf16 {
        bytes: reader.bytes(),
        unit_of,
        lookahead: None,
        line: Cursor::default(),
    }))
}

/// A transcoder from UTF-16 to UTF-8. The usual ones replace a lone surrogate silently. Here it is
/// encoded like a character, which gives invalid UTF-8, so its line is reported like any other broken
/// line.
struct Utf16 {
    bytes: Bytes<Reader>,
    unit_of: fn([u8; 2]) -> u16,
    lookahead: Option<u16>,
    line: Cursor<Vec<u8>>,
}

impl Utf16 {
    fn next_unit(&mut self) -> io::Result<Option<u16>> {
        if let Some(unit) = self.lookahead.take() {
            return Ok(Some(unit));
        }
        let Some(first) = self.bytes.next().transpose()? else {
            return Ok(None);
        };
        let second = self.bytes.next().unwrap_or_else(|| {
            Err(io::Error::other("the UTF-16 text ends in half a character; is it truncated?"))
        })?;
        Ok(Some((self.unit_of)([first, second])))
    }

    /// Decodes no further than the next line break, so that an error does not lose earlier lines.
    fn decode_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        while line.len() < 4096
            && !matches!(line.last(), Some(b'\r' | b'\n'))
            && let Some(unit) = self.next_unit()?
        {
            let is_high_surrogate = (0xd800..0xdc00).contains(&unit);
            let next = if is_high_surrogate { self.next_unit()? } else { None };
            if let Some(Ok(character)) = char::decode_utf16([unit].into_iter().chain(next)).next() {
                line.extend(character.encode_utf8(&mut [0; 4]).bytes());
            } else {
                line.extend([0xed, 0x80 | (unit >> 6 & 0x3f) as u8, 0x80 | (unit & 0x3f) as u8]);
                self.lookahead = next;
            }
        }
        Ok(line)
    }
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            self.line = Cursor::new(self.decode_line()?);
        }
        self.line.read(buffer)
    }
}
