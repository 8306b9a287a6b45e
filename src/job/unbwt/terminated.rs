//! `unbwt --terminator`: inverting a BWT as other tools write it.

use std::io::Write;

use anyhow::{Result, bail, ensure};
use galois_words::bwt::Restored;
use galois_words::{Error, Order};

use crate::input::{Origin, Word};
use crate::job::shared::budget::Budget;
use crate::output::Output;
use crate::terminal::message;

/// How to invert a last column that holds one or more terminators.
#[derive(Clone, Copy)]
pub struct Terminated {
    pub order: Order,
    /// The byte that stands for each terminator.
    pub terminator: u8,
    /// Whether white space at the end of the input is known to be part of the BWT.
    pub is_raw: bool,
    pub budget: Budget,
}

impl Terminated {
    /// Writes the text of a `bwt` that has one terminator, or the strings of a BWT that has several, one to a line.
    pub fn write(self, origin: &Origin, bwt: &Word, output: &mut Output) -> Result<()> {
        let has_strings = memchr::memchr_iter(self.terminator, bwt.text).nth(1).is_some();
        ensure!(
            !has_strings || self.order == Order::Lexicographic,
            "it has several terminators; add --kind lyndon to invert a multi-string BWT"
        );
        let mut restored = self.invert(origin, bwt, has_strings)?;

        let (mut letters, line) = (bwt.alphabet.letters(), bwt.text.trim_ascii_end());
        let is_dna = || line.iter().all(|byte| b"ACGTN".contains(byte) || *byte == self.terminator);
        if letters.is_none() && line.contains(&b'N') && line.contains(&b'T') && is_dna() {
            message::hint(format_args!(
                "{origin} is inverted with N before T; if it comes from ropebwt3, add --letter-order ACGTN"
            ));
        }
        if has_strings {
            let rank = usize::from(bwt.alphabet.rank(self.terminator));
            letters.get_or_insert(std::array::from_fn(|byte| byte as u8))[rank] = b'\n';
        }
        output.avoid_double_compression();
        // Each string follows a terminator, and the first terminator is left out.
        output.write_pieces(letters, |take| {
            let mut skipped = 1;
            restored.for_each_piece(|piece| take(&piece[std::mem::take(&mut skipped)..]))
        })?;
        Ok(if has_strings { writeln!(output) } else { output.end_line_on_terminal() }?)
    }

    /// Inverts the longest valid *reading* of the `bwt`: all of it, or without its last line end, or without any white
    /// space at its end. Tools and editors add such bytes, but a text may hold them too.
    fn invert(self, origin: &Origin, bwt: &Word, has_strings: bool) -> Result<Restored> {
        let (Self { order, terminator, is_raw, budget }, bytes) = (self, bwt.text);
        let is_blank = |byte: &&u8| byte.is_ascii_whitespace() && **byte != terminator && !is_raw;
        let (line, blanks) =
            bytes.split_at(bytes.len() - bytes.iter().rev().take_while(is_blank).count());
        let line_end = line.len() + memchr::memchr2(b'\n', b'\r', blanks).unwrap_or(blanks.len());
        let is_one_line = terminator == b'\n' || !line.contains(&b'\n');
        ensure!(
            is_one_line || !has_strings,
            "it has several terminators and several lines, so its strings cannot be printed as lines; join the lines if the BWT was wrapped"
        );

        let mut lengths =
            vec![if has_strings { line_end } else { bytes.len() }, line_end, line.len()];
        lengths.dedup();
        let (symbols, rank) = (bwt.symbols.bytes(), bwt.alphabet.rank(terminator));
        let mut readings = lengths.into_iter().filter_map(|length| {
            let reading = budget.run(origin, length, |config| {
                match config.invert_terminated(order, &symbols[..length], rank) {
                    Err(Error::NotATransform) => Ok(None),
                    restored => Ok(Some((restored?, length))),
                }
            });
            reading.transpose()
        });
        let Some((restored, length)) = readings.next().transpose()? else {
            let is_galois = order == Order::Alternating;
            let kind = if is_galois { "other tools need --kind lyndon, and " } else { "" };
            bail!("{}; {kind}ropebwt3 needs --letter-order ACGTN", Error::NotATransform);
        };
        if length > line.len() && line_end < bytes.len() {
            // The BWT of a text of many lines often ends in a newline of its own, so only one line is refused.
            ensure!(
                !is_one_line || readings.next().is_none(),
                "it is a BWT both with and without its trailing newline or space; remove those bytes, as `--word \"$(cat FILE)\"` does for a newline, or add --raw to keep them as letters"
            );
            message::hint(format_args!(
                "{origin} has a trailing newline or space, which counts as a letter; remove it if it is no part of the BWT"
            ));
        }
        Ok(restored)
    }
}
