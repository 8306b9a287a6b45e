//! The SVG pictures of `--plot`: the cuts of `factor` and `bench`, and the growth curves of `measure`.
//!
//! A [`Plot`] collects its inputs while the table is written, and draws them at the end. This file has what both
//! pictures share: the file, the frame, the colours and the text.

mod cuts;
mod growth;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, absolute};

use anyhow::{Result, ensure};

pub use growth::Series;

use crate::args::{Kind, OutputArgs, ThreadArgs};
use crate::input::Source;
use crate::output::{Inputs, Output, is_stdout, naming, reader_of};
use crate::status::Status;
use crate::terminal::{escape, message, units};

const RIGHT: &str = r#"text-anchor="end""#;
const CENTRED: &str = r#"text-anchor="middle""#;

/// A picture that keeps a `P` for each input.
pub struct Plot<P = cuts::Cuts> {
    svg: Svg,
    inputs: Vec<P>,
    /// The rows of the table that the picture has no room for.
    omitted: usize,
}

impl<P> Plot<P> {
    /// Opens the file at once, so that a bad path fails before the work and not after it.
    pub fn create<'a>(
        path: Option<&Path>,
        table: &OutputArgs,
        inputs: impl Inputs<'a>,
    ) -> Result<Option<Self>> {
        let Some(path) = path else { return Ok(None) };
        let is_shared = is_stdout(path) && table.path().is_none_or(is_stdout);
        ensure!(!is_shared, "the plot and the table cannot both go to stdout; name a file");
        let is_same_path = table.path().is_some_and(|table| {
            absolute(table).ok() == absolute(path).ok()
                || reader_of(path, [&Source::File(table.into())]).is_some()
        });
        let output = Output::create(path, inputs, ThreadArgs::ONE)?;
        ensure!(!(is_same_path && output.is_file()), "--plot and -o both name {}", path.display());
        naming::check_plot(path)?;
        Ok(Some(Self { svg: Svg(output), inputs: Vec::new(), omitted: 0 }))
    }

    /// Writes the file, and returns the `status` of the table. `draw` shows the inputs in an area of this `width`,
    /// which ends at `bottom`.
    fn write(
        self,
        status: Status,
        [width, bottom]: [usize; 2],
        draw: impl FnOnce(&mut Svg, &[P]) -> io::Result<()>,
    ) -> Result<Status> {
        let Self { mut svg, inputs, omitted } = self;
        let height = bottom + if omitted > 0 { 24 } else { 6 };
        writeln!(
            svg.0,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
  font-family="Helvetica, Arial, sans-serif" font-size="11" fill="#222">
<rect width="100%" height="100%" fill="white"/>"##
        )?;
        draw(&mut svg, &inputs)?;
        if omitted > 0 {
            let omitted = units::counted(omitted, "more row");
            message::note(format_args!("the plot is full, and leaves out {omitted}"));
            svg.text(width / 2, bottom + 12, CENTRED, &format!("{omitted} not shown"))?;
        }
        writeln!(svg.0, "</svg>")?;
        // If no input could be read, an older picture is worth more than an empty one.
        if inputs.is_empty() { svg.0.finish_with(status) } else { svg.0.finish().map(|()| status) }
    }
}

/// The colour of a factorization. The two stay distinct for colour-blind readers and in greyscale.
fn color(kind: Kind) -> &'static str {
    match kind {
        Kind::Galois => "#005a9c",
        Kind::Lyndon => "#e07b00",
    }
}

struct Svg(Output);

impl Svg {
    fn text(&mut self, x: usize, y: usize, attributes: &str, content: &str) -> io::Result<()> {
        writeln!(self.0, r#"<text x="{x}" y="{y}" {attributes}>{}</text>"#, escape::xml(content))
    }

    /// Draws a path whose `outline` is in SVG's notation.
    fn path(&mut self, outline: impl Display, attributes: &str) -> io::Result<()> {
        writeln!(self.0, r#"<path d="{outline}" {attributes}/>"#)
    }
}

/// The `name` of an input in at most `room` characters. It loses its start, because the end tells files apart better.
fn shortened(name: &str, room: usize) -> String {
    let name = escape::terminal(name);
    let Some(excess @ 1..) = name.chars().count().checked_sub(room) else { return name };
    "…".chars().chain(name.chars().skip(excess + 1)).collect()
}
