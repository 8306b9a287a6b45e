//! Reading the words that a command works on, from files, stdin or `--word`.
//!
//! [`Input`] takes each input through three steps:
//!
//! - [`bytes`] opens it, and maps or decompresses it.
//! - [`records`] splits the bytes into lines or FASTA records. Without `--lines` or `--fasta`, the
//!   whole input is one word.
//! - [`symbols`] turns the text of each word into symbols that compare in the requested order.

mod bytes;
mod format;
mod hint;
pub mod notation;
mod origin;
mod pass;
mod patterns;
mod recipe;
mod records;
pub mod strand;
mod symbols;
#[cfg(test)]
mod tests;

use std::io::{self, IsTerminal};

use anyhow::{Result, ensure};
use derive_more::Display;
use galois_words::index::RecordKind;

pub use bytes::{Bytes, Content, Decompress, LazyCopy, Source, Spool};
pub use hint::Subject;
pub use origin::{Origin, RecordName};
pub use patterns::{PatternFormat, Patterns};
pub use recipe::Recipe;
pub use records::Framing;
pub use symbols::{Alphabet, LetterOrder, Symbols, Word};

use crate::args::{InputArgs, ReversibleArgs, SymbolArgs, SymbolKind};
use crate::status::Status;
use crate::terminal::progress;
use hint::Hints;
use pass::Pass;
use records::Case;
use symbols::Reversal;

/// No input was named, and stdin is a terminal.
#[derive(Debug, Display)]
pub struct NoInput;

/// What a command needs of each word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    /// Only its symbols. A FASTA sequence may then be put in upper case as it is read, which saves a
    /// copy.
    Symbols,
    /// Only its symbols, which must be unsigned bytes, as in a transform.
    Bytes,
    /// Its symbols, and its text in the original case for printing.
    TextAsRead,
}

/// How a command's result splits characters into bytes, which decides where the user gets a hint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Splitting {
    Never,
    /// The result counts bytes. That is expected of a file, but not of `--word` or a line.
    Counted,
    /// The result shows the bytes of each character apart.
    Shown,
}

/// The bytes of an index file, which is decompressed if it needs to be.
pub fn read_index(source: &Source, max_size: u64) -> Result<Bytes> {
    let mut hints = Hints { subject: Subject::Index, ..Hints::default() };
    hints.open(source, &mut Origin::named(&source.name()), max_size)?.into_bytes(u64::MAX)
}

/// All inputs of a command, and the options that say how to read them. Each is opened in its turn.
pub struct Input {
    pub args: InputArgs,
    /// The literal words, then the files. The two groups can differ in what a symbol is.
    groups: Vec<Group>,
    /// The case in which the FASTA reader delivers sequences.
    case: Case,
    /// The most bytes that are read of an input that is one word. A command that refuses a word of this length
    /// need not wait for the end of a long stream.
    pub most_bytes: u64,
    pub subject: Subject,
    pub splitting: Splitting,
    /// Whether the output will replace one of the inputs. Nothing may then be skipped in reading.
    pub is_replaced: bool,
    pub is_reversed: bool,
}

struct Group {
    sources: Vec<Source>,
    alphabet: Alphabet,
}

impl ReversibleArgs {
    pub fn open(self, needs: Needs) -> Result<Input> {
        Ok(Input { is_reversed: self.reverse, ..Input::open(self.input, needs)? })
    }
}

impl Input {
    pub fn open(args: InputArgs, needs: Needs) -> Result<Self> {
        let named = &args.sources;
        let is_unnamed = named.files.is_empty() && named.words.is_empty();
        ensure!(!(is_unnamed && io::stdin().is_terminal()), NoInput);
        ensure!(needs != Needs::Bytes || args.symbols.are_bytes(), SymbolArgs::ONLY_BYTES);
        let letters = args.order.letters();
        notation::check_letters("--letter-order", &letters.typed);
        ensure!(
            needs != Needs::Bytes || !letters.has_wide_letter,
            "--letter-order names a letter of several bytes, but transforms work on bytes only"
        );
        let records = args.records.kind();
        let is_fasta = records == Some(RecordKind::Fasta);
        let case = if is_fasta && needs != Needs::TextAsRead { Case::Upper } else { Case::AsRead };
        let group = |sources: Vec<Source>| {
            let is_text =
                records == Some(RecordKind::Lines) || (sources[0].is_literal() && !is_fasta);
            let is_unicode = is_text && needs != Needs::Bytes;
            let usual = if is_unicode { SymbolKind::Chars } else { SymbolKind::Bytes };
            // FASTA compares in upper case. The alphabet must fold the case if the reader keeps it, or
            // if `--letter-order` lists letters, which need folding too.
            let is_folded = is_fasta && !(case == Case::Upper && letters.bytes.is_empty());
            let alphabet = Alphabet::new(args.symbols.symbols.unwrap_or(usual), &args.symbols)
                .ordered(&letters, if is_folded { Case::Upper } else { Case::AsRead })?;
            Ok(Group { sources, alphabet })
        };
        let files = if is_unnamed { vec![Source::Stdin] } else { Source::files(&named.files) };
        let groups = [named.words.iter().cloned().map(Source::Literal).collect(), files];
        let groups = groups.into_iter().filter(|sources| !sources.is_empty());
        let groups = groups.map(group).collect::<Result<_>>()?;
        Ok(Self {
            args,
            groups,
            case,
            most_bytes: u64::MAX,
            subject: Subject::Words,
            splitting: Splitting::Never,
            is_replaced: false,
            is_reversed: false,
        })
    }

