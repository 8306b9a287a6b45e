//! Which columns a report has.

use super::direct_json::JsonBuffer;
use crate::input::{Input, Origin};
use crate::terminal::units;

/// The columns in front, which say what a row is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    None,
    File,
    FileAndRecord,
}

impl Labels {
    pub fn of(input: &Input) -> Self {
        if input.has_records() { Self::FileAndRecord } else { Self::File }
    }

    pub(super) fn titles(self) -> &'static [&'static str] {
        match self {
            Self::None => &[],
            Self::File => &["file"],
            Self::FileAndRecord => &["file", "record"],
        }
    }

    pub(super) fn cells(self, origin: Option<&Origin>) -> Vec<String> {
        let Some(origin) = origin else { return Vec::new() };
        let unpacked = origin.decompressed.map(|format| format!(" (unpacked {format})"));
        let mut cells = vec![origin.file.to_owned() + &unpacked.unwrap_or_default()];
        if self == Self::FileAndRecord {
            cells.push(origin.record.as_ref().map(ToString::to_string).unwrap_or_default());
        }
        cells
    }
}

pub struct Layout<B> {
    pub(super) labels: Labels,
    /// What people see.
    pub(super) columns: Vec<Column<B>>,
    /// The JSON fields that CSV holds, in its order.
    pub(super) fields: Vec<String>,
    pub(super) direct_json: Option<DirectJson<B>>,
}

/// Writes the same members as the `Serialize` of a row's body does, each after a comma, in less time.
type DirectJson<B> = fn(&B, &mut JsonBuffer);

impl<B> Layout<B> {
    pub fn new(labels: Labels, mut columns: Vec<Column<B>>) -> Self {
        let about_input: &[&str] =
            if labels == Labels::None { &[] } else { &["decompressed", "error"] };
        let fields = (labels.titles().iter().map(ToString::to_string))
            .chain(columns.iter_mut().filter_map(|column| column.field.take()))
            .chain(about_input.iter().map(ToString::to_string))
            .collect();
        columns.retain(|column| !column.title.is_empty());
        Self { labels, columns, fields, direct_json: None }
    }

    /// Writes JSON rows with `write` in place of serde. This pays where a row takes less time to
    /// compute than serde takes to write it.
    pub fn with_direct_json(self, write: DirectJson<B>) -> Self {
        Self { direct_json: Some(write), ..self }
    }

    /// Adds `fields` at the very end of a CSV row, so that a script which counts columns keeps working.
    pub fn with_last_fields(mut self, fields: impl IntoIterator<Item = String>) -> Self {
        self.fields.extend(fields);
        self
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Count,
    Bytes,
    Seconds,
    /// A time from a publication, to which LaTeX adds no decimal places.
    QuotedSeconds,
    BytesPerSecond,
    Ratio,
}

/// On a narrow terminal, columns are left out in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Importance {
    Derived,
    Low,
    Medium,
    High,
    Essential,
}

type Getter<B, T> = Box<dyn Fn(&B) -> Option<T>>;

pub(super) enum Content<B> {
    Text(Getter<B, String>),
    Number(Quantity, Getter<B, f64>),
}

/// Its name serves as its title and as its field, unless it is told otherwise.
pub struct Column<B> {
    /// What CSV takes from the row's JSON, with `/` between levels.
    field: Option<String>,
    /// A heading that neighbouring columns share; empty for none.
    pub(super) group: &'static str,
    /// Empty if people do not see it.
    pub(super) title: &'static str,
    /// Takes the place of the title on a narrow terminal.
    pub(super) abbreviation: Option<&'static str>,
    pub(super) content: Content<B>,
    pub(super) importance: Importance,
    /// Whether it goes into a second table where a page or a terminal is too narrow for one.
    pub(super) is_apart: bool,
}

impl<B> Column<B> {
    fn new(name: &'static str, content: Content<B>) -> Self {
        let field = Some(name.into());
        Self {
            field,
            group: "",
            title: name,
            abbreviation: None,
            content,
            importance: Importance::Essential,
            is_apart: false,
        }
    }

    /// A field that only CSV has a column for.
    pub fn for_programs(field: impl Into<String>) -> Self {
        Self::text("", |_| None).field(field)
    }

    pub fn for_people(self) -> Self {
        Self { field: None, ..self }
    }

    pub fn field(self, field: impl Into<String>) -> Self {
        Self { field: Some(field.into()), ..self }
    }

    pub fn of(self, importance: Importance) -> Self {
        Self { importance, ..self }
    }

    pub fn titled(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    pub fn abbreviated(self, abbreviation: &'static str) -> Self {
        Self { abbreviation: Some(abbreviation), ..self }
    }

    pub fn apart(self) -> Self {
        Self { is_apart: true, ..self }
    }

    pub fn text(title: &'static str, get: impl Fn(&B) -> Option<String> + 'static) -> Self {
        Self::new(title, Content::Text(Box::new(get)))
    }

    pub fn yes_or_no(title: &'static str, get: impl Fn(&B) -> bool + 'static) -> Self {
        Self::text(title, move |body| Some(if get(body) { "yes" } else { "no" }.into()))
    }

    pub fn number(
        title: &'static str,
        quantity: Quantity,
        get: impl Fn(&B) -> Option<f64> + 'static,
    ) -> Self {
        Self::new(title, Content::Number(quantity, Box::new(get)))
    }

    pub fn count(title: &'static str, get: impl Fn(&B) -> Option<usize> + 'static) -> Self {
        Self::number(title, Quantity::Count, move |body| Some(get(body)? as f64))
    }

    pub fn under(self, group: &'static str) -> Self {
        Self { group, ..self }
    }

    /// Says what the abbreviated title of a count stands for.
    pub(super) fn legend(&self) -> Option<String> {
        Some(format!("({} is the number of {})", self.abbreviation?, self.title))
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.content, Content::Text(_))
    }

    /// The cell with a readable unit, not yet escaped.
    pub(super) fn cell(&self, body: &B) -> String {
        let cell = match &self.content {
            Content::Text(get) => get(body),
            Content::Number(quantity, get) => get(body).map(|value| match quantity {
                Quantity::Count => (value as u64).to_string(),
                Quantity::Bytes => units::size(value as u64),
                Quantity::Seconds | Quantity::QuotedSeconds => units::time(value),
                Quantity::BytesPerSecond => units::speed(value),
                Quantity::Ratio => units::ratio(value),
            }),
        };
        cell.unwrap_or_default()
    }
}
