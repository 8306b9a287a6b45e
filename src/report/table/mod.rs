//! The default format: an aligned text table. On a terminal it is truncated to fit the width.
//!
//! Column widths depend on the cells, so rows are held back and written a *page* at a time. The *grid*
//! (`grid.rs`) chooses the columns by the first page, and widens them for each later page.
//!
//! The crates for tables, such as `tabled`, do not serve: they fit a table to the terminal only if they hold all
//! its rows, and they cannot stream one long cell.

mod grid;

use std::io::{self, IsTerminal, Write};
use std::iter::{empty, once};

use super::layout::{Column, Layout};
use super::writer::{Row, Writer};
use crate::output::Output;
use crate::terminal::{escape, fit};
use grid::Grid;

/// The most rows in a page.
const PAGE_ROWS: usize = 1000;
/// A page also ends once its cells take this many bytes.
const PAGE_BYTES: usize = 1 << 20;

pub struct Table {
    /// A line for each row. A tab ends each cell, and any error or places follow the last tab. The cells hold no
    /// control characters, because those are escaped.
    page: String,
    rows: usize,
    grid: Grid,
    /// Whether both the table and stderr go to a terminal, so that a row need not repeat an error.
    shares_the_screen: bool,
    /// Whether any row so far was not an error.
    has_answers: bool,
}

impl Table {
    pub(super) fn new<B>(output: &Output, layout: &Layout<B>) -> Self {
        let grid = Grid::new(layout, output.terminal_width());
        let shares_the_screen = output.is_terminal() && io::stderr().is_terminal();
        Self { page: String::new(), rows: 0, grid, shares_the_screen, has_answers: false }
    }
}

impl<B> Writer<B> for Table {
    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let values = layout.columns.iter().filter_map(|column| Some(column.cell(row.body?)));
        for (index, cell) in layout.label_cells(row.origin).into_iter().chain(values).enumerate() {
            let cell = escape::into_terminal(cell);
            self.grid.make_room(index, &cell);
            self.page.extend([&cell, "\t"]);
        }
        match row.error {
            Some(_) if self.shares_the_screen => self.page += "error (see above)",
            Some(error) => self.page += &format!("error: {}", escape::terminal(error)),
            None => self.has_answers = true,
        }
        // Places that do not fit the page stay in this iterator, and are streamed after the page.
        let (mut places, mut space) = (row.place_pieces().map(escape::into_terminal), "");
        while self.page.len() < PAGE_BYTES
            && let Some(piece) = places.next()
        {
            self.grid.make_room(layout.columns.len() - 1, &piece);
            self.page.extend([std::mem::replace(&mut space, " "), &piece]);
        }
        self.page.push('\n');
        self.rows += 1;
        if self.rows == PAGE_ROWS || self.page.len() >= PAGE_BYTES {
            self.grid.write_page(output, &self.page, places)?;
            self.page.clear();
            self.rows = 0;
        }
        Ok(())
    }

    fn end(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let has_only_errors = !self.has_answers && self.rows > 0 && !self.grid.has_begun;
        if has_only_errors && self.shares_the_screen {
            return Ok(());
        }
        let mut apart = self.grid.split_off_apart();
        for (grid, gap) in once(&mut self.grid).chain(&mut apart).zip(["", "\n"]) {
            output.write_all(gap.as_bytes())?;
            grid.write_page(output, &self.page, empty())?;
            let legend = layout.columns.iter().find_map(Column::legend);
            if let Some(legend) = legend.filter(|_| grid.has_narrow_titles) {
                writeln!(output, "{legend}")?;
            }
        }

        Ok(())
    }

    fn footnotes(&mut self, output: &mut Output, lines: &[String]) -> io::Result<()> {
        writeln!(output)?;
        let screen = output.terminal_width().unwrap_or(usize::MAX);
        for line in lines {
            fit::write_wrapped(output, "", once(escape::terminal(line)), screen)?;
        }
        Ok(())
    }
}
