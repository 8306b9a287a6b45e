//! The Markdown format: a table with the same cells as the text table.

use std::io::{self, Write};

use super::layout::Layout;
use super::writer::{Row, Writer};
use crate::output::Output;
use crate::terminal::escape;

pub struct Markdown;

fn begin_line(output: &mut Output, cells: impl Iterator<Item = String>) -> io::Result<()> {
    let cells: Vec<_> = cells.map(|cell| escape::markdown(&cell)).collect();
    write!(output, "| {}", cells.join(" | "))
}

fn write_line(output: &mut Output, cells: impl Iterator<Item = String>) -> io::Result<()> {
    begin_line(output, cells)?;
    writeln!(output, " |")
}

impl<B> Writer<B> for Markdown {
    fn begin(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let labels = layout.labels;
        let titles = layout.columns.iter().map(|column| {
            format!("{} {}", column.heading.group, column.heading.title).trim().to_owned()
        });
        write_line(output, labels.iter().map(ToString::to_string).chain(titles))?;
        let rules =
            layout.columns.iter().map(|column| if column.is_text() { "---" } else { "---:" });
        write_line(output, labels.iter().map(|_| "---").chain(rules).map(String::from))
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let mut error = row.error.map(|error| format!("error: {error}"));
        let cells = layout.columns.iter().map(|column| match row.body {
            Some(body) => column.cell(body),
            None => error.take().unwrap_or_default(),
        });
        begin_line(output, layout.label_cells(row.origin).into_iter().chain(cells))?;
        row.write_places(output, escape::markdown)?;
        writeln!(output, " |")
    }

    fn footnotes(&mut self, output: &mut Output, lines: &[String]) -> io::Result<()> {
        lines.iter().try_for_each(|line| writeln!(output, "\n{}", escape::markdown(line)))
    }
}
