//! The default format: an aligned text table. On a terminal it is truncated to fit the width.
//!
//! Column widths depend on the cells, so rows are buffered and written a *page* at a time (`page.rs`).
//! A *grid* (`grid.rs`) chooses the columns by the first page, and adjusts their widths to each later
//! page.

mod grid;
mod page;

use std::io::{self, IsTerminal, Write};

use super::layout::{Column, Layout};
use super::writer::{Row, Writer};
use crate::output::Output;
use crate::terminal::{escape, fit};
use grid::Grid;
use page::Page;

/// The most rows in a page.
const PAGE_ROWS: usize = 1000;
/// A page also ends once its cells take this many bytes.
const PAGE_BYTES: usize = 1 << 20;

pub struct Table {
    page: Page,
    /// `None` before the first page is written.
    grid: Option<Grid>,
    /// Whether both the table and stderr go to a terminal, so that a row need not repeat an error.
    shares_the_screen: bool,
    /// Whether any row so far was not an error.
    has_answers: bool,
    is_truncated: bool,
}

impl Table {
    pub fn new(output: &Output) -> Self {
        Self {
            page: Page::default(),
            grid: None,
            shares_the_screen: output.is_terminal() && io::stderr().is_terminal(),
            has_answers: false,
            is_truncated: false,
        }
    }

    /// Chooses the columns and their widths by the first page, and writes their titles.
    fn begin_grid(&self, output: &mut Output, mut grid: Grid) -> io::Result<Grid> {
        grid.choose_columns(&self.page);
        grid.fit(&self.page);
        grid.write_header(output)?;
        Ok(grid)
    }

    /// Takes the grid of the earlier pages, if there were any, and fits it to the current page.
    fn continue_grid(&mut self) -> Option<Grid> {
        let mut grid = self.grid.take()?;
        grid.fit(&self.page);
        Some(grid)
    }

    fn write_last_page<B>(
        &mut self,
        output: &mut Output,
        layout: &Layout<B>,
        grid: Grid,
    ) -> io::Result<()> {
        grid.write_page(output, &self.page, std::iter::empty())?;
        self.is_truncated |= grid.is_truncated;
        let legend =
            layout.columns.iter().find_map(Column::legend).filter(|_| grid.has_narrow_titles);
        legend.map_or(Ok(()), |legend| writeln!(output, "{legend}"))
    }
}

impl<B> Writer<B> for Table {
    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        for label in layout.labels.cells(row.origin) {
            self.page.add_cell(label);
        }
        if let Some(body) = row.body {
            self.has_answers = true;
            for column in &layout.columns {
                self.page.add_cell(column.cell(body));
            }
        }
        // Places that do not fit the page stay in this iterator, and are streamed after the page.
        let mut places = row.place_pieces().map(escape::into_terminal);
        while self.page.bytes() < PAGE_BYTES
            && let Some(piece) = places.next()
        {
            self.page.add_to_last_cell(&piece);
        }
        self.page.end_line(row.error.map(|error| match self.shares_the_screen {
            true => "error (see above)".into(),
            false => format!("error: {}", escape::terminal(error)),
        }));
        if self.page.lines.len() < PAGE_ROWS && self.page.bytes() < PAGE_BYTES {
            return Ok(());
        }
        let grid = match self.continue_grid() {
            Some(grid) => grid,
            None => {
                self.begin_grid(output, Grid::new(layout, &self.page, output.terminal_width()))?
            }
        };
        self.grid.insert(grid).write_page(output, &self.page, places)?;
        self.page.clear();
        Ok(())
    }

    fn end(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        if let Some(grid) = self.continue_grid() {
            return self.write_last_page(output, layout, grid);
        }
        let has_only_errors = !self.has_answers && !self.page.lines.is_empty();
        if has_only_errors && self.shares_the_screen {
            return Ok(());
        }
        // All rows fit in one page, so they can be written as two tables with different columns.
        let mut grid = Grid::new(layout, &self.page, output.terminal_width());
        let apart = grid.split_off_apart();
        for (index, grid) in [grid].into_iter().chain(apart).enumerate() {
            if index > 0 {
                writeln!(output)?;
            }
            let grid = self.begin_grid(output, grid)?;
            self.write_last_page(output, layout, grid)?;
        }
        Ok(())
    }

    fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    fn footnotes(&mut self, output: &mut Output, lines: &[String]) -> io::Result<()> {
        writeln!(output)?;
        let screen = output.terminal_width().unwrap_or(usize::MAX);
        for line in lines {
            fit::write_wrapped(output, "", std::iter::once(escape::terminal(line)), screen)?;
        }
        Ok(())
    }
}
