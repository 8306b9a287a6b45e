//! The rows of `bwt --stats`.

use anyhow::Result;
use galois_words::bwt::Form;
use serde::Serialize;

use super::shared::collection::{Purpose, SpooledWords};
use super::shared::run_counts::RunCounts;
use super::shared::transformer::Transformer;
use crate::input::{Input, Origin};
use crate::report::{Column, Destination, Environment, Labels, Layout, Report};
use crate::status::Status;

#[derive(Serialize)]
struct Row {
    length: usize,
    #[serde(flatten)]
    runs: RunCounts,
}

fn open_report(
    input: &Input,
    destination: Destination,
    labels: Labels,
    forms: &[Form],
) -> Result<Report<Row>> {
    let mut columns = vec![Column::count("length", |row: &Row| Some(row.length))];
    columns.extend(RunCounts::columns(forms, |row: &Row| Some(row.runs)));
    Report::on(input, destination, Layout::new(labels, columns), Environment::default())
}

pub fn report_words(
    input: &Input,
    destination: Destination,
    transformer: Transformer,
) -> Result<Status> {
    let report =
        open_report(input, destination, Labels::of(input), &[Form::Plain, Form::Bijective])?;
    report.add_each(input, |origin, word| {
        let text = word.symbols.bytes();
        Ok(Row { length: text.len(), runs: RunCounts::of_text(transformer, origin, text)? })
    })
}

pub fn report_collection(
    input: &Input,
    destination: Destination,
    transformer: Transformer,
) -> Result<Status> {
    let words = SpooledWords::gather(input, Purpose::Transform, transformer.budget)?;
    let mut report = open_report(input, destination, Labels::File, &[Form::Bijective])?;
    let (name, length) = (input.name(), words.table.places().map(|place| place.len()).sum());
    let origin = Origin::named(&name);
    let runs = RunCounts::of_collection(transformer, &origin, words);
    report.add(&origin, runs.map(|runs| Row { length, runs }))?;
    report.finish(&[])
}
