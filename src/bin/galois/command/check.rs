//! `galois check`.

use anyhow::Result;
use clap::Args;
use galois_words::Verdict;
use serde::Serialize;

use crate::args::{EngineArgs, InputArgs, Kind, ReportArgs};
use crate::input::{Input, Needs};
use crate::job::engine::Engine;
use crate::job::measure::{Timing, timed_on_request};
use crate::report::{Column, Labels, Layout};
use crate::status::Status;

/// Tell whether each input is a Galois (or Lyndon) word, and if not, why
#[derive(Args)]
#[command(after_help = "\
The exit status is 0 only if every input is.

Examples:
  galois check --word aba --word aab
  galois check --kind lyndon --lines words.txt")]
pub struct Check {
    /// Which kind of word to test for
    #[arg(long, default_value = "galois")]
    kind: Kind,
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

impl Check {
    pub fn run(self) -> Result<Status> {
        let input = Input::open(self.input, Needs::Symbols)?;
        let (engine, runs) = (Engine::from(self.engine), self.engine.speed.runs);
        let columns = vec![
            Column::count("length", |row: &Row| Some(row.length)),
            Column::yes_or_no(self.kind.title(), |row: &Row| row.holds),
            Column::text("reason", |row: &Row| row.reason.clone()),
        ];
        let layout = Layout::new(
            Labels::of(&input),
            columns,
            &["length", "holds", "reason", "offset", "root_length"],
        );
        let mut report = super::open_report(
            &input,
            &self.report,
            layout.timed(runs, |row| row.timing),
            engine.into(),
        )?;
        input.for_each_word(|origin, word| {
            let row = word.map(|word| {
                let (verdict, timing) = timed_on_request(engine, runs, word.symbols, |symbols| {
                    engine.check(self.kind, symbols)
                });
                report.raise(if verdict == Verdict::Holds { Status::Success } else { Status::No });
                Row::new(word.symbols.len(), verdict, timing)
            });
            report.add(origin, row)
        })?;
        report.finish(&[])
    }
}
