//! The JSON format, which is one object with the environment and all rows, and JSON Lines, a row per
//! line.

use std::io::{self, Write};

use serde::Serialize;

use super::environment::Environment;
use super::layout::Layout;
use super::writer::{Row, Writer};
use crate::output::Output;

const SCHEMA: u32 = 1;

pub struct Json {
    pub environment: Environment,
    pub has_rows: bool,
}

impl<B: Serialize> Writer<B> for Json {
    fn begin(&mut self, output: &mut Output, _: &Layout<B>) -> io::Result<()> {
        let environment = serde_json::to_string(&self.environment)?;
        writeln!(output, "{{\n  \"schema\": {SCHEMA},")?;
        write!(output, "  \"environment\": {environment},\n  \"rows\": [")
    }

    fn row(&mut self, output: &mut Output, _: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_rows, true) { "," } else { "" };
        write!(output, "{comma}\n    ")?;
        Ok(serde_json::to_writer(output, row)?)
    }

    fn end(&mut self, output: &mut Output, _: &Layout<B>) -> io::Result<()> {
        writeln!(output, "\n  ]\n}}")
    }
}

pub struct JsonLines;

impl<B: Serialize> Writer<B> for JsonLines {
    fn row(&mut self, output: &mut Output, _: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        serde_json::to_writer(&mut *output, row)?;
        output.write_all(b"\n")
    }
}
