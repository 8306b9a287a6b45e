//! Tabular output, as a text table, JSON, JSON Lines, CSV, Markdown or LaTeX. See docs/output.md.
//!
//! A command declares each [`Column`] once, and adds rows to a [`Report`]. The type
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
pub use layout::{Column, Heading, Importance, Quantity};
pub use places::Places;
pub use plot::{Plot, Series};

use crate::args::{EngineKind, Format, ReportArgs, ThreadArgs};
use crate::input::{Input, Origin, Word};
use crate::output::{Inputs, Output, naming};
use crate::status::Status;
use crate::terminal::{escape, message};
use environment::Reading;
use layout::{Labels, Layout};
use writer::{Row, Writer};

/// Where a report goes, in which format, and what it says about its input.
pub struct Destination {
    output: Output,
    pub format: Format,
    labels: Labels,
    /// The engine and its most threads, for a command that has an engine.
    pub engine: Option<(EngineKind, usize)>,
    reading: Reading,
    /// For the footnote: the sentences that say how the input is read, and whether any symbols are characters.
    settings: Option<(String, bool)>,
}

impl ReportArgs {
    /// Opens the output. The format is `--format`, or else follows from the file name given to `-o`.
    pub fn open<'a>(&self, inputs: impl Inputs<'a>, threads: ThreadArgs) -> Result<Destination> {
        let format = self.chosen_format()?.unwrap_or(Format::Table);
        Ok(Destination::new(format, self.target.open(inputs, threads)?))
    }

    /// Opens the output for a report that has a row for each word of `input`.
    pub fn open_for(&self, input: &Input, threads: ThreadArgs) -> Result<Destination> {
        let format = self.chosen_format()?.unwrap_or(Format::Table);
        let order = input.args.order.letter_order.as_ref();
        let letter_order = order.map(|order| escape::utf8(&order.bytes).into());
        Ok(Destination {
            labels: if input.has_records() { &["file", "record"] } else { &["file"] },
            reading: Reading { letter_order, reverse: input.is_reversed },
            settings: Some((input.settings(), input.has_chars())),
            ..Destination::new(format, self.target.open_for(input, threads)?)
        })
    }

    /// The format that a flag or the name of the file asks for, if any.
    pub fn chosen_format(&self) -> Result<Option<Format>> {
        self.format()
            .map_or_else(|| naming::of_report(self.target.path()), |format| Ok(Some(format)))
    }
}

impl Destination {
    fn new(format: Format, output: Output) -> Self {
        Self {
            output,
            format,
            labels: &[],
            engine: None,
            reading: Reading::default(),
            settings: None,
        }
    }

    /// Gives each row the name of a file, and no record.
    pub fn labelled_by_file(self) -> Self {
        Self { labels: &["file"], ..self }
    }

    /// Begins a table with these `columns`.
    pub fn begin<B: Serialize>(mut self, columns: Vec<Column<B>>) -> Result<Report<B>> {
        let layout = Layout::new(self.labels, columns);
        let mut writer: Box<dyn Writer<B>> = match self.format {
            Format::Table => Box::new(table::Table::new(&self.output, &layout)),
            Format::Json => {
                let engine = self.engine.unwrap_or((EngineKind::Fast, 1));
                let environment = Environment::new(engine, std::mem::take(&mut self.reading));
                Box::new(json::Json { environment, has_rows: false })
            }
            Format::Jsonl => Box::new(json::JsonLines),
            Format::Csv => Box::<csv::Csv>::default(),
            Format::Markdown => Box::new(markdown::Markdown),
            Format::Latex => Box::<latex::Latex>::default(),
        };
        writer.begin(&mut self.output, &layout)?;
        Ok(Report { to: self, layout, writer, status: Status::Success, has_rows: false })
    }
}

/// A table that is being written. It also tracks the exit status that its rows call for.
pub struct Report<B> {
    to: Destination,
    layout: Layout<B>,
    writer: Box<dyn Writer<B>>,
    status: Status,
    has_rows: bool,
}

impl<B: Serialize> Report<B> {
    /// Adds a row. If `body` is an error, the row shows the error, stderr repeats it, and the exit
    /// status becomes 2.
    pub fn add(&mut self, origin: &Origin, body: &Result<B>) -> Result<()> {
        let row = Row { origin: Some(origin), body: body.as_ref().ok(), places: None, error: None };
        let Err(error) = body else { return self.write(&row) };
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
                report.add(origin, &word.and_then(|word| examine(origin, word)))
            })
        })
    }

    /// Calls `add_rows`, and finishes the report. If `add_rows` fails, a pipe or a terminal still gets the rows so
    /// far, with valid syntax, and an output file is left unchanged.
    pub fn fill(mut self, add_rows: impl FnOnce(&mut Self) -> Result<()>) -> Result<Status> {
        let Err(error) = add_rows(&mut self) else { return self.finish(&[]) };
        if self.has_rows || self.to.format != Format::Table {
            // If the output fails too, the first error is still the one to report.
            let _ = self.end_table();
        }
        Err(error)
    }

    /// Adds a row that has no file or record, such as a total or the result for a search pattern.
    pub fn add_unlabelled(&mut self, body: &B, places: Option<Places>) -> Result<()> {
        self.write(&Row { origin: None, body: Some(body), places, error: None })
    }

    fn write(&mut self, row: &Row<B>) -> Result<()> {
        self.has_rows = true;
        Ok(self.writer.row(&mut self.to.output, &self.layout, row)?)
    }

    /// Makes the exit status at least `status`.
    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    fn end_table(&mut self) -> io::Result<()> {
        self.writer.end(&mut self.to.output, &self.layout)?;
        // These tables end up in other documents, away from the command that made them.
        let is_quoted = matches!(self.to.format, Format::Markdown | Format::Latex);
        let Some((settings, has_chars)) = self.to.settings.take_if(|_| is_quoted) else {
            return Ok(());
        };
        let note = format!("{} {settings}", environment::footnote(self.to.engine, has_chars));
        self.writer.footnotes(&mut self.to.output, &[note])
    }

    /// Ends this table, and begins a second one below it. JSON and CSV hold one table only, so there
    /// the second goes to stderr as text.
    pub fn followed_by<T: Serialize>(mut self, columns: Vec<Column<T>>) -> Result<Report<T>> {
        self.end_table()?;
        let Destination { mut output, mut format, .. } = self.to;
        if let Format::Json | Format::Jsonl | Format::Csv = format {
            output.finish()?;
            (output, format) = (Output::stderr(), Format::Table);
        } else {
            writeln!(output)?;
        }
        let second = Destination::new(format, output).begin(columns)?;
        Ok(Report { status: self.status, ..second })
    }

    /// Ends the table, and writes `paragraphs` of footnotes below it.
    pub fn finish(mut self, paragraphs: &[Vec<String>]) -> Result<Status> {
        self.end_table()?;
        for footnotes in paragraphs {
            self.writer.footnotes(&mut self.to.output, footnotes)?;
        }
        let has_cut_table = self.to.output.has_cut_table;
        self.to.output.finish()?;
        if has_cut_table {
            message::hint("cut to fit the terminal; to see everything, add | less -S");
        }
        Ok(self.status)
    }
}
