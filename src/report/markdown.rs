//! The Markdown format: a table with the same cells as the text table.

use std::io::{self, Write};

use itertools::Itertools;

use super::layout::{Heading, Layout};
use super::writer::{Row, Writer};
use crate::output::Output;
use crate::terminal::escape;

pub struct Markdown;

/// The `cells` of a line, without the bars at its ends.
fn joined(cells: impl Iterator<Item = String>) -> String {
    cells.map(|cell| escape::markdown(&cell)).join(" | ")
}

impl<B> Writer<B> for Markdown {
    fn begin(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let title = |(heading, _): (Heading, _)| format!("{} {}", heading.group, heading.title);
        let titles = joined(layout.headings().map(|column| title(column).trim().into()));
        let rules = layout.headings().map(|(_, is_text)| if is_text { "---" } else { "---:" });
        writeln!(output, "| {titles} |\n| {} |", rules.format(" | "))
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let mut error = row.error.map(|error| format!("error: {error}"));
        let cells = layout.columns.iter().map(|column| match row.body {
            Some(body) => column.cell(body),
            None => error.take().unwrap_or_default(),
        });
        write!(output, "| {}", joined(layout.label_cells(row.origin).into_iter().chain(cells)))?;
        row.write_places(output, escape::markdown)?;
        writeln!(output, " |")
    }

    fn footnotes(&mut self, output: &mut Output, lines: &[String]) -> io::Result<()> {
        lines.iter().try_for_each(|line| writeln!(output, "\n{}", escape::markdown(line)))
    }
}
