//! Taking one opened input through the steps after the first.

use anyhow::{Context, Result};
use galois_words::index::RecordKind;

use super::bytes::Source;
use super::hint::{self, Hints};
use super::records::fixed::{self, Fixed};
use super::records::{Fasta, Lines, Record};
use super::{Alphabet, Content, Framing, Input, Origin, Patterns, RecordName, Spool, Word};
use crate::system::reader::Reader;

/// Takes each word, or the reason why there is none. An error that it returns ends the command.
type Visit<'a> = &'a mut dyn FnMut(&Origin, Result<Word>) -> Result<()>;

enum Records {
    Lines(Lines),
    Fasta(Box<Fasta>),
    Fixed(Fixed),
}

pub struct Pass<'a> {
    pub alphabet: &'a Alphabet,
    pub spool: Spool,
    pub hints: &'a mut Hints,
    pub visit: Visit<'a>,
}

impl Pass<'_> {
    pub fn whole(
        &mut self,
        origin: Origin,
        content: Content,
        source: &Source,
        most_bytes: u64,
    ) -> Result<()> {
        let enough = self.alphabet.enough_bytes().clamp(hint::HEAD_LENGTH as u64, most_bytes);
        let bytes = match content.into_bytes(enough) {
            Ok(bytes) => bytes,
            Err(error) => return (self.visit)(&origin, Err(error)),
        };
        let framing = if source.is_literal() { Framing::Line } else { Framing::Raw };
        let word = self.alphabet.word(&bytes, framing, &mut self.spool);
        if !source.is_literal() {
            self.hints.consider_head(&origin, &bytes);
            let text = word.as_ref().map_or(&bytes[..], |word| word.text);
            self.hints.consider(&origin, &Record { text, framing, line: 1, looks_numbered: false });
        }
        let result = (self.visit)(&origin, word);
        bytes.ensure_still_whole().with_context(|| origin.to_string())?;
        result
    }

    pub fn records(
        &mut self,
        origin: Origin,
        content: Content,
        kind: RecordKind,
        input: &Input,
    ) -> Result<()> {
        // A loop for each reader, since the record that it lends ties up its type.
        macro_rules! take_all {
            ($reader:expr) => {
                loop {
                    match $reader.next_record() {
                        Ok(Some(record)) => self.record(origin, &record)?,
                        end => break end.err(),
                    }
                }
            };
        }
        let failure = match self.open_records(&origin, content.reader, kind, input) {
            Err(error) => Some(error),
            Ok(Records::Lines(mut lines)) => take_all!(lines),
            Ok(Records::Fixed(mut fixed)) => take_all!(fixed),
            Ok(Records::Fasta(mut fasta)) => {
                let failure = take_all!(fasta);
                if let Some(line) = fasta.first_comment {
                    self.hints.tell_of_comments(&origin, line);
                }
                failure
            }
        };
        match failure {
            Some(error) => (self.visit)(&origin, Err(error)),
            None => Ok(()),
        }
    }

    fn open_records(
        &mut self,
        origin: &Origin,
        mut reader: Reader,
        kind: RecordKind,
        input: &Input,
    ) -> Result<Records> {
        if input.patterns.is_some() && kind == RecordKind::Lines {
            if let Some(header) = fixed::Header::take(&mut reader)? {
                return Ok(Records::Fixed(Fixed::new(header, reader)));
            }
            hint::tell_if_patterns_are_utf16(origin, reader.peek(2)?);
        }
        self.hints.consider_head(origin, reader.peek(1)?);
        let mut lines = Lines::new(reader)?;
        let may_be_fasta = input.patterns == Some(Patterns::InSequences);
        Ok(if kind == RecordKind::Fasta || (may_be_fasta && lines.begins_with_header()?) {
            Records::Fasta(Box::new(Fasta::new(lines, input.case)))
        } else {
            Records::Lines(lines)
        })
    }

    #[inline(always)]
    fn record(&mut self, origin: Origin, record: &Record) -> Result<()> {
        let origin = Origin { record: Some(RecordName::of(record)), ..origin };
        self.hints.consider(&origin, record);
        match self.alphabet.word(record.text, record.framing, &mut self.spool) {
            Ok(word) => (self.visit)(&origin, Ok(word)),
            Err(error) => {
                (self.visit)(&origin, Err(error.context(format!("line {}", record.line))))
            }
        }
    }
}
