//! One row model, and a small file per format.

mod csv;
mod direct_json;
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

use std::io::Write;

use anyhow::Result;
use serde::Serialize;

pub use environment::Environment;
pub use layout::{Column, Importance, Labels, Layout, Quantity};
pub use places::Places;
pub use plot::Plot;

use crate::args::{Format, ReportArgs, ThreadArgs};
use crate::input::{Input, Origin, Word};
use crate::output::{Output, naming};
use crate::status::Status;
use crate::terminal::message;
use writer::{Row, Writer};

/// Where a report goes, and in which format.
pub struct Destination {
    output: Output,
    format: Format,
}

impl ReportArgs {
    pub fn open(&self, threads: ThreadArgs) -> Result<Destination> {
        Ok(self.destination(self.target.open(threads)?))
    }

    pub fn open_for(&self, input: &Input, threads: ThreadArgs) -> Result<Destination> {
        Ok(self.destination(self.target.open_for(input, threads)?))
    }

    fn destination(&self, output: Output) -> Destination {
        let format = self.format().unwrap_or_else(|| naming::of_report(self.target.path()));
        Destination { output, format }
    }
}

pub struct Report<B> {
    output: Output,
    format: Format,
    layout: Layout<B>,
    writer: Box<dyn Writer<B>>,
    status: Status,
    has_rows: bool,
    /// Whether an earlier table of the same report was cut to fit the terminal.
    was_truncated: bool,
}

impl<B: Serialize> Report<B> {
    /// A report about the words of `input`.
    pub fn on(
        input: &Input,
        destination: Destination,
        layout: Layout<B>,
        environment: Environment,
    ) -> Result<Self> {
        Self::new(destination, layout, environment.with_letter_order(&input.args.order))
    }

    pub fn new(
        destination: Destination,
        layout: Layout<B>,
        environment: Environment,
    ) -> Result<Self> {
        let Destination { mut output, format } = destination;
        let mut writer: Box<dyn Writer<B>> = match format {
            Format::Table => Box::new(table::Table::new(&output)),
            Format::Json => Box::new(json::Json::new(environment)),
            Format::Jsonl => Box::new(json::JsonLines),
            Format::Csv => Box::new(csv::Csv),
            Format::Markdown => Box::new(markdown::Markdown),
            Format::Latex => Box::<latex::Latex>::default(),
        };
        writer.begin(&mut output, &layout)?;
        let status = Status::Success;
        Ok(Self { output, format, layout, writer, status, has_rows: false, was_truncated: false })
    }

    /// Adds a row. An error gets one too, is repeated on stderr, and makes the exit status 2.
    pub fn add(&mut self, origin: &Origin, body: Result<B>) -> Result<()> {
        let row = Row { origin: Some(origin), body: body.as_ref().ok(), places: None, error: None };
        let Err(error) = &body else { return self.write(&row) };
        self.status.fail(origin.name(), error);
        self.write(&Row { error: Some(&message::describe(error)), ..row })
    }

    /// Adds the row that `examine` makes of each word, and finishes.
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

    /// Lets `add_rows` add all rows, and finishes.
    pub fn fill(mut self, add_rows: impl FnOnce(&mut Self) -> Result<()>) -> Result<Status> {
        match add_rows(&mut self) {
            Ok(()) => self.finish(&[]),
            Err(error) => Err(self.abandon(error)),
        }
    }

    /// Adds a row that is about no input.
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

    /// Ends this table, and begins a second one below it. JSON and CSV hold one table only, so there
    /// the second goes to stderr as text.
    pub fn followed_by<T: Serialize>(mut self, layout: Layout<T>) -> Result<Report<T>> {
        self.writer.end(&mut self.output, &self.layout)?;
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
        self.writer.end(&mut self.output, &self.layout)?;
        for footnotes in paragraphs {
            self.writer.footnotes(&mut self.output, footnotes)?;
        }
        self.output.finish()?;
        if self.was_truncated || self.writer.is_truncated() {
            message::hint("cut to fit the terminal; to see everything, add | less -S");
        }
        Ok(self.status)
    }

    /// Ends the report after an `error` that ends the command, and returns that error. A pipe or a
    /// terminal still gets the rows so far, in valid form. No file is replaced.
    pub fn abandon(mut self, error: anyhow::Error) -> anyhow::Error {
        if self.has_rows || self.format != Format::Table {
            // If the output fails too, the first error is still the one to tell.
            let _ = self.writer.end(&mut self.output, &self.layout);
        }
        error
    }
}