    /// A name for all inputs together, such as `a.txt and 2 more`.
    pub fn name(&self) -> String {
        let first = self.sources().next().map(Source::name).unwrap_or_default();
        match self.sources().count() {
            ..=1 => first.into(),
            count => format!("{first} and {} more", count - 1),
        }
    }

    pub fn has_records(&self) -> bool {
        self.args.records.kind().is_some()
    }

    /// Whether any input is read as Unicode, so that its length in symbols and in bytes can differ.
    pub fn has_chars(&self) -> bool {
        self.groups.iter().any(|group| group.alphabet.kind == SymbolKind::Chars)
    }

    /// Sentences that say how the words are read, for a note below a table.
    pub fn settings(&self) -> String {
        let alphabets = self.groups.iter().map(|group| &group.alphabet);
        let order = self.args.order.letter_order.as_ref();
        let order = order.map_or("natural".into(), |order| format!("{} first", order.typed));
        let case = if self.args.records.fasta { ", in upper case" } else { "" };
        let reversed = if self.is_reversed { " Each word is reversed." } else { "" };
        format!("{} Letter order: {order}{case}.{reversed}", Alphabet::describe(alphabets))
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.groups.iter().flat_map(|group| &group.sources)
    }

    pub fn is_single(&self) -> bool {
        self.sources().count() == 1
    }

    pub fn is_all_literal(&self) -> bool {
        self.sources().all(Source::is_literal)
    }

    /// Calls `visit` with each word in order, or with the error that kept a word from being read. An
    /// error that `visit` returns ends the loop.
    pub fn for_each_word(
        &self,
        mut visit: impl FnMut(&Origin, Result<Word>) -> Result<()>,
    ) -> Result<()> {
        progress::start_batch(self.sources().count());
        let mut hints =
            Hints { subject: self.subject, is_replaced: self.is_replaced, ..Hints::default() };
        hints.expects_fasta = self.args.records.fasta || self.args.records.no_fasta;
        hints.expects_compressed = self.args.sources.no_decompress;
        let mut reversal = Reversal::default();
        let mut visit = |origin: &Origin, word: Result<Word>| {
            let word = word.inspect(|word| self.tell_if_split(origin, word));
            match word {
                Ok(word) if self.is_reversed => visit(origin, reversal.of(word)),
                word => visit(origin, word),
            }
        };
        for Group { sources, alphabet } in &self.groups {
            let (spool, hints, visit) = (Spool::default(), &mut hints, &mut visit);
            let mut pass = Pass { input: self, alphabet, spool, hints, visit };
            sources.iter().try_for_each(|source| pass.read(source))?;
        }
        Ok(())
    }

    /// Calls `take` with each word. An unreadable input is reported and skipped, and makes the returned
    /// status an error.
    pub fn for_each_readable_word(
        &self,
        mut take: impl FnMut(&Origin, &Word) -> Result<()>,
    ) -> Result<Status> {
        let mut status = Status::Success;
        self.for_each_word(|origin, word| match status.unless_error(origin.name(), word) {
            Some(word) => take(origin, &word),
            None => Ok(()),
        })?;
        Ok(status)
    }

    /// Gives a hint if the command's result splits the characters of `word`.
    fn tell_if_split(&self, origin: &Origin, word: &Word) {
        let is_counted = self.splitting == Splitting::Counted && word.framing == Framing::Line;
        if (is_counted || self.splitting == Splitting::Shown)
            && matches!(word.symbols, Symbols::Bytes(_))
        {
            word.tell_if_split(origin, !word.text.is_ascii());
        }
    }
}
