//! The CSV format: the JSON fields of each row, exact and without units.
//!
//! The `csv` crate is not used because it takes each cell whole, and the cell with the positions of one
//! search pattern can be many megabytes.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

use super::layout::Layout;
use super::places::Places;
use super::writer::{Row, Writer};
use crate::output::Output;
use crate::terminal::escape;

pub struct Csv;

/// Whether a cell needs quotes. Line breaks need none, because control characters get escaped.
fn needs_quotes(text: &str) -> bool {
    text.contains([',', '"'])
}

fn cell_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => {
            let quote = if needs_quotes(text) { "\"" } else { "" };
            [quote, escape::formula_guard(text), &escape_cell(text), quote].concat()
        }
        value => value.to_string(),
    }
}

fn escape_cell(text: &str) -> String {
    escape::into_terminal(text.replace('"', "\"\""))
}

impl<B: Serialize> Writer<B> for Csv {
    fn begin(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        writeln!(output, "{}", layout.fields.join(",").replace('/', "_"))
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let json = serde_json::to_value(Row { places: None, ..*row })?;
        let cell = |field: &String| cell_of(field.split('/').fold(&json, |value, key| &value[key]));
        let cells = Vec::from_iter(layout.fields.iter().map(cell)).join(",");
        // The last cell of a row with places is empty so far. The places are streamed into it.
        let named =
            || row.places.filter(|places| places.have_names()).into_iter().flat_map(Places::pieces);
        let quote = if named().any(|piece| needs_quotes(&piece)) { "\"" } else { "" };
        let guard = named().next().map_or("", |first| escape::formula_guard(&first));
        write!(output, "{cells}{quote}{guard}")?;
        row.write_places(output, escape_cell)?;
        writeln!(output, "{quote}")
    }
}
