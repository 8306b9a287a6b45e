//! A reader of Pizza&Chili's pattern files: a header line `# number=N length=M`, and then N patterns of
//! M bytes each, with nothing between them.

use std::io::{BufRead, Write};

use anyhow::{Context, Result, ensure};

use super::{Framing, Record};
use crate::input::bytes::Spool;
use crate::system::reader::Reader;
use crate::terminal::escape;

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
    /// Consumes and parses the first line if it begins `# number=`. It must then continue `N length=M`.
    pub fn take(reader: &mut Reader) -> Result<Option<Self>> {
        // One byte rules out a header in most files, so a pipe need not deliver a whole buffer first.
        if !reader.sniff(1).starts_with(b"#") {
            return Ok(None);
        }
        let head = reader.sniff(LONGEST_HEADER);
        let head = &head[..head.len().min(LONGEST_HEADER)];
        let line = head.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let fields = line[1..].split(u8::is_ascii_whitespace);
        let mut fields = fields.filter(|field| !field.is_empty()).peekable();
        if !fields.peek().is_some_and(|first| first.starts_with(b"number=")) {
            return Ok(None);
        }
        // An editor that has changed this line end has also changed any line breaks in the patterns.
        ensure!(
            !line.trim_ascii_end().contains(&b'\r'),
            "its Pizza&Chili header ends in a lone CR, but must end in LF; its line ends were probably converted, so use the original file"
        );
        let mut field = |name: &str| {
            let field = escape::utf8(fields.next().unwrap_or_default());
            let number = field.strip_prefix(name).and_then(|value| value.parse().ok());
            number.with_context(|| {
                format!(
                    "its Pizza&Chili header has \"{field}\" where {name} and a whole number belong"
                )
            })
        };
        let header = Self { number: field("number=")?, length: field("length=")? };
        ensure!(header.length > 0, "its header says that the patterns are empty");
        let line_length = line.len();
        ensure!(line_length < LONGEST_HEADER, "its header has {LONGEST_HEADER} bytes or more");
        reader.consume(line_length);
        Ok(Some(header))
    }
}

impl Fixed {
    pub fn new(header: Header, reader: Reader) -> Self {
        Self { reader, header, taken: 0, spool: Spool::default() }
    }

    pub fn next_record(&mut self) -> Result<Option<Record<'_>>> {
        let Header { number, length } = self.header;
        if self.taken == number {
            // Line breaks may follow the last pattern, since an editor may have added them.
            let rest = self.reader.peek(MOST_PADDING)?;
            let is_at_end =
                rest.len() < MOST_PADDING && rest.iter().all(|byte| b"\r\n".contains(byte));
            ensure!(
                is_at_end,
                "it holds more than the {number} patterns of {length} bytes that its header states; no line end may follow a pattern, and none may be converted to CRLF"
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
        let (text, line) = (self.spool.bytes()?, self.taken);
        Ok(Some(Record { text, framing: Framing::Fixed, line, has_suspect_bytes: false }))
    }
}
