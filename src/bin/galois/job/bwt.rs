//! The work of `galois bwt`: writing a transform, or with `--stats` a table of run counts.

use anyhow::Result;
use galois_words::Order;
use galois_words::bwt::Form;
use galois_words::bwt::container::Header;
use serde::Serialize;

use super::shared::collection::{Purpose, SpooledWords};
use super::shared::run_counts::RunCounts;
use super::shared::transformer::{Task, Transformer};
use crate::input::{Input, Origin};
use crate::output::Output;
use crate::report::{Column, Destination, Environment, Labels, Layout, Report};
use crate::status::Status;
use crate::terminal::message;

/// Writes a transform in a container, whose header says how to invert it.
pub fn write_container(
    transformer: Transformer,
    task: Task,
    origin: &Origin,
    output: &mut Output,
) -> Result<()> {
    output.ensure_takes_binary()?;
    transformer.compute(task, origin, |column, row| {
        let header = Header::new(task.order, task.form, task.text, row);
        Ok(output.write_raw(&[&header.to_bytes(), column])?)
    })
}

/// Writes only the last column of a transform. The row of a plain transform goes to stderr.
pub fn write_bare(
    transformer: Transformer,
    task: Task,
    origin: &Origin,
    output: &mut Output,
) -> Result<()> {
    transformer.compute(task, origin, |column, row| {
        if task.form == Form::Plain {
            message::plain(format_args!("row {row}"));
        }
        Ok(output.write_word(&[column])?)
    })
}

/// Writes the extended BWT of all words, as a bare column.
pub fn write_extended(
    mut transformer: Transformer,
    order: Order,
    input: &Input,
    mut output: Output,
) -> Result<Status> {
    let words = SpooledWords::gather(input, Purpose::Transform, transformer.budget)?;
    let name = input.name();
    let origin = Origin::named(&name);
    let written = words.into_joined(&[order]).and_then(|texts| {
        transformer.budget = transformer.budget.with_spooled(&texts);
        let task = Task { order, form: Form::Bijective, text: &texts[0] };
        write_bare(transformer, task, &origin, &mut output)
    });
    written.map_err(|error| origin.blame(error))?;
    output.finish_with(Status::Success)
}

#[derive(Serialize)]
struct Row {
    length: usize,
    #[serde(flatten)]
    runs: RunCounts,
}

fn layout(labels: Labels, forms: &[Form]) -> Layout<Row> {
    let mut columns = vec![Column::count("length", |row: &Row| Some(row.length))];
    columns.extend(RunCounts::columns(forms, |row: &Row| Some(row.runs)));
    Layout::new(labels, columns)
}

/// Reports the run counts of all four transforms, in a row for each word.
pub fn report_words(
    transformer: Transformer,
    input: &Input,
    destination: Destination,
) -> Result<Status> {
    let layout = layout(Labels::of(input), &[Form::Plain, Form::Bijective]);
    Report::for_input(input, destination, layout, Environment::default())?.add_each(
        input,
        |origin, word| {
            let text = word.symbols.bytes();
            Ok(Row { length: text.len(), runs: RunCounts::of_text(transformer, origin, text)? })
        },
    )
}

/// Reports the run counts of the extended BWT in both orders, in one row for all words.
pub fn report_collection(
    transformer: Transformer,
    input: &Input,
    destination: Destination,
) -> Result<Status> {
    let words = SpooledWords::gather(input, Purpose::Transform, transformer.budget)?;
    let layout = layout(Labels::File, &[Form::Bijective]);
    let mut report = Report::for_input(input, destination, layout, Environment::default())?;
    let (name, length) = (input.name(), words.table.places().map(|place| place.len()).sum());
    let origin = Origin::named(&name);
    let runs = RunCounts::of_collection(transformer, &origin, words);
    report.add(&origin, runs.map(|runs| Row { length, runs }))?;
    report.finish(&[])
}
