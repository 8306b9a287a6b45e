//! The work of `galois factor`: counting, listing or showing the factors of each word.

use std::io::Write;

use anyhow::{Result, ensure};
use galois_words::Run;
use serde::Serialize;

use super::shared::engine::Engine;
use super::shared::experiment::Experiment;
use crate::args::Kind;
use crate::input::{Input, Origin, Spool, Word};
use crate::output::Output;
use crate::report::{Column, Destination, Importance, Plot, factor_table};
use crate::status::Status;
use crate::terminal::escape;

/// A row for each word, with its factor counts and times.
pub fn report(
    input: &Input,
    destination: Destination,
    experiment: Experiment,
    mut plot: Option<Plot>,
) -> Result<Status> {
    let mut columns =
        factor_table::input_columns(input.has_chars(), Importance::High, |row| Some(row));
    for &kind in experiment.kinds {
        columns.extend(factor_table::kind_columns(kind, experiment.runs, |row| Some(row)));
    }
    let report = experiment.engine.named_in(destination).begin(columns)?;
    let status = report.add_each(input, |origin, word| {
        let measurement = experiment.measure(&word);
        if let Some(plot) = &mut plot {
            plot.add(origin, &measurement, |kind| experiment.engine.factorize(kind, word.symbols));
        }
        Ok(measurement)
    })?;
    plot.map_or(Ok(status), |plot| plot.finish(status))
}

/// A run of equal factors, as a row.
#[derive(Serialize)]
struct RunRow {
    offset: usize,
    length: usize,
    repeats: usize,
}

/// A row for each run of equal factors, in any number of words.
pub fn report_runs(
    input: &Input,
    destination: Destination,
    engine: Engine,
    kind: Kind,
) -> Result<Status> {
    let columns = vec![
        Column::count("offset", |run: &RunRow| Some(run.offset)),
        Column::count("length", |run: &RunRow| Some(run.length)),
        Column::count("repeats", |run: &RunRow| Some(run.repeats)),
    ];
    engine.named_in(destination).begin(columns)?.fill(|report| {
        input.for_each_word(|origin, word| match word {
            Ok(word) => for_each_run(engine, kind, origin, &word, |run| {
                let Run { offset, length, repeats } = run;
                report.add(origin, &Ok(RunRow { offset, length, repeats }))
            }),
            Err(error) => report.add(origin, &Err(error)),
        })
    })
}

/// The runs of equal factors in one word, as bare lines of numbers.
pub fn list(input: &Input, mut output: Output, engine: Engine, kind: Kind) -> Result<Status> {
    const ONE_WORD: &str = "--list takes one word unless it prints rows; add --format table, --format csv or --json to list the factors of several";
    ensure!(input.is_single(), ONE_WORD);
    // A record's list is held back until the input ends, because a second record would be an error.
    let mut held_back = Spool::default();
    let listing: &mut dyn Write = if input.has_records() { &mut held_back } else { &mut output };
    let mut words = 0;
    let status = input.for_each_readable_word(|origin, word| {
        words += 1;
        ensure!(words == 1, ONE_WORD);
        for_each_run(engine, kind, origin, word, |run| {
            Ok(writeln!(listing, "{}\t{}\t{}", run.offset, run.length, run.repeats)?)
        })
    })?;
    if status == Status::Success {
        output.write_all(held_back.bytes()?)?;
    }
    output.finish_with(status)
}

/// Writes the word with `|` between its factors.
pub fn show(
    output: &mut Output,
    engine: Engine,
    kind: Kind,
    origin: &Origin,
    word: &Word,
) -> Result<()> {
    let (symbols, mut rest) = (word.symbols, word.text);
    for_each_run(engine, kind, origin, word, |run| {
        for place in run.factors() {
            let factor;
            (factor, rest) = rest.split_at(symbols.byte_length(place));
            escape::write_part(output, factor, "|")?;
            if !rest.is_empty() {
                output.write_all(b"|")?;
            }
        }
        Ok(())
    })?;
    Ok(writeln!(output)?)
}

/// Calls `take` with each run of equal factors, and gives a hint if a factor starts inside a character.
fn for_each_run(
    engine: Engine,
    kind: Kind,
    origin: &Origin,
    word: &Word,
    mut take: impl FnMut(Run) -> Result<()>,
) -> Result<()> {
    let mut is_split = false;
    engine.factorize(kind, word.symbols).try_for_each(|run| {
        is_split |= word.is_inside_character(run.offset);
        take(run)
    })?;
    word.tell_if_split(origin, is_split);
    Ok(())
}
