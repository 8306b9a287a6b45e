//! `galois search`.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueHint};

use crate::args::{InputArgs, RecordArgs, ReportArgs, SourceArgs};
use crate::input::{Input, Needs};
use crate::job::search::{Question, Searcher};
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
            Input::open(InputArgs::new(SourceArgs::of_file(path), records), Needs::Bytes)
        };
        let lines = RecordArgs { lines: true, fasta: false };
        let patterns = self.patterns.as_ref().map(|path| open(path, lines)).transpose()?;
        ensure!(!self.index.is_dir(), "{} is a directory, not an index", self.index.display());

        let question = if self.locate { Question::Locate } else { Question::Count };
        let index = open(&self.index, RecordArgs::default())?.without_word_hints();
        // The report is finished only once the index has proved to be still whole.
        let mut finished = None;
        index.take_each(|origin, word| {
            let mut searcher = Searcher::new(origin.name(), word.text, question, &self.report)?;
            for pattern in &self.literals {
                searcher.ask(pattern.as_encoded_bytes())?;
            }
            if let Some(patterns) = &patterns {
                patterns.for_each_word(|origin, word| {
                    searcher.ask(word.with_context(|| origin.name().to_owned())?.text)
                })?;
            }
            finished = Some(searcher.finish()?);
            Ok(())
        })?;
        match finished {
            Some(report) => report.finish(&[]),
            None => Ok(Status::Error),
        }
    }
}
