//! The JSON format, which is one object with the environment and all rows, and JSON Lines, a row per
//! line.

use std::io::{self, Write};

use galois_words::index::Label;
use serde::Serialize;

use super::direct_json::JsonBuffer;
use super::environment::Environment;
use super::layout::Layout;
use super::writer::{Row, Writer};
use crate::output::Output;
use crate::terminal::escape;

const SCHEMA: u32 = 1;

pub struct Json {
    environment: Environment,
    has_rows: bool,
}

impl Json {
    pub fn new(environment: Environment) -> Self {
        Self { environment, has_rows: false }
    }
}

impl<B: Serialize> Writer<B> for Json {
    fn begin(&mut self, output: &mut Output, _: &Layout<B>) -> io::Result<()> {
        let environment = serde_json::to_string(&self.environment)?;
        write!(
            output,
            "{{\n  \"schema\": {SCHEMA},\n  \"environment\": {environment},\n  \"rows\": ["
        )
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_rows, true) { "," } else { "" };
        write!(output, "{comma}\n    ")?;
        write_row(output, layout, row)
    }

    fn end(&mut self, output: &mut Output, _: &Layout<B>) -> io::Result<()> {
        writeln!(output, "\n  ]\n}}")
    }
}

pub struct JsonLines;

impl<B: Serialize> Writer<B> for JsonLines {
    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        write_row(output, layout, row)?;
        output.write_all(b"\n")
    }
}

/// Writes a row as a JSON object: through serde, or by the fast path of `direct_json.rs` if the layout
/// has one and the row has a body.
fn write_row<B: Serialize>(
    output: &mut Output,
    layout: &Layout<B>,
    row: &Row<B>,
) -> io::Result<()> {
    let (Some(write_body), Some(origin), Some(body)) = (layout.direct_json, row.origin, row.body)
    else {
        return Ok(serde_json::to_writer(output, row)?);
    };
    output.write_all(br#"{"file":"#)?;
    write_name(output, origin.file.as_bytes())?;
    if let Some(record) = origin.record {
        output.write_all(br#","record":"#)?;
        match record.label() {
            Label::Name(name) => write_name(output, name)?,
            Label::Line(number) => serde_json::to_writer(&mut *output, &number)?,
        }
    }
    if let Some(format) = origin.decompressed {
        output.write_all(br#","decompressed":"#)?;
        serde_json::to_writer(&mut *output, &format)?;
    }
    let mut json = JsonBuffer::default();
    write_body(body, &mut json);
    output.write_all(json.bytes())?;
    output.write_all(b"}")
}

/// Writes `name` as a JSON string. Most names are plain ASCII, and need no escaping or UTF-8 check.
#[inline(always)]
fn write_name(output: &mut Output, name: &[u8]) -> io::Result<()> {
    if name.iter().all(|byte| matches!(byte, b' ' | b'!' | b'#'..=b'[' | b']'..=b'~')) {
        [b"\"", name, b"\""].into_iter().try_for_each(|part| output.write_all(part))
    } else {
        Ok(serde_json::to_writer(output, &escape::utf8(name))?)
    }
}
