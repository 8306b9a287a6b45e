//! The one input layer: from files, pipes and literals to words.

mod compression;
mod fasta;
mod hint;
mod lines;
mod mapping;
mod source;
mod spool;
mod stream;
#[cfg(test)]
mod tests;
mod unicode;
mod word;

use std::fmt;
use std::io::{self, IsTerminal};

use anyhow::{Context, Result, ensure};
use serde::Serialize;

pub use compression::Compression;
pub use spool::{Bytes, Spool};
pub use stream::{Capped, Content};
pub use word::{Framing, Symbols, Word};

use crate::args::{InputArgs, SymbolKind};
use crate::progress;
use hint::Hints;
use lines::Lines;
use source::Source;

/// Where a word comes from.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Origin {
    pub file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub record: Option<Record>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decompressed: Option<Compression>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Record {
    Line(u64),
    Id(String),
}

impl Origin {
    pub fn named(file: String) -> Self {
        Self { file, ..Self::default() }
    }

    /// The input as a message calls it.
    pub fn name(&self) -> &str {
        if self.file == "-" { "stdin" } else { &self.file }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())?;
        self.record.iter().try_for_each(|record| write!(formatter, ":{record}"))
    }
}

impl fmt::Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Record::Line(number) => number.fmt(formatter),
            Record::Id(id) => id.fmt(formatter),
        }
    }
}

/// No input was named, and stdin is a terminal.
#[derive(Debug)]
pub struct NoInput;

impl fmt::Display for NoInput {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("no input")
    }
}

/// Takes each word, or the reason why there is none. An error that it returns ends the command.
type Visit<'a> = &'a mut dyn FnMut(&Origin, Result<Word>) -> Result<()>;

pub struct Input {
    args: InputArgs,
    sources: Vec<Source>,
    hints: Option<Hints>,
    most_bytes: u64,
}

impl Input {
    pub fn open(args: InputArgs) -> Result<Self> {
        let named = &args.sources;
        ensure!(
            !(named.files.is_empty() && named.words.is_empty() && io::stdin().is_terminal()),
            NoInput
        );
        Ok(Self {
            sources: Source::all(named),
            args,
            hints: Some(Hints::default()),
            most_bytes: u64::MAX,
        })
    }

    /// For commands whose input is any bytes at all, so that none look like a mistake.
    pub fn without_hints(self) -> Self {
        Self { hints: None, ..self }
    }

    /// For commands that refuse a word of this length anyway, so that a stream need not be read on.
    pub fn reading_at_most(self, most_bytes: u64) -> Self {
        Self { most_bytes, ..self }
    }

    pub fn has_records(&self) -> bool {
        self.args.records.lines || self.args.records.fasta
    }

    /// Whether any input is read as Unicode, so that its length is no number of bytes.
    pub fn has_chars(&self) -> bool {
        self.sources.iter().any(|source| self.symbol_kind(source) == SymbolKind::Chars)
    }

    pub fn is_single(&self) -> bool {
        self.sources.len() == 1
    }

    pub fn is_all_literal(&self) -> bool {
        self.sources.iter().all(Source::is_literal)
    }

    fn symbol_kind(&self, source: &Source) -> SymbolKind {
        let is_text = self.args.records.lines || (source.is_literal() && !self.args.records.fasta);
        self.args.symbols.symbols.unwrap_or(if is_text {
            SymbolKind::Chars
        } else {
            SymbolKind::Bytes
        })
    }

    pub fn for_each_word(
        mut self,
        mut visit: impl FnMut(&Origin, Result<Word>) -> Result<()>,
    ) -> Result<()> {
        progress::start(progress::Unit::Inputs, self.sources.len() as u64);
        for source in std::mem::take(&mut self.sources) {
            let mut origin = Origin::named(source.name());
            progress::working_on(&origin.file);
            let symbols = self.symbol_kind(&source);
            let framing = if source.is_literal() { Framing::Line } else { Framing::Raw };
            match source.open(&self.args.sources) {
                Ok(content) => {
                    origin.decompressed = content.decompressed;
                    if self.has_records() {
                        self.visit_records(origin, content, symbols, &mut visit)?;
                    } else {
                        self.visit_whole(&origin, content, symbols, framing, &mut visit)?;
                    }
                }
                Err(error) => visit(&origin, Err(error))?,
            }
            progress::advance(1);
        }
        Ok(())
    }

    fn visit_whole(
        &mut self,
        origin: &Origin,
        content: Content,
        symbols: SymbolKind,
        framing: Framing,
        visit: Visit,
    ) -> Result<()> {
        let prefix = self.args.symbols.prefix;
        let most_bytes_per_symbol = if symbols == SymbolKind::Chars { 4 } else { 1 };
        let enough =
            prefix.unwrap_or(u64::MAX).saturating_mul(most_bytes_per_symbol).min(self.most_bytes);
        let bytes = match content.into_bytes(enough) {
            Ok(bytes) => bytes,
            Err(error) => return visit(origin, Err(error)),
        };
        if let (Some(hints), Framing::Raw, None) = (&mut self.hints, framing, prefix) {
            hints.consider(origin, &bytes, &self.args.sources);
        }
        let result = visit(origin, Word::new(&bytes, symbols, prefix, framing));
        bytes.ensure_still_whole().with_context(|| origin.to_string())?;
        result
    }

    fn visit_records(
        &mut self,
        mut origin: Origin,
        content: Content,
        symbols: SymbolKind,
        visit: Visit,
    ) -> Result<()> {
        let prefix = self.args.symbols.prefix;
        let mut lines = match Lines::new(content.reader) {
            Ok(lines) => lines,
            Err(error) => return visit(&origin, Err(error.into())),
        };
        let failure = loop {
            if self.args.records.fasta {
                let record = match fasta::next_record(&mut lines) {
                    Ok(Some(record)) => record,
                    end => break end.err(),
                };
                origin.record = Some(Record::Id(record.id()));
                visit(&origin, Word::new(&record.sequence, symbols, prefix, record.framing()))?;
            } else {
                let line = match lines.next_line() {
                    Ok(Some(line)) => line,
                    end => break end.err(),
                };
                origin.record = Some(Record::Line(lines.number()));
                if let Some(hints) = &mut self.hints {
                    hints.consider_line(&origin, &line);
                }
                let word = Word::new(&line, symbols, prefix, Framing::Line);
                visit(&origin, word.with_context(|| format!("line {}", lines.number())))?;
            }
        };
        origin.record = None;
        failure.map_or(Ok(()), |error| visit(&origin, Err(error)))
    }
}
