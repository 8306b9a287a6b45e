//! The rows that a table holds back until it knows how wide its columns must be.

use std::ops::Range;

use crate::terminal::escape;

/// A batch of buffered rows. All cells share one string, because freeing thousands of small strings at
/// once is slow.
#[derive(Default)]
pub struct Page {
    text: String,
    cells: Vec<Range<usize>>,
    pub lines: Vec<Line>,
}

pub struct Line {
    cells: Range<usize>,
    /// An error message, which spans the columns that have no cell in this line.
    pub error: Option<String>,
}

impl Page {
    pub fn add_cell(&mut self, cell: String) {
        let start = self.text.len();
        self.text += &escape::into_terminal(cell);
        self.cells.push(start..self.text.len());
    }

    pub fn add_to_last_cell(&mut self, word: &str) {
        let Some(cell) = self.cells.last_mut() else { return };
        if cell.start < cell.end {
            self.text.push(' ');
        }
        self.text += word;
        cell.end = self.text.len();
    }

    /// Makes a line of the cells that were added since the last line.
    pub fn end_line(&mut self, error: Option<String>) {
        let first_cell = self.lines.last().map_or(0, |line| line.cells.end);
        self.lines.push(Line { cells: first_cell..self.cells.len(), error });
    }

    pub fn cell(&self, line: &Line, column: usize) -> Option<&str> {
        self.cells[line.cells.clone()].get(column).map(|cell| &self.text[cell.clone()])
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.cells.clear();
        self.lines.clear();
    }
}
