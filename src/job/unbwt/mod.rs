//! The work of `galois unbwt`: inverting one transform.

mod terminated;

use anyhow::{Result, anyhow, ensure};
use galois_words::bwt::{Form, Restored};
use galois_words::container::Header;
use galois_words::index::Index;
use galois_words::{Error, Order};

pub use terminated::Terminated;

use super::shared::budget::Budget;
use crate::input::{Origin, Word};
use crate::output::Output;
use crate::terminal::progress;
use crate::terminal::units::counted;

const WITHOUT_A_HEADER: &str = "for a BWT without a header use --raw, --extended or --terminator";

/// The kind of input that the flags of `unbwt` announce.
#[derive(Clone, Copy)]
pub enum InputFormat {
    /// The default output of `bwt`: a header that says how to invert it, and then the last column.
    Container,
    /// A last column without a header, from `bwt --raw` or another tool. The number is the row of the text,
    /// and is 0 for the bijective form, which has no row.
    Bare(Order, Form, usize),
    Extended(Order),
    Terminated(Terminated),
}

pub fn write(
    format: InputFormat,
    budget: Budget,
    origin: &Origin,
    word: &Word,
    output: &mut Output,
) -> Result<()> {
    let bytes = word.text;
    let is_index = bytes.starts_with(Index::MAGIC);
    ensure!(!is_index, "an index, not a BWT; search it with `galois search`");
    ensure!(
        matches!(format, InputFormat::Container) || !bytes.starts_with(Header::MAGIC),
        "the file has a header that says how to invert it, so leave out the flags --raw, --extended, --terminator, --row, --kind and --bijective"
    );
    progress::phase("inverting");
    let invert = |order, form, column: &[u8], row| {
        budget.run(origin, column.len(), |config| config.invert(order, form, column, row))
    };
    match format {
        InputFormat::Container => {
            let (header, column) = Header::read(bytes).map_err(|error| match error {
                Error::ForeignFile { .. } => anyhow!("{error}; {WITHOUT_A_HEADER}"),
                _ => error.into(),
            })?;
            let inverted = invert(header.order, header.form, column, header.row);
            let mut original = inverted.map_err(|error| match error.downcast_ref() {
                Some(Error::NotATransform | Error::RowOutOfRange) => error.context("damaged"),
                _ => error,
            })?;
            header.verify_pieces(&mut original)?;
            write_text(original, output)
        }
        InputFormat::Bare(order, form, row) => {
            let original = invert(order, form, bytes, row);
            write_text(original.map_err(|error| advise(error, bytes.len()))?, output)
        }
        InputFormat::Terminated(format) => format.write(origin, word, output),
        InputFormat::Extended(order) => {
            ensure!(
                !bytes.contains(&b'\n'),
                "the eBWT holds a newline, so its words cannot be printed as lines; remove the newline if it was added afterwards, or else use --raw --bijective in place of --extended to get the words concatenated"
            );
            let mut joined = invert(order, Form::Bijective, bytes, 0)?;
            Ok(output.write_pieces(None, |take| joined.for_each_piece_of_words(b'\n', take))?)
        }
    }
}

fn write_text(mut text: Restored, output: &mut Output) -> Result<()> {
    output.avoid_double_compression();
    output.write_pieces(None, |take| text.for_each_piece(take))?;
    Ok(output.end_line_on_terminal()?)
}

/// Adds what to try to an `error` that wrong flags can cause. The BWT has `length` bytes and no header.
fn advise(error: anyhow::Error, length: usize) -> anyhow::Error {
    match error.downcast_ref() {
        Some(Error::RowOutOfRange) => {
            anyhow!("{error}; rows count from 0, and this BWT has {}", counted(length, "row"))
        }
        Some(Error::NotATransform) => anyhow!(
            "{error}; check --kind and --bijective, and that no newline was added to the BWT. Another tool's BWT needs --kind lyndon and --terminator"
        ),
        _ => error,
    }
}
