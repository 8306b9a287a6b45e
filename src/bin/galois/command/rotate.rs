//! `galois rotate`.

use std::io::Write;

use anyhow::{Result, ensure};
use clap::Args;
use serde::Serialize;

use super::Status;
use crate::args::{EngineArgs, InputArgs, Kind, ReportArgs};
use crate::engine::Engine;
use crate::input::{Framing, Input, Origin, Word};
use crate::measure::{Timing, timed_on_request};
use crate::output::Output;
use crate::report::{Column, Labels, Layout, Report};
use crate::{message, units};

/// Write the least rotation of a word, or its offset
#[derive(Args)]
#[command(after_help = "\
With --format or --json it prints a row per input instead of the rotation.

Examples:
  galois rotate --word aab
  galois rotate --offset book.txt
  galois rotate --fasta plasmids.fa -o canonical.fa")]
pub struct Rotate {
    /// The order in which the rotation is least
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Print only where the least rotation starts
    #[arg(long, conflicts_with_all = ["format", "json"])]
    offset: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

#[derive(Serialize)]
struct Row {
    length: usize,
    offset: usize,
    primitive: bool,
    #[serde(flatten)]
    timing: Option<Timing>,
}

/// Powers that get a note of their own.
const MOST_NOTES: usize = 5;

impl Rotate {
    pub fn run(self) -> Result<Status> {
        let input = Input::open(self.input)?;
        let (engine, runs) = (Engine::from(self.engine), self.engine.speed.runs);
        let mut powers = 0;
        let mut rotate = |origin: &Origin, word: &Word| {
            let symbols = word.symbols();
            let (rotation, timing) = timed_on_request(engine, runs, symbols, |symbols| {
                engine.least_rotation(self.kind, symbols)
            });
            powers += usize::from(rotation.exponent > 1);
            if rotation.exponent > 1 && powers <= MOST_NOTES {
                let root_length = symbols.len() / rotation.exponent;
                message::note(format_args!(
                    "{origin} is a power of a word of length {root_length}, so its least rotation is not {}",
                    self.kind.title()
                ));
            }
            Row {
                length: symbols.len(),
                offset: rotation.offset,
                primitive: rotation.is_primitive(),
                timing,
            }
        };

        let status = if self.report.format().is_some() {
            let mut report = Report::new(
                &self.report,
                layout(&input).timed(runs, |row| row.timing),
                engine.into(),
            )?;
            input.for_each_word(|origin, word| {
                report.add(origin, word.map(|word| rotate(origin, &word)))
            })?;
            report.finish(&[])?
        } else {
            let can_be_told_apart =
                self.offset || input.is_single() || input.has_records() || input.is_all_literal();
            ensure!(
                can_be_told_apart,
                "the rotations of several files would run together; use --offset or --format, or name one file"
            );
            super::write_each(input, &self.report.target, |output, origin, word| {
                let row = rotate(origin, word);
                row.timing.inspect(|timing| {
                    message::note(format_args!("{origin} took {}", units::time(timing.seconds)))
                });
                if self.offset {
                    Ok(writeln!(output, "{}", row.offset)?)
                } else {
                    write_rotation(output, word, row.offset)
                }
            })?
        };
        if powers > MOST_NOTES {
            message::note(format_args!("{powers} words in all are powers"));
        }
        Ok(status)
    }
}

fn layout(input: &Input) -> Layout<Row> {
    let columns = vec![
        Column::count("length", |row: &Row| Some(row.length)),
        Column::count("offset", |row: &Row| Some(row.offset)),
        Column::yes_or_no("primitive", |row: &Row| row.primitive),
    ];
    Layout::new(Labels::of(input), columns, &["length", "offset", "primitive"])
}

fn write_rotation(output: &mut Output, word: &Word, offset: usize) -> Result<()> {
    let (head, tail) = word.text.split_at(word.symbols().byte_length(0..offset));
    match word.framing {
        Framing::Raw => {
            output.write_raw(&[tail, head])?;
            Ok(output.end_line_on_terminal()?)
        }
        Framing::Line => output.write_raw(&[tail, head, b"\n"]),
        Framing::Fasta { header } => output.write_raw(&[header, b"\n", tail, head, b"\n"]),
        Framing::Fastq { header, separator, scores } => {
            let (head_scores, tail_scores) = scores[..word.text.len()].split_at(offset);
            output.write_raw(&[
                header,
                b"\n",
                tail,
                head,
                b"\n",
                separator,
                b"\n",
                tail_scores,
                head_scores,
                b"\n",
            ])
        }
    }
}
