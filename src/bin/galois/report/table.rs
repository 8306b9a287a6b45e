//! An aligned table for the terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Layout, Row, Writer};
use crate::escape;
use crate::output::Output;

/// Rows held back to find the column widths. On later pages a column can only grow.
const PAGE: usize = 1000;
const GAP: &str = "  ";

#[derive(Default)]
pub struct Table {
    page: Vec<Line>,
    widths: Vec<usize>,
    has_header: bool,
    has_footnote: bool,
}

struct Line {
    cells: Vec<String>,
    /// Runs across the columns that `cells` leaves empty.
    error: Option<String>,
}

impl Table {
    fn write_page<B>(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let labels = layout.labels.titles();
        let needs_header = !std::mem::replace(&mut self.has_header, true);
        if needs_header {
            let titles =
                labels.iter().copied().chain(layout.columns.iter().map(|column| column.title));
            self.page.insert(0, Line { cells: titles.map(String::from).collect(), error: None });
            self.widths = vec![0; self.page[0].cells.len()];
        }
        for line in &self.page {
            self.widths
                .iter_mut()
                .zip(&line.cells)
                .for_each(|(width, cell)| *width = cell.width().max(*width));
        }
        if needs_header {
            self.write_groups(output, layout)?;
        }
        for line in self.page.drain(..) {
            let mut text = String::new();
            for (index, (cell, width)) in line.cells.iter().zip(&self.widths).enumerate() {
                let padding = " ".repeat(width - cell.width());
                let is_text = index
                    .checked_sub(labels.len())
                    .is_none_or(|index| layout.columns[index].is_text());
                text.extend(if is_text { [cell, &padding, GAP] } else { [&padding, cell, GAP] });
            }
            text.extend(line.error);
            writeln!(output, "{}", text.trim_end())?;
        }
        Ok(())
    }

    fn write_groups<B>(&self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let groups = layout
            .labels
            .titles()
            .iter()
            .map(|_| "")
            .chain(layout.columns.iter().map(|column| column.group));
        let columns: Vec<_> = groups.zip(&self.widths).collect();
        let mut text = String::new();
        for members in columns.chunk_by(|(a, _), (b, _)| a == b) {
            let width =
                members.iter().map(|&(_, width)| width + GAP.len()).sum::<usize>() - GAP.len();
            text += &match members[0].0 {
                "" => format!("{:width$}{GAP}", ""),
                group => format!("{:─^width$}{GAP}", format!(" {group} ")),
            };
        }
        match text.trim_end() {
            "" => Ok(()),
            text => writeln!(output, "{text}"),
        }
    }
}

impl<B> Writer<B> for Table {
    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let cells =
            row.body.iter().flat_map(|body| layout.columns.iter().map(|column| column.cell(body)));
        let cells = layout
            .labels
            .cells(row)
            .into_iter()
            .chain(cells)
            .map(|cell| escape::terminal(&cell))
            .collect();
        self.page.push(Line {
            cells,
            error: row.error.map(|error| format!("error: {}", escape::terminal(error))),
        });
        if self.page.len() == PAGE { self.write_page(output, layout) } else { Ok(()) }
    }

    fn end(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        self.write_page(output, layout)
    }

    fn footnote(&mut self, output: &mut Output, text: &str) -> io::Result<()> {
        let blank_line = if std::mem::replace(&mut self.has_footnote, true) { "" } else { "\n" };
        writeln!(output, "{blank_line}{}", escape::terminal(text))
    }
}
