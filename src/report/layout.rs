//! The columns of a report, declared once for all formats.
//!
//! The formats for people (text, Markdown, LaTeX) show the columns that have a title. CSV shows the
//! columns that have a field. JSON serializes the whole row, whatever the columns are.

use crate::input::Origin;
use crate::terminal::units;

/// The titles of the leading columns, which name the input that a row is about: none, `file`, or `file` and `record`.
pub(super) type Labels = &'static [&'static str];

/// The columns of a report whose rows have a body of type `B`.
pub(super) struct Layout<B> {
    pub(super) labels: Labels,
    /// The columns of the formats for people.
    pub(super) columns: Vec<Column<B>>,
    /// The columns of CSV, as paths into the JSON of a row.
    pub(super) fields: Vec<String>,
}

impl<B> Layout<B> {
    pub fn new(labels: Labels, mut columns: Vec<Column<B>>) -> Self {
        let mut fields = Vec::from_iter(labels.iter().map(ToString::to_string));
        fields.extend(columns.iter_mut().filter_map(|column| column.field.take()));
        if !labels.is_empty() && !fields.contains(&"error".into()) {
            fields.extend(["decompressed", "error"].map(String::from));
        }
        columns.retain(|column| !column.heading.title.is_empty());
        Self { labels, columns, fields }
    }

    /// The heading of each label and then of each column, and whether its cells are text.
    pub fn headings(&self) -> impl Iterator<Item = (Heading, bool)> {
        let labels =
            self.labels.iter().map(|title| (Heading { title, ..Heading::default() }, true));
        labels.chain(self.columns.iter().map(|column| (column.heading, column.is_text())))
    }

    /// The cells below the [`Labels`].
    pub fn label_cells(&self, origin: Option<&Origin>) -> Vec<String> {
        let Some(origin) = origin else { return Vec::new() };
        let format = origin.decompressed.map(|format| format!(" (decompressed {format})"));
        let file = origin.file.to_owned() + &format.unwrap_or_default();
        let record = origin.record.as_ref().map(ToString::to_string).unwrap_or_default();
        [file, record].into_iter().take(self.labels.len()).collect()
    }
}

/// What a number measures, which decides its unit and rounding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Count,
    Bytes,
    Seconds,
    /// A time from a publication, to which LaTeX adds no decimal places.
    QuotedSeconds,
    BytesPerSecond,
    Ratio,
    /// A number without a unit, to three decimal places.
    Real,
}

/// How soon a narrow terminal drops a column: `Derived` goes first, and `Essential` never.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Importance {
    Derived,
    Low,
    Medium,
    High,
    #[default]
    Essential,
}

type Getter<B, T> = Box<dyn Fn(&B) -> Option<T>>;

/// How a column gets its value from a row's body. A getter returns `None` for an empty cell.
pub(super) enum Content<B> {
    Text(Getter<B, String>),
    Number(Quantity, Getter<B, f64>),
}

/// One column of a report. The name given to a constructor is both the title and the CSV field, unless
/// the caller then changes the `heading` or calls [`Self::field`].
pub struct Column<B> {
    /// The path of the CSV value in the row's JSON, with `/` between levels. `None` if CSV omits the
    /// column.
    field: Option<String>,
    pub heading: Heading,
    pub(super) content: Content<B>,
}

/// How a column is titled and placed, whatever the type of its rows.
#[derive(Clone, Copy, Default)]
pub struct Heading {
    /// A title above several neighbouring columns; empty for none.
    pub group: &'static str,
    /// Empty if only CSV has the column.
    pub title: &'static str,
    /// LaTeX code that takes the place of the group's title, or else of the column's title.
    pub symbol: Option<&'static str>,
    /// Takes the place of the title on a narrow terminal.
    pub abbreviation: Option<&'static str>,
    pub importance: Importance,
    /// Whether the column moves to a second table: always in LaTeX, and on a terminal that is too
    /// narrow.
    pub is_apart: bool,
}

impl<B> Column<B> {
    fn new(title: &'static str, content: Content<B>) -> Self {
        let heading = Heading { title, ..Heading::default() };
        Self { field: Some(title.into()), heading, content }
    }

    /// A column that only CSV shows.
    pub fn for_programs(field: impl Into<String>) -> Self {
        Self::text("", |_| None).field(field)
    }

    /// Leaves the column out of CSV.
    pub fn for_people(self) -> Self {
        Self { field: None, ..self }
    }

    pub fn field(self, field: impl Into<String>) -> Self {
        Self { field: Some(field.into()), ..self }
    }

    pub fn with_importance(self, importance: Importance) -> Self {
        Self { heading: Heading { importance, ..self.heading }, ..self }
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

    /// Puts the column under a heading that it shares with its neighbours.
    pub fn under(self, group: &'static str) -> Self {
        Self { heading: Heading { group, ..self.heading }, ..self }
    }

    /// The line below a table that explains the abbreviated title of a count, such as `#`.
    pub(super) fn legend(&self) -> Option<String> {
        Some(format!("({} is the number of {})", self.heading.abbreviation?, self.heading.title))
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
                Quantity::Real => format!("{value:.3}"),
            }),
        };
        cell.unwrap_or_default()
    }
}
