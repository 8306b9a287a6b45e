//! `galois factor`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{ArgGroup, Args};

use crate::args::{EngineArgs, InputArgs, Kind, OutputArgs, ReportArgs};
use crate::input::{Input, Needs, Spool, Word};
use crate::job::engine::Engine;
use crate::job::measure::Experiment;
use crate::output::Output;
use crate::report::{Labels, Layout, Plot, factor_table};
use crate::status::Status;
use crate::terminal::escape;

/// Count the Galois and Lyndon factors of each input, or list them
#[derive(Args)]
#[command(
    group = ArgGroup::new("factors").conflicts_with_all(["format", "json", "plot", "runs"]),
    after_help = "\
Examples:
  galois factor book.txt corpora/
  galois factor --show --word mississippi
  galois factor --fasta --format jsonl reads.fastq.gz"
)]
pub struct Factor {
    /// Only this kind [default: both in a table, galois for --list and --show]
    #[arg(long)]
    kind: Option<Kind>,
    /// One input's factors, a line per run of equal ones: offset, length, repeats
    #[arg(long, group = "factors")]
    list: bool,
    /// The factors as text, with | between them
    #[arg(long, group = "factors")]
    show: bool,
    /// Also draw the cuts and the throughput
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Factor {
    pub fn run(self) -> Result<Status> {
        let input =
            Input::open(self.input, if self.show { Needs::TextAsRead } else { Needs::Symbols })?;
        let engine = Engine::from(self.engine);
        let kind = self.kind.unwrap_or_default();
        if self.list {
            return list(&input, &self.report.target, engine, kind);
        }
        if self.show {
            return super::write_each(&input, &self.report.target, |output, _, word| {
                Ok(show(output, engine, kind, word)?)
            });
        }

        let kinds = if self.kind.is_some() { &[kind][..] } else { &Kind::BOTH };
        let experiment = Experiment::new(engine, kinds, self.engine.speed.runs.unwrap_or(1));
        let mut columns = factor_table::input_columns(input.has_chars(), |row| Some(row));
        columns.extend(
            kinds.iter().flat_map(|&kind| factor_table::kind_columns(kind, |row| Some(row))),
        );
        let layout = Layout {
            labels: Labels::of(&input),
            columns,
            fields: factor_table::fields(experiment),
        };
        let mut plot = self.plot.as_deref().map(Plot::create).transpose()?;
        let mut report = super::open_report(&input, &self.report, layout, engine.into())?;
        input.for_each_word(|origin, word| {
            let row = word.map(|word| {
                let measurement = experiment.measure(&word);
                plot.iter_mut().for_each(|plot| plot.add(origin, &word, experiment, &measurement));
                measurement
            });
            report.add(origin, row)
        })?;
        let status = report.finish(&[])?;
        plot.map_or(Ok(()), Plot::finish)?;
        Ok(status)
    }
}

fn list(input: &Input, target: &OutputArgs, engine: Engine, kind: Kind) -> Result<Status> {
    const ONE_WORD: &str = "--list takes one word; use --show for several";
    ensure!(input.is_single(), ONE_WORD);
    let mut output = super::open_output(input, target)?;
    // Whether a record is the only one shows only after it.
    let mut held_back = Spool::default();
    let listing: &mut dyn Write = if input.has_records() { &mut held_back } else { &mut output };
    let mut is_first = true;
    let status = input.take_each(|_, word| {
        ensure!(std::mem::take(&mut is_first), ONE_WORD);
        Ok(engine.try_for_each_run(kind, word.symbols, |run| {
            writeln!(listing, "{}\t{}\t{}", run.offset, run.length, run.repeats)
        })?)
    })?;
    if status == Status::Success {
        output.write_all(held_back.bytes()?)?;
    }
    output.finish_with(status)
}

fn show(output: &mut Output, engine: Engine, kind: Kind, word: &Word) -> io::Result<()> {
    let (symbols, mut rest) = (word.symbols, word.text);
    engine.try_for_each_run(kind, symbols, |run| {
        run.factors().try_for_each(|place| {
            let factor;
            (factor, rest) = rest.split_at(symbols.byte_length(place));
            escape::write_factor(output, factor)?;
            output.write_all(if rest.is_empty() { b"" } else { b"|" })
        })
    })?;
    writeln!(output)
}
