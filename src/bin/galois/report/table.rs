//! An aligned table. On a terminal it is cut to fit.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::layout::Importance;
use super::{Layout, Row, Writer};
use crate::output::Output;
use crate::terminal::{escape, fit, message};

/// Rows held back to find the column widths. On later pages a column can only grow.
const PAGE: usize = 1000;
const GAP: &str = "  ";
/// Columns are left out before a name gets shorter than this.
const READABLE_NAME: usize = 16;
const SHORTEST_NAME: usize = 6;

#[derive(Default)]
pub struct Table {
    page: Vec<Line>,
    /// The columns that are shown; empty before the first page.
    slots: Vec<Slot>,
    is_cut: bool,
    has_footnote: bool,
}

struct Line {
    cells: Vec<String>,
    /// Runs across the columns that `cells` leaves empty.
    error: Option<String>,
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
        let mut cells = Vec::new();
        let mut add = |title: &str, group, role, importance| {
            self.slots.push(Slot { cell: cells.len(), group, role, importance, width: 0 });
            cells.push(title.into());
        };
        layout
            .labels
            .titles()
            .iter()
            .for_each(|title| add(title, "", Role::Name, Importance::Essential));
        for (index, column) in layout.columns.iter().enumerate() {
            let role = match column.is_text() {
                true if index + 1 == layout.columns.len() => Role::Remark,
                true if index == 0 => Role::Name,
                true => Role::Text,
                false => Role::Number,
            };
            add(column.title, column.group, role, column.importance);
        }
        self.page.insert(0, Line { cells, error: None });
    }

    fn write_page<B>(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let is_first = self.slots.is_empty();
        if is_first {
            self.add_header(layout);
        }
        for slot in &mut self.slots {
            let cells = self.page.iter().filter_map(|line| line.cells.get(slot.cell));
            let width = |cell: &String| match slot.role {
                Role::Remark => cell.split(' ').next().unwrap_or_default().width(),
                _ => cell.width(),
            };
            slot.width = cells.map(width).fold(slot.width, usize::max);
        }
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
        for line in self.page.drain(..) {
            let (mut text, mut remark) = (String::new(), line.error.as_deref());
            for slot in &self.slots {
                let Some(cell) = line.cells.get(slot.cell) else { break };
                if slot.role == Role::Remark {
                    remark = Some(cell);
                    break;
                }
                let cell = fit::shortened(cell, slot.width);
                let padding = " ".repeat(slot.width - cell.width());
                let is_number = slot.role == Role::Number;
                text.extend(if is_number {
                    [&padding, &cell, GAP]
                } else {
                    [&cell, &padding, GAP]
                });
            }
            fit::append_wrapped(
                &mut text,
                remark.unwrap_or_default(),
                screen.unwrap_or(usize::MAX),
            );
            writeln!(output, "{}", text.trim_end())?;
        }
        Ok(())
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
            let width =
                members.iter().map(|slot| slot.width + GAP.len()).sum::<usize>() - GAP.len();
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
        self.write_page(output, layout)?;
        if self.is_cut {
            output.flush()?;
            message::hint("cut to fit the terminal; to see everything, add | less -S");
        }
        Ok(())
    }

    fn footnote(&mut self, output: &mut Output, text: &str) -> io::Result<()> {
        let blank_line = if std::mem::replace(&mut self.has_footnote, true) { "" } else { "\n" };
        let (mut line, width) = (String::new(), output.terminal_width().unwrap_or(usize::MAX));
        fit::append_wrapped(&mut line, &escape::terminal(text), width);
        writeln!(output, "{blank_line}{line}")
    }
}
