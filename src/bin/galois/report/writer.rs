//! The interface between a report and its output format.

use std::io::{self, Write};

use serde::Serialize;

use super::layout::Layout;
use super::places::Places;
use crate::input::Origin;
use crate::output::Output;
use crate::terminal::{escape, message};

/// What a command found out about one input (its `body`), or why it could not.
#[derive(Serialize)]
pub struct Row<'a, B> {
    #[serde(flatten)]
    pub origin: Option<&'a Origin<'a>>,
    #[serde(flatten)]
    pub body: Option<&'a B>,
    #[serde(flatten)]
    pub places: Option<Places<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<&'a str>,
}

impl<B> Row<'_, B> {
    pub fn place_texts(&self) -> impl Iterator<Item = String> {
        self.places.into_iter().flat_map(Places::texts)
    }

    /// Writes the places, if there are any, with spaces between them.
    pub fn write_places(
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
pub trait Writer<B> {
    fn begin(&mut self, _output: &mut Output, _layout: &Layout<B>) -> io::Result<()> {
        Ok(())
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()>;

    fn end(&mut self, _output: &mut Output, _layout: &Layout<B>) -> io::Result<()> {
        Ok(())
    }

    /// Whether anything was left out to fit the terminal.
    fn is_truncated(&self) -> bool {
        false
    }

    /// A paragraph below the table, with a line for each footnote. A format for programs has no place
    /// for one, and sends it to stderr.
    fn footnotes(&mut self, output: &mut Output, lines: &[String]) -> io::Result<()> {
        output.flush()?;
        lines.iter().for_each(|line| message::plain(escape::terminal(line)));
        Ok(())
    }
}
