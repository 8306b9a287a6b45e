//! The plain BWT of a text and a *terminator*: a last letter that is less than all others.
//!
//! The grammar has a letter of its own for the terminator, so it reads the text where it lies. A sort gets a copy, in
//! which the terminator is the byte 0, and each byte below the terminator is raised by 1.

use super::column::Storage;
use super::inverse::OfColumn;
use super::jobs::OfText;
use super::letter::restore_letters;
use super::{Column, Form, Restored, Transform, count_matching};
use crate::grammar::{Forest, Stop, memory_to_ask_for};
use crate::memory::untouched;
use crate::plan::{External, GrammarLimits, Needs, Work};
use crate::{Config, Error, Job, Order};

impl Config<'_> {
    /// The plain BWT of `text` and a terminator, which sorts below all bytes and is written as the byte `terminator`.
    /// This is the BWT of most textbooks and tools. The text must not hold that byte.
    ///
    /// A sort takes one more byte of memory or scratch space for each byte than [`Self::transform`] does.
    ///
    /// ```
    /// use galois_words::{Config, Order::Lexicographic};
    ///
    /// let column = Config::default().terminated(Lexicographic, b"banana", b'$')?.into_vec()?;
    /// assert_eq!(column, b"annb$aa");
    /// assert_eq!(Config::default().invert_terminated(Lexicographic, &column, b'$')?.into_vec()?, b"$banana");
    /// # Ok::<(), galois_words::Error>(())
    /// ```
    pub fn terminated(&self, order: Order, text: &[u8], terminator: u8) -> Result<Column, Error> {
        if count_matching(text, text, |byte, _| byte == terminator) > 0 {
            return Err(Error::Invalid("the text holds the terminator; choose another byte"));
        }
        self.run(Terminated { order, text, terminator })
    }

    /// The inverse of [`Self::terminated`]. The result has the terminator *before* the text.
    ///
    /// In the lexicographic order, several terminators make a multi-string BWT, whose terminators sort in the order of
    /// their strings. The result has the strings in that order, each after a terminator. The limits are those of
    /// [`Self::invert`], and a BWT with many runs takes 160 more bytes for each string.
    pub fn invert_terminated(
        &self,
        order: Order,
        column: &[u8],
        terminator: u8,
    ) -> Result<Restored, Error> {
        let bwt = OfColumn::new(order, Form::Bijective, column, 0)?;
        match count_matching(column, column, |byte, _| byte == terminator) {
            0 => Err(Error::Invalid("the BWT does not hold the terminator")),
            2.. if order == Order::Alternating => {
                Err(Error::Invalid("several terminators need the lexicographic order"))
            }
            strings => self.run(OfColumn { least: terminator, strings, ..bwt }),
        }
    }
}

/// The BWT with a terminator, as a job for the planner.
struct Terminated<'a> {
    order: Order,
    text: &'a [u8],
    terminator: u8,
}

impl Terminated<'_> {
    /// Writes the text and the terminator to `copy`, and returns the job that transforms them.
    fn of_copy<'c>(&self, copy: &'c mut [u8]) -> OfText<'c> {
        for (letter, &byte) in copy.iter_mut().zip(self.text) {
            *letter = byte + u8::from(byte < self.terminator);
        }
        copy[self.text.len()] = 0;
        OfText { order: self.order, form: Form::Plain, text: copy }
    }

    /// Turns the transform of the copy into the BWT of the text's own bytes.
    fn restored(&self, Transform { mut column, .. }: Transform<Column>) -> Column {
        if let Storage::Bytes(letters) = &mut column.0 {
            restore_letters(letters, self.terminator);
        }
        column
    }
}

impl Work for Terminated<'_> {
    type Output = Column;

    fn needs(&self) -> Needs {
        let needs = Job::Transform(self.order, Form::Plain).needs(self.text.len());
        Needs { in_memory: needs.in_memory + needs.length, ..needs }
    }

    fn memory_for_grammar(&self, refused: usize) -> usize {
        memory_to_ask_for(self.text, 1, refused)
    }

    fn by_grammar(&self, limits: GrammarLimits) -> Result<Column, Stop> {
        let source = limits.source(self.order, Form::Plain, self.text, self.text.len())?;
        let mut runs = Forest::of_text(source)?.terminated()?.transform()?;
        runs.spell_terminator(self.terminator);
        Ok(Column(Storage::Runs(runs, limits.threads)))
    }

    fn in_memory(&self) -> Result<Column, Error> {
        Ok(self.restored(self.of_copy(&mut untouched(self.text.len() + 1)?).in_memory()?))
    }

    /// The copy takes as much space as the joined words of an extended BWT do.
    fn temporary(&self) -> usize {
        Job::Extended { words: 1 }.temporary(self.text.len() + 1)
    }

    fn in_external_memory(self, external: External) -> Result<Column, Error> {
        let mut copy = external.reserve(self.text.len() + 1)?;
        Ok(self.restored(self.of_copy(&mut copy).in_external_memory(external)?))
    }
}
