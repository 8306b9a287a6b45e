//! Tabular output, as a text table, JSON, JSON Lines, CSV, Markdown or LaTeX. See docs/output.md.
//!
//! A command declares its columns once, in a [`Layout`], and adds rows to a [`Report`]. The type
//! parameter `B` is the *body* of a row: the command's own struct of results. Each format implements
//! [`Writer`] in a file of its own. JSON and CSV serialize the body, and the other formats get their
//! cells from the columns.

mod csv;
mod environment;
pub mod factor_table;
mod json;
mod latex;
mod layout;
mod markdown;
mod places;
mod plot;
mod table;
mod writer;

use std::io::{self, Write};

use anyhow::Result;
use serde::Serialize;

pub use environment::Environment;
pub use layout::{Column, Importance, Labels, Layout, Quantity};
pub use places::Places;
pub use plot::Plot;

use crate::args::{Format, ReportArgs, ThreadArgs};
use crate::input::{Input, Origin, Source, Word};
use crate::output::{Output, naming};
use crate::status::Status;
use crate::terminal::message;
use writer::{Row, Writer};

/// Where a report goes, and in which format.
pub struct Destination {
    output: Output,
    pub format: Format,
}

impl ReportArgs {
    /// Opens the output. The format is `--format`, or else follows from the file name given to `-o`.
    pub fn open<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a Source>,
        threads: ThreadArgs,
    ) -> Result<Destination> {
        let format = self.chosen_format()?.unwrap_or(Format::Table);
        Ok(Destination { output: self.target.open(inputs, threads)?, format })
    }

    pub fn open_for(&self, input: &Input, threads: ThreadArgs) -> Result<Destination> {
        let format = self.chosen_format()?.unwrap_or(Format::Table);
        Ok(Destination { output: self.target.open_for(input, threads)?, format })
    }

    /// The format that a flag or the name of the file asks for, if any.
    pub fn chosen_format(&self) -> Result<Option<Format>> {
        self.format()
            .map_or_else(|| naming::of_report(self.target.path()), |format| Ok(Some(format)))
    }
}

/// A table that is being written. It also tracks the exit status that its rows call for.
pub struct Report<B> {
    output: Output,
    format: Format,
    layout: Layout<B>,
    writer: Box<dyn Writer<B>>,
    /// A footnote on the settings, which follows the table.
    settings: Option<String>,
    status: Status,
    has_rows: bool,
    /// Whether an earlier table of the same report was truncated to fit the terminal.
    was_truncated: bool,
}

impl<B: Serialize> Report<B> {
    /// Begins a report on the words of `input`, and records the input's settings.
    pub fn for_input(
        input: &Input,
        destination: Destination,
        layout: Layout<B>,
        environment: Environment,
    ) -> Result<Self> {
        // These tables end up in other documents, away from the command that made them.
        let is_quoted = matches!(destination.format, Format::Markdown | Format::Latex);
        let settings = is_quoted.then(|| environment.footnote(input));
        let report =
            Self::new(destination, layout, environment.with_letter_order(&input.args.order))?;
        Ok(Self { settings, ..report })
    }

    pub fn new(
        destination: Destination,
        layout: Layout<B>,
        environment: Environment,
    ) -> Result<Self> {
        let Destination { mut output, format } = destination;
        let mut writer: Box<dyn Writer<B>> = match format {
            Format::Table => Box::new(table::Table::new(&output, &layout)),
            Format::Json => Box::new(json::Json { environment, has_rows: false }),
            Format::Jsonl => Box::new(json::JsonLines),
            Format::Csv => Box::new(csv::Csv),
            Format::Markdown => Box::new(markdown::Markdown),
            Format::Latex => Box::<latex::Latex>::default(),
        };
        writer.begin(&mut output, &layout)?;
        let status = Status::Success;
        Ok(Self {
            output,
            format,
            layout,
            writer,
            settings: None,
            status,
            has_rows: false,
            was_truncated: false,
        })
    }

    /// Adds a row. If `body` is an error, the row shows the error, stderr repeats it, and the exit
    /// status becomes 2.
    pub fn add(&mut self, origin: &Origin, body: Result<B>) -> Result<()> {
        let row = Row { origin: Some(origin), body: body.as_ref().ok(), places: None, error: None };
        let Err(error) = &body else { return self.write(&row) };
        self.status.fail(origin.name(), error);
        self.write(&Row { error: Some(&message::describe(error)), ..row })
    }

    /// Adds a row for each word of `input`, with the body that `examine` returns, and finishes the
    /// report.
    pub fn add_each(
        self,
        input: &Input,
        mut examine: impl FnMut(&Origin, Word) -> Result<B>,
    ) -> Result<Status> {
        self.fill(|report| {
            input.for_each_word(|origin, word| {
                report.add(origin, word.and_then(|word| examine(origin, word)))
            })
        })
    }

    /// Calls `add_rows` and finishes the report, or abandons the report if `add_rows` fails.
    pub fn fill(mut self, add_rows: impl FnOnce(&mut Self) -> Result<()>) -> Result<Status> {
        match add_rows(&mut self) {
            Ok(()) => self.finish(&[]),
            Err(error) => Err(self.abandon(error)),
        }
    }

    /// Adds a row that has no file or record, such as a total or the result for a search pattern.
    pub fn add_unlabelled(&mut self, body: &B, places: Option<Places>) -> Result<()> {
        self.write(&Row { origin: None, body: Some(body), places, error: None })
    }

    fn write(&mut self, row: &Row<B>) -> Result<()> {
        self.has_rows = true;
        Ok(self.writer.row(&mut self.output, &self.layout, row)?)
    }

    /// Makes the exit status at least `status`.
    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    fn end_table(&mut self) -> io::Result<()> {
        self.writer.end(&mut self.output, &self.layout)?;
        self.settings.take().map_or(Ok(()), |note| self.writer.footnotes(&mut self.output, &[note]))
    }

    /// Ends this table, and begins a second one below it. JSON and CSV hold one table only, so there
    /// the second goes to stderr as text.
    pub fn followed_by<T: Serialize>(mut self, layout: Layout<T>) -> Result<Report<T>> {
        self.end_table()?;
        let Self { mut output, format, status, writer, .. } = self;
        let destination = match format {
            Format::Table | Format::Markdown | Format::Latex => {
                writeln!(output)?;
                Destination { output, format }
            }
            Format::Json | Format::Jsonl | Format::Csv => {
                output.finish()?;
                Destination { output: Output::stderr(), format: Format::Table }
            }
        };
        let second = Report::new(destination, layout, Environment::default())?;
        Ok(Report { status, was_truncated: writer.is_truncated(), ..second })
    }

    /// Ends the table, and writes `paragraphs` of footnotes below it.
    pub fn finish(mut self, paragraphs: &[Vec<String>]) -> Result<Status> {
        self.end_table()?;
        for footnotes in paragraphs {
            self.writer.footnotes(&mut self.output, footnotes)?;
        }
        self.output.finish()?;
        if self.was_truncated || self.writer.is_truncated() {
            message::hint("cut to fit the terminal; to see everything, add | less -S");
        }
        Ok(self.status)
    }

    /// Ends the report after a fatal `error`, and returns that error. A pipe or a terminal still gets
    /// the rows so far, with valid syntax. An output file is left unchanged.
    pub fn abandon(mut self, error: anyhow::Error) -> anyhow::Error {
        if self.has_rows || self.format != Format::Table {
            // If the output fails too, the first error is still the one to report.
            let _ = self.end_table();
        }
        error
    }
}
