//! The work of `galois bwt`: writing a transform, or with `--stats` a table of run counts.

use std::io::Write;

use anyhow::Result;
use galois_words::Order;
use galois_words::bwt::Form;
use galois_words::bwt::container::Header;
use serde::Serialize;

use super::shared::collection::{Purpose, SpooledWords};
use super::shared::run_counts::RunCounts;
use super::shared::transformer::{LastColumn, Task, Transformer};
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
        output.write_all(&header.to_bytes())?;
        write_column(column, output)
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
            message::result(format_args!("row {row}"))?;
        }
        write_column(column, output)
    })
}

/// Writes the extended BWT of all words, as a bare column.
pub fn write_extended(
    mut transformer: Transformer,
    order: Order,
    input: &Input,
    mut output: Output,
) -> Result<Status> {
    let words =
        SpooledWords::gather(input, Purpose::Transform(transformer.method), transformer.budget)?;
    let name = input.name();
    let origin = Origin::named(&name);
    let write = || {
        if let Some(runs) = words.try_grammar(transformer, &[order], |runs| runs)?.remove(0) {
            return write_column(LastColumn::Runs(&runs), &mut output);
        }
        let texts = words.into_joined(&[order], transformer.budget)?;
        transformer.budget = transformer.budget.with_spooled(&texts);
        let task = Task { order, form: Form::Bijective, text: &texts[0] };
        transformer.sort(task, &origin, |column, _| write_column(column, &mut output))
    };
    write().map_err(|error| origin.blame(error))?;
    output.finish_with(Status::Success)
}

/// Writes a last column. Runs are written out a piece at a time, so that the whole column is never in
/// memory. Only a terminal gets the column at once, because all of it must be checked for binary data first.
fn write_column(column: LastColumn, output: &mut Output) -> Result<()> {
    const PIECE: usize = 256 << 10;
    match column {
        LastColumn::Bytes(bytes) => output.write_word(&[bytes])?,
        LastColumn::Runs(runs) if output.is_terminal() => output.write_word(&[&runs.column()?])?,
        LastColumn::Runs(runs) => {
            let length = runs.column_length();
            let mut buffer = vec![0; PIECE.min(length)];
            for offset in (0..length).step_by(PIECE) {
                let piece = &mut buffer[..PIECE.min(length - offset)];
                runs.read_at(offset, piece);
                output.write_all(piece)?;
            }
        }
    }
    Ok(())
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
    let words =
        SpooledWords::gather(input, Purpose::Transform(transformer.method), transformer.budget)?;
    let layout = layout(Labels::File, &[Form::Bijective]);
    let mut report = Report::for_input(input, destination, layout, Environment::default())?;
    let (name, length) = (input.name(), words.table.places().map(|place| place.len()).sum());
    let origin = Origin::named(&name);
    let runs = RunCounts::of_collection(transformer, &origin, words);
    report.add(&origin, runs.map(|runs| Row { length, runs }))?;
    report.finish(&[])
}
