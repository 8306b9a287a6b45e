//! The work of `galois bwt`: writing a transform. `measure.rs` has the table of `--stats`.

use std::io::Write;

use anyhow::Result;
use galois_words::Order;
use galois_words::bwt::{self, Form, Transform};
use galois_words::container::Header;

use super::shared::budget::Budget;
use super::shared::collection::SpooledWords;
use crate::input::{Input, Origin, Word};
use crate::output::Output;
use crate::status::Status;
use crate::terminal::{message, progress};

/// The name of a transform in messages and on the progress line. `None` stands for the extended BWT.
pub fn name(order: Order, form: Option<Form>) -> &'static str {
    match (order, form) {
        (Order::Alternating, Some(Form::Plain)) => "alternating BWT",
        (Order::Alternating, Some(Form::Bijective)) => "bijective alternating BWT",
        (Order::Alternating, None) => "extended alternating BWT",
        (Order::Lexicographic, Some(Form::Plain)) => "BWT",
        (Order::Lexicographic, Some(Form::Bijective)) => "bijective BWT",
        (Order::Lexicographic, None) => "extended BWT",
    }
}

/// The plain or the bijective transform that `galois bwt` writes.
#[derive(Clone, Copy)]
pub struct Request {
    pub order: Order,
    pub form: Form,
    /// The byte that stands for a terminator, if the plain BWT is to have one.
    pub terminator: Option<u8>,
    /// Whether a header says how to invert the transform. Without a header or a terminator, the row of a plain
    /// transform goes to stderr.
    pub has_header: bool,
    pub budget: Budget,
}

pub fn write(request: Request, origin: &Origin, word: &Word, output: &mut Output) -> Result<()> {
    let Request { order, form, terminator, has_header, budget } = request;
    let text = word.symbols.bytes();
    if has_header {
        output.ensure_takes_binary()?;
    }
    progress::begin(name(order, Some(form)), text.len());
    if let Some(rank) = terminator.map(|terminator| word.alphabet.rank(terminator)) {
        let column =
            budget.run(origin, text.len(), |config| config.terminated(order, text, rank))?;
        return write_column(column, word.alphabet.letters(), output);
    }
    let Transform { column, row } =
        budget.run(origin, text.len(), |config| config.transform(order, form, text))?;
    if has_header {
        output.write_all(&Header::new(order, form, text, row).to_bytes())?;
    } else if form == Form::Plain {
        message::result(format_args!("row {row}"))?;
    }
    write_column(column, None, output)
}

/// Writes the extended BWT of all words, as a bare column.
pub fn write_extended(
    budget: Budget,
    order: Order,
    input: &Input,
    mut output: Output,
) -> Result<Status> {
    let SpooledWords { text, table, budget } = SpooledWords::gather(input, None, budget)?;
    let (input, length) = (input.name(), text.len());
    let origin = Origin::named(&input);
    progress::begin(name(order, None), length);
    let column = text.hand_to(|text| {
        // In external memory, the library frees the copy before it reserves most of its space.
        let budget = budget.with_copy(0);
        budget.run(&origin, length, |config| config.extended(order, text, table.ranges()))
    })?;
    let written = column.and_then(|column| write_column(column, None, &mut output));
    written.map_err(|error| origin.blame(error))?;
    output.finish_with(Status::Success)
}

/// Writes a last column. If the text's letters were replaced by their ranks, `letters` has the letter of each rank.
fn write_column(
    column: bwt::Column,
    letters: Option<[u8; 256]>,
    output: &mut Output,
) -> Result<()> {
    output.write_pieces(letters, |take| column.for_each_piece(take))?;
    Ok(output.end_line_on_terminal()?)
}
