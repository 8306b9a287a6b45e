//! `unbwt --terminator`: inverting a BWT as other tools write it.

use std::io::Write;

use anyhow::{Result, anyhow, ensure};
use galois_words::{Error, Order};

use crate::input::{Origin, Word};
use crate::job::shared::budget::Budget;
use crate::output::Output;
use crate::terminal::message;

/// Writes the text of a `bwt` that has one `terminator`, or the strings of a BWT that has several, one to a line.
pub fn write(
    order: Order,
    terminator: u8,
    budget: Budget,
    origin: &Origin,
    bwt: &Word,
    output: &mut Output,
) -> Result<()> {
    let (bytes, rank) = (bwt.text, bwt.alphabet.rank(terminator));
    let line = without_line_end(bytes, terminator);
    let has_strings = memchr::memchr_iter(terminator, bytes).nth(1).is_some();
    if has_strings {
        ensure!(
            order == Order::Lexicographic,
            "it has several terminators; add --kind lyndon to invert a multi-string BWT"
        );
        ensure!(
            terminator == b'\n' || !line.contains(&b'\n'),
            "it has several terminators and several lines, so its strings cannot be printed as lines; join the lines if the BWT was wrapped"
        );
    }

    // The result is `None` if the first `length` bytes are no BWT.
    let invert = |length: usize| {
        budget.run(origin, length, |config| {
            match config.invert_terminated(order, &bwt.symbols.bytes()[..length], rank) {
                Err(Error::NotATransform) => Ok(None),
                restored => restored.map(Some),
            }
        })
    };
    // A single text may hold newlines. So a final line end is a letter, unless that makes the BWT invalid.
    let mut restored =
        if has_strings || line.len() == bytes.len() { None } else { invert(bytes.len())? };
    match restored {
        Some(_) => message::hint(format_args!(
            "{origin} has a trailing newline, which counts as a letter; remove it if it is no part of the BWT"
        )),
        None => restored = invert(line.len())?,
    }
    let mut restored = restored.ok_or_else(|| {
        anyhow!(
            "{}; other tools need --kind lyndon, and ropebwt3 also --letter-order ACGTN",
            Error::NotATransform
        )
    })?;

    let mut letters = bwt.alphabet.letters();
    let is_dna = || line.iter().all(|byte| b"ACGTN".contains(byte) || *byte == terminator);
    if letters.is_none() && line.contains(&b'N') && line.contains(&b'T') && is_dna() {
        message::hint(format_args!(
            "{origin} is inverted with N before T; if it comes from ropebwt3, add --letter-order ACGTN"
        ));
    }
    if has_strings {
        letters.get_or_insert(std::array::from_fn(|byte| byte as u8))[usize::from(rank)] = b'\n';
    }
    output.avoid_double_compression();
    // Each string follows a terminator, and the first terminator is left out.
    output.write_pieces(letters, |take| {
        let mut skipped = 1;
        restored.for_each_piece(|piece| take(&piece[std::mem::take(&mut skipped)..]))
    })?;
    Ok(if has_strings { writeln!(output) } else { output.end_line_on_terminal() }?)
}

/// The `bytes` without the line end that a tool or an editor may have added. A `terminator` is never removed.
fn without_line_end(bytes: &[u8], terminator: u8) -> &[u8] {
    let mut ends = [&b"\r\n"[..], b"\n"].into_iter().filter(|end| !end.contains(&terminator));
    ends.find_map(|end| bytes.strip_suffix(end)).unwrap_or(bytes)
}
