//! The work of `galois check`: a row for each word, with the answer and its reason.

use anyhow::Result;
use galois_words::Verdict;
use serde::Serialize;

use super::shared::engine::Engine;
use super::shared::experiment::timed_on_request;
use crate::args::Kind;
use crate::input::Input;
use crate::measurement::Timing;
use crate::report::{Column, Destination, factor_table};
use crate::status::Status;

#[derive(Serialize)]
struct Row {
    length: usize,
    holds: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    offset: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    root_length: Option<usize>,
    #[serde(flatten)]
    timing: Option<Timing>,
}

impl Row {
    fn new(length: usize, verdict: Verdict, timing: Option<Timing>) -> Self {
        let no =
            |reason| Self { length, holds: false, reason, offset: None, root_length: None, timing };
        match verdict {
            Verdict::Holds => Self { holds: true, ..no(None) },
            Verdict::Empty => no(Some("empty".into())),
            Verdict::Power { root_length } => Self {
                root_length: Some(root_length),
                ..no(Some(format!("a power of a word of length {root_length}")))
            },
            Verdict::SmallerRotation { offset } => Self {
                offset: Some(offset),
                ..no(Some(format!("a smaller rotation at offset {offset}")))
            },
        }
    }
}

pub fn report(
    input: &Input,
    destination: Destination,
    kind: Kind,
    engine: Engine,
    runs: Option<usize>,
) -> Result<Status> {
    let mut columns = vec![
        Column::count("length", |row: &Row| Some(row.length)),
        Column::yes_or_no(kind.title(), |row: &Row| row.holds).field("holds"),
        Column::text("reason", |row: &Row| row.reason.clone()),
        Column::for_programs("offset"),
        Column::for_programs("root_length"),
    ];
    if let Some(runs) = runs {
        columns.extend(factor_table::timing_columns(runs, |row: &Row| row.timing));
    }
    let report = engine.named_in(destination).begin(columns)?;
    let mut answer = Status::Success;
    let status = report.add_each(input, |origin, word| {
        let (verdict, timing) =
            timed_on_request(engine, runs, word.symbols, |symbols| engine.check(kind, symbols));
        if let Verdict::SmallerRotation { offset } = verdict {
            word.tell_if_split(origin, word.is_inside_character(offset));
        }
        if verdict != Verdict::Holds {
            answer = Status::No;
        }
        Ok(Row::new(word.symbols.len(), verdict, timing))
    })?;
    Ok(status.max(answer))
}
