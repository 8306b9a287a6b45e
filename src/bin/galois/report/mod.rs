//! One row model, and a small file per format.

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

use std::io::{self, Write};

use anyhow::Result;
use serde::Serialize;

pub use environment::Environment;
pub use layout::{Column, Importance, Labels, Layout, Quantity};
pub use places::Places;
pub use plot::Plot;

use crate::args::{Format, ReportArgs, ThreadArgs};
use crate::input::{Input, Origin, Word};
use crate::output::Output;
use crate::status::Status;
use crate::terminal::{escape, message};

/// What a command found out about one input (its `body`), or why it could not.
#[derive(Serialize)]
struct Row<'a, B> {
    #[serde(flatten)]
    origin: Option<&'a Origin<'a>>,
    #[serde(flatten)]
    body: Option<&'a B>,
    #[serde(flatten)]
    places: Option<Places<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

impl<B> Row<'_, B> {
    fn place_texts(&self) -> impl Iterator<Item = String> {
        self.places.into_iter().flat_map(Places::texts)
    }

    /// Writes the places, if there are any, with spaces between them.
    fn write_places(
        &self,
        output: &mut dyn Write,
        escaped: impl Fn(&str) -> String,
    ) -> io::Result<()> {
        for (index, place) in self.place_texts().enumerate() {
            let space = if index == 0 { "" } else { " " };
            write!(output, "{space}{}", escaped(&place))?;
        }
        Ok(())
    }
}

/// A format. It writes rows as they come, so memory does not grow with their number.
trait Writer<B> {
    fn begin(&mut self, _output: &mut Output, _layout: &Layout<B>) -> io::Result<()> {
        Ok(())
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()>;

    fn end(&mut self, _output: &mut Output, _layout: &Layout<B>) -> io::Result<()> {
        Ok(())
    }

    /// A line below the table. A format for programs has no place for one, and sends it to stderr.
    fn footnote(&mut self, output: &mut Output, text: &str) -> io::Result<()> {
        output.flush()?;
        message::plain(escape::terminal(text));
        Ok(())
    }
}

/// Where a report goes, and in which format.
pub struct Destination {
    output: Output,
    format: Option<Format>,
}

impl ReportArgs {
    pub fn open(&self, threads: ThreadArgs) -> Result<Destination> {
        Ok(Destination { output: self.target.open(threads)?, format: self.format() })
    }

    pub fn open_for(&self, input: &Input, threads: ThreadArgs) -> Result<Destination> {
        Ok(Destination { output: self.target.open_for(input, threads)?, format: self.format() })
    }
}

pub struct Report<B> {
    output: Output,
    layout: Layout<B>,
    writer: Box<dyn Writer<B>>,
    status: Status,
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
        let mut writer: Box<dyn Writer<B>> = match format.unwrap_or(Format::Table) {
            Format::Table => Box::<table::Table>::default(),
            Format::Json => Box::new(json::Json::new(environment)),
            Format::Jsonl => Box::new(json::JsonLines),
            Format::Csv => Box::new(csv::Csv),
            Format::Markdown => Box::new(markdown::Markdown),
            Format::Latex => Box::<latex::Latex>::default(),
        };
        writer.begin(&mut output, &layout)?;
        Ok(Self { output, layout, writer, status: Status::Success })
    }

    /// Adds a row. An error gets one too, is repeated on stderr, and makes the exit status 2.
    pub fn add(&mut self, origin: &Origin, body: Result<B>) -> Result<()> {
        let error = body.as_ref().err().map(message::describe);
        let body = self.status.unless_error(origin.name(), body);
        self.write(&Row {
            origin: Some(origin),
            body: body.as_ref(),
            places: None,
            error: error.as_deref(),
        })
    }

    /// Adds the row that `examine` makes of each word, and finishes.
    pub fn add_each(
        mut self,
        input: &Input,
        mut examine: impl FnMut(&Origin, Word) -> Result<B>,
    ) -> Result<Status> {
        input.for_each_word(|origin, word| {
            self.add(origin, word.and_then(|word| examine(origin, word)))
        })?;
        self.finish(&[])
    }

    /// Adds a row that is about no input.
    pub fn add_unlabelled(&mut self, body: &B, places: Option<Places>) -> Result<()> {
        self.write(&Row { origin: None, body: Some(body), places, error: None })
    }

    fn write(&mut self, row: &Row<B>) -> Result<()> {
        Ok(self.writer.row(&mut self.output, &self.layout, row)?)
    }

    /// Makes the exit status at least `status`.
    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn finish(mut self, footnotes: &[String]) -> Result<Status> {
        self.writer.end(&mut self.output, &self.layout)?;
        for text in footnotes {
            self.writer.footnote(&mut self.output, text)?;
        }
        self.output.finish()?;
        Ok(self.status)
    }
}
