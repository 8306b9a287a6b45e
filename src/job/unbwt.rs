//! The work of `galois unbwt`: inverting one transform.

use std::io::Write;

use anyhow::{Result, anyhow, bail, ensure};
use galois_words::bwt::{Form, Restored};
use galois_words::container::Header;
use galois_words::index::Index;
use galois_words::{Error, Order};

use super::shared::budget::Budget;
use crate::input::Origin;
use crate::output::Output;
use crate::terminal::progress;
use crate::terminal::units::counted;

/// The kind of input that the flags of `unbwt` announce.
#[derive(Clone, Copy)]
pub enum InputFormat {
    /// The default output of `bwt`: a header that says how to invert it, and then the last column.
    Container,
    /// A last column without a header, from `bwt --raw` or another tool. The number is the row of the text,
    /// and is 0 for the bijective form, which has no row.
    Bare(Order, Form, usize),
    Extended(Order),
    /// A plain BWT without `--row`. This is an error, whose message [`ask_for_row`] writes.
    WithoutRow {
        has_kind: bool,
    },
}

pub fn write(
    format: InputFormat,
    budget: Budget,
    origin: &Origin,
    bytes: &[u8],
    output: &mut Output,
) -> Result<()> {
    ensure!(
        !bytes.starts_with(Index::MAGIC),
        "an index, not a BWT; search it with `galois search`"
    );
    ensure!(
        matches!(format, InputFormat::Container) || !bytes.starts_with(Header::MAGIC),
        "the file has a header that says how to invert it, so leave out the flags --raw, --extended, --row, --kind and --bijective"
    );
    progress::phase("inverting");
    let invert = |order, form, column: &[u8], row| {
        budget.run(origin, column.len(), |config| config.invert(order, form, column, row))
    };
    match format {
        InputFormat::Container => {
            let (header @ Header { order, form, row, .. }, column) = match Header::read(bytes) {
                Err(error @ Error::ForeignFile { .. }) => {
                    bail!("{error}; for a BWT without a header use --raw or --extended")
                }
                parts => parts?,
            };
            let mut original =
                invert(order, form, column, row).map_err(|error| match error.downcast_ref() {
                    Some(Error::NotATransform | Error::RowOutOfRange) => error.context("damaged"),
                    _ => error,
                })?;
            header.verify_pieces(&mut original)?;
            write_text(original, output)
        }
        InputFormat::Bare(order, form, row) => write_text(
            invert(order, form, bytes, row).map_err(|error| advise(error, bytes.len()))?,
            output,
        ),
        InputFormat::WithoutRow { has_kind } => bail!(ask_for_row(bytes, has_kind)),
        InputFormat::Extended(order) => {
            ensure!(
                !bytes.contains(&b'\n'),
                "the eBWT holds a newline, so its words cannot be printed as lines; remove the newline if it was added afterwards, or else use --raw --bijective in place of --extended to get the words concatenated"
            );
            let mut joined = invert(order, Form::Bijective, bytes, 0)?;
            output.ensure_takes_pieces(|take| joined.for_each_piece_of_words(b'\n', take))?;
            Ok(joined.for_each_piece_of_words(b'\n', |piece| output.write_all(piece))?)
        }
    }
}

fn write_text(mut text: Restored, output: &mut Output) -> Result<()> {
    output.ensure_takes_pieces(|take| text.for_each_piece(take))?;
    let mut is_first = true;
    text.for_each_piece(|piece| {
        if std::mem::take(&mut is_first) {
            output.avoid_double_compression(piece);
        }
        output.write_all(piece)
    })?;
    Ok(output.end_line_on_terminal()?)
}

/// Adds what to try to an `error` that wrong flags can cause. The BWT has `length` bytes and no header.
fn advise(error: anyhow::Error, length: usize) -> anyhow::Error {
    match error.downcast_ref() {
        Some(Error::RowOutOfRange) => {
            anyhow!("{error}; rows count from 0, and this BWT has {}", counted(length, "row"))
        }
        Some(Error::NotATransform) => anyhow!(
            "{error}; check --kind and --bijective, and that no newline was added to the BWT. Another tool's BWT needs --kind lyndon, and must hold its terminator as the least byte"
        ),
        _ => error,
    }
}

/// The error for a missing `--row`. Other tools end the text in a terminator, and report no row. If the
/// column seems to hold a terminator, the message suggests its row, which is the row of the text.
fn ask_for_row(column: &[u8], has_kind: bool) -> String {
    let request = "--raw needs --row N, unless the transform is --bijective";
    let (terminator, name) = match column.iter().min() {
        Some(b'$') => (b'$', "`$`"),
        Some(0) => (0, "zero byte"),
        _ => return request.into(),
    };
    let mut rows = memchr::memchr_iter(terminator, column);
    let (Some(row), None) = (rows.next(), rows.next()) else { return request.into() };
    let kind =
        if has_kind { "" } else { ", and --kind lyndon for the ordinary BWT of other tools" };
    format!("{request}; if the {name} is the text's terminator, add --row {row}{kind}")
}
