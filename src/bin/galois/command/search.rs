//! `galois search`.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueHint};

use crate::args::{InputArgs, RecordArgs, ReportArgs, SourceArgs};
use crate::input::{Input, Needs};
use crate::job::search::{self, Question, Searcher};
use crate::report::{Environment, Report};
use crate::status::Status;

/// Count or locate patterns in what `galois index` wrote
#[derive(Args)]
#[command(after_help = "\
Patterns are bytes as typed; against FASTA they compare in upper case. Overlapping occurrences all count. Put -- before a pattern that begins with -.

Exit status 1 means that no pattern occurs.

Examples:
  galois search book.idx Alice Rabbit
  galois search genome.idx --locate GATTACA
  galois search genome.idx --patterns primers.txt --format csv")]
pub struct Search {
    /// The index; `-` is stdin
    #[arg(value_hint = ValueHint::FilePath)]
    index: PathBuf,
    /// What to search for
    #[arg(value_name = "PATTERN", required_unless_present = "patterns")]
    literals: Vec<OsString>,
    /// Read a pattern a line, but for empty lines; `-` is stdin
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    patterns: Option<PathBuf>,
    /// Also say where, in bytes from 0
    #[arg(long)]
    locate: bool,
    #[command(flatten)]
    report: ReportArgs,
}

impl Search {
    pub fn run(self) -> Result<Status> {
        ensure!(self.literals.iter().all(|pattern| !pattern.is_empty()), "a pattern is empty");
        let is_stdin = |path: &PathBuf| path.as_os_str() == "-";
        ensure!(
            !(is_stdin(&self.index) && self.patterns.as_ref().is_some_and(is_stdin)),
            "stdin cannot give both the index and the patterns"
        );
        let open = |path: &PathBuf, records| {
            Input::open(InputArgs::of_bytes(SourceArgs::of_file(path), records), Needs::Symbols)
        };
        let lines = RecordArgs { lines: true, fasta: false };
        let patterns = self.patterns.as_ref().map(|path| open(path, lines)).transpose()?;
        ensure!(!self.index.is_dir(), "{} is a directory, not an index", self.index.display());

        let question = if self.locate { Question::Locate } else { Question::Count };
        let mut finished = None;
        open(&self.index, RecordArgs::default())?.without_word_hints().for_each_word(
            |origin, word| {
                let file = word
                    .and_then(|word| search::open_index(word.text))
                    .with_context(|| origin.name().to_owned())?;
                let report = Report::new(
                    &self.report,
                    search::layout(question, &file),
                    Environment::default(),
                )?;
                let mut searcher = Searcher::new(origin.name(), &file, question, report);
                self.literals
                    .iter()
                    .try_for_each(|pattern| searcher.ask(pattern.as_encoded_bytes()))?;
                if let Some(patterns) = &patterns {
                    patterns.for_each_word(|origin, word| {
                        searcher.ask(word.with_context(|| origin.name().to_owned())?.text)
                    })?;
                }
                finished = Some(searcher.finish()?);
                Ok(())
            },
        )?;
        finished.map_or(Ok(Status::Error), |report| report.finish(&[]))
    }
}
