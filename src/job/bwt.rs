//! The work of `galois bwt`: writing a transform, or with `--stats` a table of run counts.

use std::io::Write;

use anyhow::Result;
use galois_words::Order;
use galois_words::bwt::{self, Form, Transform};
use galois_words::container::Header;
use serde::Serialize;

use super::shared::budget::Budget;
use super::shared::collection::SpooledWords;
use super::shared::run_counts::RunCounts;
use crate::input::{Input, Origin};
use crate::output::Output;
use crate::report::{Column, Destination};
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
    /// Whether a header says how to invert the transform. Without it, the row of a plain transform goes to stderr.
    pub has_header: bool,
    pub budget: Budget,
}

pub fn write(request: Request, origin: &Origin, text: &[u8], output: &mut Output) -> Result<()> {
    let Request { order, form, has_header, budget } = request;
    if has_header {
        output.ensure_takes_binary()?;
    }
    progress::begin(name(order, Some(form)), text.len());
    let Transform { column, row } =
        budget.run(origin, text.len(), |config| config.transform(order, form, text))?;
    if has_header {
        output.write_all(&Header::new(order, form, text, row).to_bytes())?;
    } else if form == Form::Plain {
        message::result(format_args!("row {row}"))?;
    }
    write_column(column, output)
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
        budget
            .with_copy(0)
            .run(&origin, length, |config| config.extended(order, text, table.ranges()))
    })?;
    column
        .and_then(|column| write_column(column, &mut output))
        .map_err(|error| origin.blame(error))?;
    output.finish_with(Status::Success)
}

/// Writes a last column. Only a terminal gets it at once, because all of it must be checked for binary data first.
fn write_column(column: bwt::Column, output: &mut Output) -> Result<()> {
    if output.is_terminal() {
        return Ok(output.write_word(&[&column.into_vec()?])?);
    }
    Ok(column.write_to(output)?)
}

#[derive(Serialize)]
struct Row {
    length: usize,
    #[serde(flatten)]
    runs: RunCounts,
}

fn columns(forms: &[Form]) -> Vec<Column<Row>> {
    let mut columns = vec![Column::count("length", |row: &Row| Some(row.length))];
    columns.extend(RunCounts::columns(forms, |row: &Row| Some(row.runs)));
    columns
}

/// Reports the run counts of all four transforms, in a row for each word.
pub fn report_words(budget: Budget, input: &Input, destination: Destination) -> Result<Status> {
    destination.begin(columns(&[Form::Plain, Form::Bijective]))?.add_each(input, |origin, word| {
        let text = word.symbols.bytes();
        Ok(Row { length: text.len(), runs: RunCounts::of_text(budget, origin, text)? })
    })
}

/// Reports the run counts of the extended BWT in both orders, in one row for all words.
pub fn report_collection(budget: Budget, input: &Input, to: Destination) -> Result<Status> {
    let words = SpooledWords::gather(input, None, budget)?;
    let (name, length) = (input.name(), words.table.ranges().map(|place| place.len()).sum());
    let origin = Origin::named(&name);
    let row = RunCounts::of_collection(&origin, &words).map(|runs| Row { length, runs });
    to.labelled_by_file()
        .begin(columns(&[Form::Bijective]))?
        .fill(|report| report.add(&origin, &row))
}
