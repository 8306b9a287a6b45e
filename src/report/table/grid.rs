//! Chooses which columns of a text table are shown and how wide each is, and writes the aligned lines.
//!
//! A table that is too wide for its terminal gives up one thing after another until it fits: the
//! derived columns, the long titles, the other columns by their importance, half of the space between
//! columns, and the middle of names.

use std::borrow::Cow;
use std::io::{self, Write};
use std::iter::repeat_n;

use crate::output::Output;
use crate::report::layout::{Heading, Importance, Layout};
use crate::terminal::fit;

/// Columns are left out before a name gets shorter than this.
const READABLE_NAME: usize = 16;
const SHORTEST_NAME: usize = 6;
/// A longer cell sticks out of its column, so that one such cell does not pad all other rows.
const WIDEST_COLUMN: usize = 160;

#[derive(Clone, Default)]
pub struct Grid {
    slots: Vec<Slot>,
    /// The width of the widest cell so far, for each column of the layout.
    widest: Vec<usize>,
    /// The index of the column that is a [`Role::Remark`], if any.
    remark: Option<usize>,
    /// The width of the terminal, if the table goes to one.
    screen: Option<usize>,
    /// The number of spaces between two columns.
    gap: usize,
    pub has_narrow_titles: bool,
    /// Whether the titles have been written, which fixes the choice of columns.
    pub has_begun: bool,
    /// Whether a column or a part of a name was left out.
    is_truncated: bool,
}

/// A column that is shown.
#[derive(Clone)]
struct Slot {
    /// The index of the column's cell in each line of the page.
    cell: usize,
    heading: Heading,
    role: Role,
    width: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// A label or a leading text column, whose cells can lose their middle.
    Name,
    Text,
    Number,
    /// Text in the last column, which can wrap onto further lines.
    Remark,
}

impl Slot {
    /// The upper and the lower line of the title. A narrow title is abbreviated, or takes both lines.
    fn title_lines(&self, is_narrow: bool) -> [&'static str; 2] {
        match (self.heading.abbreviation, self.heading.title.split_once(' ')) {
            (Some(abbreviation), _) if is_narrow => ["", abbreviation],
            (None, Some(lines)) if is_narrow => lines.into(),
            _ => ["", self.heading.title],
        }
    }
}

impl Grid {
    /// All columns of `layout`.
    pub fn new<B>(layout: &Layout<B>, screen: Option<usize>) -> Self {
        let (last, mut slots) = (layout.headings().count() - 1, Vec::<Slot>::new());
        for (cell, (heading, is_text)) in layout.headings().enumerate() {
            let role = match is_text {
                true if cell == last => Role::Remark,
                true if slots.iter().all(|slot| slot.role == Role::Name) => Role::Name,
                true => Role::Text,
                false => Role::Number,
            };
            slots.push(Slot { cell, heading, role, width: 0 });
        }
        let remark = slots.iter().position(|slot| slot.role == Role::Remark);
        Self { widest: vec![0; slots.len()], slots, remark, screen, gap: 2, ..Self::default() }
    }

    /// Notes the width of a `cell` in the column `index`. A remark needs room for its first word only.
    pub fn make_room(&mut self, index: usize, cell: &str) {
        let first_word =
            || fit::width(cell.split([' ']).next().unwrap_or_default()).min(READABLE_NAME);
        let width = if self.remark == Some(index) { first_word() } else { fit::width(cell) };
        if width <= WIDEST_COLUMN || self.screen.is_some() {
            self.widest[index] = self.widest[index].max(width);
        }
    }

    /// If the table has one page and is too wide, moves the columns marked with `Heading::is_apart` to a second
    /// grid, which repeats the names.
    pub fn split_off_apart(&mut self) -> Option<Self> {
        self.widen();
        let has_apart = self.slots.iter().any(|slot| slot.heading.is_apart);
        if self.has_begun || !has_apart || !self.is_too_wide(usize::MAX) {
            return None;
        }
        let mut apart = self.clone();
        apart.slots.retain(|slot| slot.heading.is_apart || slot.role == Role::Name);
        self.slots.retain(|slot| !slot.heading.is_apart);
        Some(apart)
    }

    /// Decides on the columns and their titles, which stay the same on later pages.
    fn choose_columns(&mut self) {
        self.widen();
        self.leave_out(Importance::Derived, usize::MAX);
        self.has_narrow_titles = self.is_too_wide(usize::MAX);
        self.widen();
        for importance in [Importance::Low, Importance::Medium, Importance::High] {
            self.leave_out(importance, READABLE_NAME);
        }
        if self.is_too_wide(READABLE_NAME) {
            self.gap = 1;
        }
    }

