//! The work of `galois unbwt`: inverting one transform, in memory or in external memory.

use anyhow::{Result, anyhow, bail, ensure};
use galois_words::bwt::blocks::Inverse;
use galois_words::bwt::container::Header;
use galois_words::bwt::{self, Form};
use galois_words::index::IndexFile;
use galois_words::{FileError, Order, cost};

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
    /// A last column without a header, from `bwt --raw` or another tool.
    Bare(Inversion),
    Extended(Order),
    /// A plain BWT without `--row`. This is an error, whose message [`ask_for_row`] writes.
    WithoutRow {
        has_kind: bool,
    },
}

/// What an inverse must know beside the last column.
#[derive(Clone, Copy)]
pub struct Inversion {
    pub order: Order,
    pub form: Form,
    pub row: usize,
}

pub fn write(
    format: InputFormat,
    budget: Budget,
    origin: &Origin,
    bytes: &[u8],
    output: &mut Output,
) -> Result<()> {
    ensure!(
        !bytes.starts_with(IndexFile::MAGIC),
        "an index, not a BWT; search it with `galois search`"
    );
    ensure!(
        matches!(format, InputFormat::Container) || !bytes.starts_with(Header::MAGIC),
        "the file has a header that says how to invert it, so leave out the flags --raw, --extended, --row, --kind and --bijective"
    );
    progress::phase("inverting");
    let mut write = |original: &[u8]| {
        output.avoid_double_compression(original);
        Ok(output.write_word(&[original])?)
    };
    match format {
        InputFormat::Container => {
            let (header @ Header { order, form, row, .. }, column) = match Header::read(bytes) {
                Err(error @ FileError::Foreign { .. }) => {
                    bail!("{error}; for a BWT without a header use --raw or --extended")
                }
                parts => parts?,
            };
            let restored = Inversion { order, form, row }.run(budget, origin, column, |original| {
                header.verify(original)?;
                write(original)
            });
            restored.map_err(|error| {
                error
                    .downcast::<bwt::Error>()
                    .map_or_else(|other| other, |error| FileError::from(error).into())
            })
        }
        InputFormat::Bare(inversion) => {
            inversion.run(budget, origin, bytes, write).map_err(|error| advise(error, bytes.len()))
        }
        InputFormat::WithoutRow { has_kind } => bail!(ask_for_row(bytes, has_kind)),
        InputFormat::Extended(order) => {
            ensure!(
                !bytes.contains(&b'\n'),
                "the eBWT holds a newline, so its words cannot be printed as lines; remove the newline if it was added afterwards, or else use --raw --bijective in place of --extended to get the words concatenated"
            );
            let inversion = Inversion { order, form: Form::Bijective, row: 0 };
            inversion.run(budget, origin, bytes, |joined| {
                let mut words = bwt::extended_words(order, joined);
                Ok(words.try_for_each(|word| output.write_raw(&[word, b"\n"]))?)
            })
        }
    }
}

/// Adds what to try to an `error` that wrong flags can cause. The BWT has `length` bytes and no header.
fn advise(error: anyhow::Error, length: usize) -> anyhow::Error {
    match error.downcast_ref() {
        Some(bwt::Error::RowOutOfRange) => {
            anyhow!("{error}; rows count from 0, and this BWT has {}", counted(length, "row"))
        }
        Some(bwt::Error::NotATransform) => anyhow!(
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

impl Inversion {
    /// Inverts `column` by the method that the budget allows, and gives `take` the original.
    fn run(
        self,
        budget: Budget,
        origin: &Origin,
        column: &[u8],
        take: impl FnOnce(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let Self { order, form, row } = self;
        let needed = (column.len() as f64 * cost::INVERSE) as u64;
        let in_memory = |_| form.invert(order, column, row);
        if let Some(original) = budget.try_in_memory(column.len(), needed, in_memory)? {
            return take(&original);
        }
        let inverse = Inverse::new(order, form, column, row)?;
        let memory =
            budget.for_external_memory(column.len(), column.len() + inverse.scratch_length())?;
        // The inverse moves as much of its scratch space into memory as fits.
        let inverse = inverse.within(memory);
        let temporary = column.len() + inverse.scratch_length();
        let mut space =
            budget.begin_external(&origin.to_string(), "inverting", memory, temporary)?;
        let (original, scratch) = space.split_at_mut(column.len());
        inverse.restore(original, scratch, &progress::share)?;
        take(original)
    }
}
