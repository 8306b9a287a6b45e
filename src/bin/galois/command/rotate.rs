//! `galois rotate`.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use clap::Args;
use serde::Serialize;

use crate::args::{EngineArgs, InputArgs, Kind, ReportArgs};
use crate::input::{Input, Needs, Origin, Word};
use crate::job::engine::Engine;
use crate::job::measure::{Timing, timed_on_request};
use crate::job::strand::{Circle, OtherStrand, Strand};
use crate::report::{Column, Labels, Layout};
use crate::status::Status;
use crate::terminal::{message, units};

/// Write the least rotation of a word, or its offset
#[derive(Args)]
#[command(after_help = "\
With --format or --json it prints a row per input instead of the rotation.

Examples:
  galois rotate --word aab
  galois rotate --offset book.txt
  galois rotate --fasta --both-strands plasmids.fa -o canonical.fa")]
pub struct Rotate {
    /// The order in which the rotation is least
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Print only where the least rotation starts
    #[arg(long, conflicts_with_all = ["format", "json"])]
    offset: bool,
    /// Rotate the reverse complement too, and take the lesser
    #[arg(long)]
    both_strands: bool,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    strand: Option<Strand>,
    #[serde(flatten)]
    timing: Option<Timing>,
}

/// Powers that get a note of their own.
const MOST_NOTES: usize = 5;

struct Rotator {
    kind: Kind,
    engine: Engine,
    runs: Option<usize>,
    other_strand: Option<OtherStrand>,
    powers: usize,
}

impl Rotate {
    pub fn run(self) -> Result<Status> {
        let has_rows = self.report.format().is_some();
        let needs = if has_rows || self.offset { Needs::Symbols } else { Needs::TextAsRead };
        let input = Input::open(self.input, needs)?;
        let mut rotator = Rotator {
            kind: self.kind,
            engine: self.engine.into(),
            runs: self.engine.speed.runs,
            other_strand: self.both_strands.then(OtherStrand::default),
            powers: 0,
        };
        let status = if has_rows {
            let layout = layout(&input, &rotator);
            let mut report =
                super::open_report(&input, &self.report, layout, rotator.engine.into())?;
            input.for_each_word(|origin, word| {
                report.add(origin, word.and_then(|word| Ok(rotator.rotate(origin, word)?.0)))
            })?;
            report.finish(&[])?
        } else {
            let can_be_told_apart =
                self.offset || input.is_single() || input.has_records() || input.is_all_literal();
            ensure!(
                can_be_told_apart,
                "the rotations of several files would run together; use --offset or --format, or name one file"
            );
            let mut output = super::open_output(&input, &self.report.target)?;
            let mut status = Status::Success;
            input.for_each_word(|origin, word| {
                let rotated = word.and_then(|word| rotator.rotate(origin, word));
                let Some((row, word)) = status.unless_error(origin.name(), rotated) else {
                    return Ok(());
                };
                row.timing.inspect(|timing| {
                    message::note(format_args!("{origin} took {}", units::time(timing.seconds)))
                });
                match row.strand {
                    _ if !self.offset => output.write_rotation(&word, row.offset)?,
                    Some(strand) => writeln!(output, "{}\t{strand}", row.offset)?,
                    None => writeln!(output, "{}", row.offset)?,
                }
                Ok(())
            })?;
            output.finish_with(status)?
        };
        if rotator.powers > MOST_NOTES {
            message::note(format_args!("{} words in all are powers", rotator.powers));
        }
        Ok(status)
    }
}

impl Rotator {
    /// The row, and the strand on which its offset counts.
    #[inline(always)]
    fn rotate<'a>(&'a mut self, origin: &Origin, word: Word<'a>) -> Result<(Row, Word<'a>)> {
        let Self { kind, engine, runs, .. } = *self;
        let other = match (&mut self.other_strand, origin.record) {
            (None, _) => None,
            (Some(strand), None) => Some(strand.of(&word)?),
            (Some(strand), Some(record)) => {
                Some(strand.of(&word).with_context(|| format!("record {record}"))?)
            }
        };
        let ((rotation, strand), timing) =
            timed_on_request(engine, runs, word.symbols, |symbols| {
                let forward = engine.least_rotation(kind, symbols);
                let Some(other) = &other else { return (forward, None) };
                let reverse = engine.least_rotation(kind, other.symbols);
                let circle = Circle { symbols: other.symbols.bytes(), start: reverse.offset };
                if circle
                    .compare(&Circle { symbols: symbols.bytes(), start: forward.offset }, kind)
                    .is_lt()
                {
                    (reverse, Some(Strand::Reverse))
                } else {
                    (forward, Some(Strand::Forward))
                }
            });
        let length = word.symbols.len();
        self.powers += usize::from(rotation.exponent > 1);
        if rotation.exponent > 1 && self.powers <= MOST_NOTES {
            message::note(format_args!(
                "{origin} is a power of a word of length {}, so its least rotation is not {}",
                length / rotation.exponent,
                kind.title()
            ));
        }
        let primitive = rotation.is_primitive();
        let row = Row { length, offset: rotation.offset, primitive, strand, timing };
        Ok((row, other.filter(|_| strand == Some(Strand::Reverse)).unwrap_or(word)))
    }
}

fn layout(input: &Input, rotator: &Rotator) -> Layout<Row> {
    let mut columns = vec![
        Column::count("length", |row: &Row| Some(row.length)),
        Column::count("offset", |row: &Row| Some(row.offset)),
        Column::yes_or_no("primitive", |row: &Row| row.primitive),
    ];
    let mut fields = vec!["length", "offset", "primitive"];
    if rotator.other_strand.is_some() {
        columns.push(Column::text("strand", |row: &Row| Some(row.strand?.to_string())));
        fields.push("strand");
    }
    Layout::new(Labels::of(input), columns, &fields).timed(rotator.runs, |row| row.timing)
}