    /// Makes each column as wide as its cells, its title and the title of its group need.
    fn widen(&mut self) {
        for slot in &mut self.slots {
            let titles = slot.title_lines(self.has_narrow_titles).map(fit::width);
            slot.width = titles.into_iter().fold(self.widest[slot.cell], usize::max);
        }
        for slots in self.slots.chunk_by_mut(|a, b| a.heading.group == b.heading.group) {
            slots[0].width +=
                slots[0].heading.group.len().saturating_sub(width_of(slots, self.gap, usize::MAX));
        }
    }

    /// Narrows the name columns to fit the terminal.
    fn narrow_names(&mut self) {
        let Some(screen) = self.screen else { return };
        let fitting = (SHORTEST_NAME..=screen).rev().find(|&width| !self.is_too_wide(width));
        let name_width = fitting.unwrap_or(SHORTEST_NAME);
        for slot in self.slots.iter_mut().filter(|slot| slot.role == Role::Name) {
            self.is_truncated |= slot.width > name_width;
            slot.width = slot.width.min(name_width);
        }
    }

    /// Whether the table is wider than the terminal even if no name is longer than `name_width`.
    fn is_too_wide(&self, name_width: usize) -> bool {
        self.screen.is_some_and(|screen| width_of(&self.slots, self.gap, name_width) > screen)
    }

    /// Drops the columns of this `importance`, if the table is too wide with names of `name_width`.
    fn leave_out(&mut self, importance: Importance, name_width: usize) {
        if self.is_too_wide(name_width) {
            let left_out = self.slots.extract_if(.., |slot| slot.heading.importance == importance);
            self.is_truncated |= left_out.count() > 0;
        }
    }

    fn write_header(&self, output: &mut Output) -> io::Result<()> {
        let mut groups = String::new();
        for slots in self.slots.chunk_by(|a, b| a.heading.group == b.heading.group) {
            let width = width_of(slots, self.gap, usize::MAX);
            let group = slots[0].heading.group;
            let has_rule = !group.is_empty() && group.len() + 2 <= width;
            let ruled = format!("{:─^width$}", format!(" {group} "));
            groups += &if has_rule { ruled } else { format!("{group:>width$}") };
            groups.extend(repeat_n(' ', self.gap));
        }
        if !groups.trim_end().is_empty() {
            writeln!(output, "{}", groups.trim_end())?;
        }
        for line in 0..2 {
            let title = |slot: &Slot| slot.title_lines(self.has_narrow_titles)[line];
            if self.slots.iter().any(|slot| !title(slot).is_empty()) {
                self.write_cells(output, self.slots.iter().map(title), "", std::iter::empty())?;
            }
        }
        Ok(())
    }

    /// Writes the lines of `page`, after the titles if it is the first. The `further_words` continue its last line.
    pub fn write_page(
        &mut self,
        output: &mut Output,
        page: &str,
        mut further_words: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        if is_first {
            self.choose_columns();
        }
        self.widen();
        self.narrow_names();
        output.has_cut_table |= self.is_truncated;
        if is_first {
            self.write_header(output)?;
        }
        let (mut start, mut cells) = (0, Vec::new());
        for end in memchr::memchr2_iter(b'\t', b'\n', page.as_bytes()) {
            let text = &page[std::mem::replace(&mut start, end + 1)..end];
            if page.as_bytes()[end] == b'\t' {
                cells.push(text);
                continue;
            }
            let shown = self.slots.iter().map_while(|slot| cells.get(slot.cell).copied());
            let words = (start == page.len()).then_some(&mut further_words);
            self.write_cells(output, shown, text, words.into_iter().flatten())?;
            cells.clear();
        }
        Ok(())
    }

    /// Writes one line. A `remark` follows the `cells`, in place of an empty or missing last cell.
    fn write_cells<'a>(
        &self,
        output: &mut Output,
        cells: impl Iterator<Item = &'a str>,
        mut remark: &'a str,
        further_words: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        let mut text = String::with_capacity(128);
        for (slot, cell) in self.slots.iter().zip(cells) {
            if slot.role == Role::Remark {
                remark = if remark.is_empty() { cell } else { remark };
                break;
            }
            let cell =
                if self.screen.is_some() { fit::shortened(cell, slot.width) } else { cell.into() };
            let padding = slot.width.saturating_sub(fit::width(&cell));
            let before = if slot.role == Role::Number { padding } else { 0 };
            text.extend(repeat_n(' ', before));
            text.push_str(&cell);
            text.extend(repeat_n(' ', padding - before + self.gap));
        }
        let words = std::iter::once(Cow::from(remark)).chain(further_words.map(Cow::from));
        fit::write_wrapped(output, &text, words, self.screen.unwrap_or(usize::MAX))
    }
}

/// The width of adjacent `slots` if no name is longer than `name_width`.
fn width_of(slots: &[Slot], gap: usize, name_width: usize) -> usize {
    let width = |slot: &Slot| {
        if slot.role == Role::Name { slot.width.min(name_width) } else { slot.width }
    };
    slots.iter().map(|slot| width(slot) + gap).sum::<usize>() - gap
}
