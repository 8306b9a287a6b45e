//! The JSON fields as CSV, exact and without units.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

use super::{Labels, Layout, Row, Writer};
use crate::output::Output;
use crate::terminal::escape;

pub struct Csv;

fn fields<B>(layout: &Layout<B>) -> impl Iterator<Item = &str> {
    let last: &[&str] =
        if layout.labels == Labels::None { &[] } else { &["decompressed", "error"] };
    layout
        .labels
        .titles()
        .iter()
        .copied()
        .chain(layout.fields.iter().map(String::as_str))
        .chain(last.iter().copied())
}

fn write_record(output: &mut Output, cells: impl Iterator<Item = String>) -> io::Result<()> {
    // Through memory, because the crate's own errors would hide a closed pipe.
    let mut record = Vec::new();
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(&mut record);
    writer.write_record(cells)?;
    drop(writer);
    output.write_all(&record)
}

/// Spaces set the items of a list apart. The only objects in lists are hits.
fn cell_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => escape::spreadsheet(text),
        Value::Array(items) => Vec::from_iter(items.iter().map(cell_of)).join(" "),
        Value::Object(hit) => format!("{}:{}", cell_of(&hit["record"]), hit["offset"]),
        value => value.to_string(),
    }
}

impl<B: Serialize> Writer<B> for Csv {
    fn begin(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        write_record(output, fields(layout).map(|field| field.replace('/', "_")))
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let row = serde_json::to_value(row)?;
        let cell = |field: &str| cell_of(field.split('/').fold(&row, |value, key| &value[key]));
        write_record(output, fields(layout).map(cell))
    }
}
