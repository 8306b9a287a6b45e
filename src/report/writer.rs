//! The interface between a report and its output format: a [`Row`], and the [`Writer`] that takes it.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::layout::Layout;
use super::places::Places;
use crate::input::Origin;
use crate::output::Output;
use crate::terminal::{escape, message};

/// One row of a report: a command's results for one input (the `body`), or the `error` that prevented
/// them.
#[derive(Serialize)]
pub struct Row<'a, B> {
    #[serde(flatten)]
    pub origin: Option<&'a Origin<'a>>,
    #[serde(flatten)]
    pub body: Option<&'a B>,
    #[serde(flatten, serialize_with = "under_their_field")]
    pub places: Option<Places<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<&'a str>,
}

fn under_their_field<S: Serializer>(places: &Option<Places>, to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(places.map(|places| (places.field(), places)))
}

impl<B> Row<'_, B> {
    /// The positions of a search pattern as text, if the row has any. See [`Places::pieces`].
    pub fn place_pieces(&self) -> impl Iterator<Item = String> {
        self.places.into_iter().flat_map(Places::pieces)
    }

    /// Writes the positions of a search pattern, if the row has any, separated by spaces.
    pub fn write_places(&self, output: &mut Output, escaped: fn(&str) -> String) -> io::Result<()> {
        for (index, piece) in self.place_pieces().enumerate() {
            let space = if index == 0 { "" } else { " " };
            write!(output, "{space}{}", escaped(&piece))?;
        }
        Ok(())
    }
}

/// An output format. It writes rows as they come, so memory does not grow with their number.
pub(super) trait Writer<B> {
    fn begin(&mut self, _output: &mut Output, _layout: &Layout<B>) -> io::Result<()> {
        Ok(())
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()>;

    fn end(&mut self, _output: &mut Output, _layout: &Layout<B>) -> io::Result<()> {
        Ok(())
    }

    /// Writes a paragraph of footnotes below the table, one to a line. JSON and CSV have no place for
    /// footnotes, so the default sends them to stderr.
    fn footnotes(&mut self, output: &mut Output, lines: &[String]) -> io::Result<()> {
        output.flush()?;
        let printed = lines.iter().try_for_each(|line| message::result(escape::terminal(line)));
        printed.map_err(io::Error::other)
    }
}
