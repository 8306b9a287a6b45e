//! An aligned table. On a terminal it is cut to fit.

use std::borrow::Cow;
use std::io::{self, Write};
use std::iter::repeat_n;
use std::ops::Range;

use super::layout::Importance;
use super::{Column, Layout, Row, Writer};
use crate::output::Output;
use crate::terminal::{escape, fit, message};

/// Rows held back to find the column widths. On later pages a column can only grow.
const PAGE: usize = 1000;
/// A page also ends once its places take so many bytes.
const PLACES_ON_A_PAGE: usize = 1 << 20;
const GAP: &str = "  ";
/// Columns are left out before a name gets shorter than this.
const READABLE_NAME: usize = 16;
const SHORTEST_NAME: usize = 6;

#[derive(Default)]
pub struct Table {
    page: Page,
    place_bytes: usize,
    /// The columns that are shown; empty before the first page.
    slots: Vec<Slot>,
    is_cut: bool,
    has_footnote: bool,
}

/// Its cells share one string: an allocator is slow to take back thousands at once.
#[derive(Default)]
struct Page {
    text: String,
    cells: Vec<Range<usize>>,
    lines: Vec<Line>,
}

struct Line {
    cells: Range<usize>,
    /// Runs across the columns that `cells` leaves empty.
    error: Option<String>,
}

impl Page {
    fn add_cell(&mut self, cell: String) {
        let start = self.text.len();
        self.text += &escape::into_terminal(cell);
        self.cells.push(start..self.text.len());
    }

    fn add_to_last_cell(&mut self, word: &str) {
        let Some(cell) = self.cells.last_mut() else { return };
        if cell.start < cell.end {
            self.text.push(' ');
        }
        self.text += word;
        cell.end = self.text.len();
    }

    fn cell(&self, line: &Line, column: usize) -> Option<&str> {
        self.cells[line.cells.clone()].get(column).map(|cell| &self.text[cell.clone()])
    }

    fn clear(&mut self) {
        self.text.clear();
        self.cells.clear();
        self.lines.clear();
    }
}

struct Slot {
    cell: usize,
    group: &'static str,
    role: Role,
    importance: Importance,
    width: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Can be shortened.
    Name,
    Text,
    Number,
    /// Text in the last column, which can go on in the next line.
    Remark,
}

impl Table {
    fn add_header<B>(&mut self, layout: &Layout<B>) {
        let first_cell = self.page.cells.len();
        let mut add = |title: &str, group, role, importance| {
            self.slots.push(Slot { cell: self.slots.len(), group, role, importance, width: 0 });
            self.page.add_cell(title.into());
        };
        for title in layout.labels.titles() {
            add(title, "", Role::Name, Importance::Essential);
        }
        for (index, column) in layout.columns.iter().enumerate() {
            let role = match column.is_text() {
                true if index + 1 == layout.columns.len() => Role::Remark,
                true if layout.columns[..index].iter().all(Column::is_text) => Role::Name,
                true => Role::Text,
                false => Role::Number,
            };
            add(column.title, column.group, role, column.importance);
        }
        self.page.lines.insert(0, Line { cells: first_cell..self.page.cells.len(), error: None });
    }

    /// `further_words` continue the last line.
    fn write_page<B>(
        &mut self,
        output: &mut Output,
        layout: &Layout<B>,
        further_words: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        let is_first = self.slots.is_empty();
        if is_first {
            self.add_header(layout);
        }
        self.widen_slots();
        let screen = output.terminal_width();
        if let Some(screen) = screen {
            if is_first {
                self.leave_out_columns(screen);
            }
            self.shorten_names(screen);
        }
        if is_first {
            self.write_groups(output)?;
        }
        if let Some((last, lines)) = self.page.lines.split_last() {
            for line in lines {
                self.write_line(output, line, std::iter::empty())?;
            }
            self.write_line(output, last, further_words)?;
        }
        self.page.clear();
        self.place_bytes = 0;
        Ok(())
    }

    fn widen_slots(&mut self) {
        for slot in &mut self.slots {
            let cells = self.page.lines.iter().filter_map(|line| self.page.cell(line, slot.cell));
            let width = |cell: &str| match slot.role {
                Role::Remark => {
                    fit::width(cell.split(' ').next().unwrap_or_default()).min(READABLE_NAME)
                }
                _ => fit::width(cell),
            };
            slot.width = cells.map(width).fold(slot.width, usize::max);
        }
        for members in self.slots.chunk_by_mut(|a, b| a.group == b.group) {
            members[0].width += members[0].group.len().saturating_sub(width_of(members));
        }
    }

