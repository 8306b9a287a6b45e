//! The CSV format: the JSON fields of each row, exact and without units.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

use super::layout::Layout;
use super::writer::{Row, Writer};
use crate::output::Output;
use crate::terminal::escape;

#[derive(Default)]
pub struct Csv {
    /// For each column, the keys that lead to its value in the JSON of a row.
    paths: Vec<Vec<String>>,
}

/// The prefix for a cell that begins with `text`: `'` if a spreadsheet would run the cell as a formula.
fn formula_guard(text: &str) -> &'static str {
    let is_formula =
        !["+", "-"].contains(&text) && text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { "'" } else { "" }
}

impl<B: Serialize> Writer<B> for Csv {
    fn begin(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let keys = |field: &String| field.split('/').map(String::from).collect();
        self.paths = layout.fields.iter().map(keys).collect();
        writeln!(output, "{}", layout.fields.join(",").replace('/', "_"))
    }

    fn row(&mut self, output: &mut Output, _: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let (json, mut line) = (serde_json::to_value(Row { places: None, ..*row })?, Vec::new());
        let cell = |path: &Vec<String>| match path.iter().fold(&json, |value, key| &value[key]) {
            Value::Null => String::new(),
            Value::String(text) => escape::into_terminal([formula_guard(text), text].concat()),
            value => value.to_string(),
        };
        // The CSV writer flushes into `line` when it is dropped, at the end of the statement that makes it.
        let mut builder = csv::WriterBuilder::new();
        let cells = self.paths.iter().map(cell);
        builder.buffer_capacity(256).from_writer(&mut line).write_record(cells)?;
        let Some(places) = row.places else { return output.write_all(&line) };

        // The places belong in the last cell, which is empty so far. They can take gigabytes, and the `csv` crate
        // takes only whole cells, so they are quoted here.
        let named = || places.have_names().then(|| places.pieces()).into_iter().flatten();
        let quote = if named().any(|piece| piece.contains([',', '"'])) { "\"" } else { "" };
        output.write_all(line.trim_ascii_end())?;
        write!(output, "{quote}{}", named().next().map_or("", |first| formula_guard(&first)))?;
        row.write_places(output, |piece| escape::into_terminal(piece.replace('"', "\"\"")))?;
        writeln!(output, "{quote}")
    }
}
