//! Turning an opened input into words: split it into records, make their symbols, and give any hints.

use anyhow::{Context, Result};
use galois_words::index::RecordKind;

use super::bytes::Source;
use super::hint::Hints;
use super::records::{Fasta, Lines, Record, RecordReader};
use super::{Alphabet, Content, Framing, Input, Origin, RecordName, Spool, Word};

/// Receives each word, or the error that kept it from being read. Returning an error ends the command.
type Visit<'a> = &'a mut dyn FnMut(&Origin, Result<Word>) -> Result<()>;

/// One pass over the sources of an `input` that share an alphabet.
pub struct Pass<'a> {
    pub input: &'a Input,
    pub alphabet: &'a Alphabet,
    /// Holds the symbols of the current word, where they differ from its text.
    pub spool: Spool,
    pub hints: &'a mut Hints,
    pub visit: Visit<'a>,
}

impl Pass<'_> {
    /// Visits the words of one source.
    pub fn read(&mut self, source: &Source) -> Result<()> {
        let (name, args) = (source.name(), &self.input.args);
        let mut origin = Origin::named(&name);
        match (self.hints.open(source, &mut origin, args.sources.max_size), args.records.kind()) {
            (Ok(content), Some(kind)) => self.records(origin, content, kind),
            (Ok(content), None) => self.whole(origin, content, source),
            (Err(error), _) => (self.visit)(&origin, Err(self.hints.explain(&origin, error))),
        }
    }

    /// Visits all of `content` as one word.
    fn whole(&mut self, origin: Origin, content: Content, source: &Source) -> Result<()> {
        let enough = self.alphabet.enough_bytes().min(self.input.most_bytes);
        let bytes = match content.into_bytes(enough) {
            Ok(bytes) => bytes,
            Err(error) => return (self.visit)(&origin, Err(error)),
        };
        let framing = if source.is_literal() { Framing::Line } else { Framing::Raw };
        let word = self.alphabet.word(&bytes, framing, &mut self.spool);
        if source.is_literal() {
            self.hints.consider_list(&origin, &bytes);
        } else {
            self.hints.consider_whole_file(&origin, word.as_ref().map_or(&bytes, |word| word.text));
        }
        let result = (self.visit)(&origin, word);
        bytes.ensure_unchanged().with_context(|| origin.to_string())?;
        result
    }

    /// Visits each line or FASTA record of `content` as a word.
    fn records(&mut self, origin: Origin, content: Content, kind: RecordKind) -> Result<()> {
        let Self { input, alphabet, spool, hints, visit } = self;
        let records = match Lines::new(content.reader) {
            Ok(lines) if kind == RecordKind::Lines => RecordReader::Lines(lines),
            Ok(lines) => RecordReader::Fasta(Fasta::new(lines, input.case).into()),
            Err(error) => return visit(&origin, Err(error.into())),
        };
        let mut is_empty = true;
        for_each_record(
            records,
            origin,
            hints,
            #[inline(always)]
            |origin, record| {
                is_empty = false;
                let record = match record {
                    Ok(record) => record,
                    Err(error) => return visit(origin, Err(error)),
                };
                match alphabet.word(record.text, record.framing, spool) {
                    Ok(word) => visit(origin, Ok(word)),
                    Err(error) => {
                        visit(origin, Err(error.context(format!("line {}", record.line))))
                    }
                }
            },
        )?;
        if is_empty {
            origin.tell_that_it_has_no("records");
        }
        Ok(())
    }
}

/// Calls `visit` with each record. If reading fails, the last call gets the error.
pub fn for_each_record(
    records: RecordReader,
    origin: Origin,
    hints: &mut Hints,
    mut visit: impl FnMut(&Origin, Result<&Record>) -> Result<()>,
) -> Result<()> {
    // Each reader gets a loop of its own. The readers cannot be iterators, since a record borrows from
    // its reader.
    macro_rules! visit_all {
        ($reader:expr) => {
            loop {
                match $reader.next_record() {
                    Ok(Some(record)) => {
                        let origin = Origin { record: Some(RecordName::of(&record)), ..origin };
                        hints.consider_record(&origin, &record);
                        visit(&origin, Ok(&record))?;
                    }
                    end => break end.err(),
                }
            }
        };
    }
    let failure = match records {
        RecordReader::Lines(mut lines) => visit_all!(lines),
        RecordReader::Fixed(mut fixed) => visit_all!(fixed),
        RecordReader::Fasta(mut fasta) => {
            let failure = visit_all!(fasta);
            let comments = fasta.first_comment.map(|line| hints.consider_comments(&origin, line));
            failure.or(comments.and_then(Result::err))
        }
    };
    failure.map_or(Ok(()), |error| visit(&origin, Err(error)))
}