    fn write_line(
        &self,
        output: &mut Output,
        line: &Line,
        further_words: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        let (mut text, mut remark) =
            (String::with_capacity(128), line.error.as_deref().unwrap_or_default());
        for slot in &self.slots {
            let Some(cell) = self.page.cell(line, slot.cell) else { break };
            if slot.role == Role::Remark {
                remark = cell;
                break;
            }
            let cell = fit::shortened(cell, slot.width);
            let padding = slot.width.saturating_sub(fit::width(&cell));
            let before = if slot.role == Role::Number { padding } else { 0 };
            text.extend(repeat_n(' ', before));
            text.push_str(&cell);
            text.extend(repeat_n(' ', padding - before + GAP.len()));
        }
        let words = remark.split(' ').map(Cow::from).chain(further_words.map(Cow::from));
        fit::write_wrapped(output, &text, words, output.terminal_width().unwrap_or(usize::MAX))
    }

    /// The table's width if no name is longer than `name_width`.
    fn width_with(&self, name_width: usize) -> usize {
        let width = |slot: &Slot| {
            if slot.role == Role::Name { slot.width.min(name_width) } else { slot.width }
        };
        self.slots.iter().map(|slot| width(slot) + GAP.len()).sum::<usize>() - GAP.len()
    }

    fn leave_out_columns(&mut self, screen: usize) {
        for (importance, name_width) in [
            (Importance::Derived, usize::MAX),
            (Importance::Low, READABLE_NAME),
            (Importance::Medium, READABLE_NAME),
            (Importance::High, READABLE_NAME),
        ] {
            if self.width_with(name_width) > screen {
                self.is_cut |=
                    self.slots.extract_if(.., |slot| slot.importance == importance).count() > 0;
            }
        }
    }

    fn shorten_names(&mut self, screen: usize) {
        let fitting =
            (SHORTEST_NAME..=screen).rev().find(|&width| self.width_with(width) <= screen);
        let name_width = fitting.unwrap_or(SHORTEST_NAME);
        for slot in self.slots.iter_mut().filter(|slot| slot.role == Role::Name) {
            self.is_cut |= slot.width > name_width;
            slot.width = slot.width.min(name_width);
        }
    }

    fn write_groups(&self, output: &mut Output) -> io::Result<()> {
        let mut text = String::new();
        for members in self.slots.chunk_by(|a, b| a.group == b.group) {
            let width = width_of(members);
            text += &match members[0].group {
                group if group.is_empty() || group.len() + 2 > width => {
                    format!("{group:>width$}{GAP}")
                }
                group => format!("{:─^width$}{GAP}", format!(" {group} ")),
            };
        }
        match text.trim_end() {
            "" => Ok(()),
            text => writeln!(output, "{text}"),
        }
    }
}

fn width_of(slots: &[Slot]) -> usize {
    slots.iter().map(|slot| slot.width + GAP.len()).sum::<usize>() - GAP.len()
}

impl<B> Writer<B> for Table {
    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let first_cell = self.page.cells.len();
        for label in layout.labels.cells(row) {
            self.page.add_cell(label);
        }
        if let Some(body) = row.body {
            for column in &layout.columns {
                self.page.add_cell(column.cell(body));
            }
        }
        let mut places = row.place_texts().map(escape::into_terminal);
        while self.place_bytes < PLACES_ON_A_PAGE
            && let Some(place) = places.next()
        {
            self.page.add_to_last_cell(&place);
            self.place_bytes += place.len();
        }
        let error = row.error.map(|error| format!("error: {}", escape::terminal(error)));
        self.page.lines.push(Line { cells: first_cell..self.page.cells.len(), error });
        if self.page.lines.len() == PAGE || self.place_bytes >= PLACES_ON_A_PAGE {
            self.write_page(output, layout, places)?;
        }
        Ok(())
    }

    fn end(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        self.write_page(output, layout, std::iter::empty())?;
        if self.is_cut {
            output.flush()?;
            message::hint("cut to fit the terminal; to see everything, add | less -S");
        }
        Ok(())
    }

    fn footnote(&mut self, output: &mut Output, text: &str) -> io::Result<()> {
        if !self.has_footnote {
            self.has_footnote = true;
            writeln!(output)?;
        }
        let screen = output.terminal_width().unwrap_or(usize::MAX);
        fit::write_wrapped(output, "", escape::terminal(text).split(' '), screen)
    }
}
