//! From a stream of patterns to rows, a batch at a time.

mod batch;

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use galois_words::bwt::container::Header;
use galois_words::index::{Found, IndexFile, Label};
use serde::Serialize;

pub use batch::Strands;

use crate::args::{ReportArgs, ThreadArgs};
use crate::input::{Framing, Input, Patterns, RecordName};
use crate::report::{Column, Environment, Labels, Layout, Places, Report};
use crate::status::Status;
use crate::terminal::{escape, fit, message};
use batch::Batch;

/// Patterns are located together until they have so many occurrences.
const MOST_OCCURRENCES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Count,
    Locate,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    pattern: String,
    count: usize,
}

pub struct Searcher<'a> {
    name: &'a str,
    file: IndexFile<'a>,
    question: Question,
    args: &'a ReportArgs,
    /// Opened with the first batch, which shows whether patterns have names.
    report: Option<Report<Row>>,
    batch: Batch,
    has_found: bool,
    has_failed: bool,
}

impl<'a> Searcher<'a> {
    pub fn new(
        name: &'a str,
        bytes: &'a [u8],
        question: Question,
        strands: Strands,
        args: &'a ReportArgs,
    ) -> Result<Self> {
        ensure!(
            Header::read(bytes).is_err(),
            "{name}: a transform, not an index; restore it with `galois unbwt`, and give that to `galois index`"
        );
        let file = IndexFile::read(bytes).with_context(|| name.to_owned())?;
        let batch = Batch::new(&file, strands);
        Ok(Self {
            name,
            file,
            question,
            args,
            report: None,
            batch,
            has_found: false,
            has_failed: false,
        })
    }

    /// A pattern that cannot be searched for is reported, and the others still get their rows.
    pub fn ask(&mut self, name: Option<&[u8]>, pattern: &[u8]) -> Result<()> {
        if let Err(error) = self.batch.push(name, pattern) {
            let whole = escape::terminal(&escape::utf8(pattern));
            let shown = fit::shortened(&whole, 80);
            let name = name.map(|name| format!(" ({})", escape::utf8(name))).unwrap_or_default();
            message::error(format_args!(
                "pattern \"{shown}\"{name}: {}",
                message::describe(&error)
            ));
            self.has_failed = true;
        }
        if self.batch.is_full() {
            let report = self.answer()?;
            self.report = Some(report);
        }
        Ok(())
    }

    pub fn ask_all(&mut self, input: Input) -> Result<()> {
        let patterns =
            if self.batch.is_against_fasta { Patterns::InSequences } else { Patterns::InText };
        input.of_patterns(patterns).for_each_word(|origin, word| {
            let word = word.with_context(|| origin.name().to_owned())?;
            match origin.record.map(RecordName::label) {
                Some(Label::Name(name)) => self.ask(Some(name), word.text),
                _ if word.framing == Framing::Line && self.batch.is_blank(word.text) => Ok(()),
                _ => self.ask(None, word.text),
            }
        })
    }

    pub fn finish(mut self) -> Result<Report<Row>> {
        let mut report = self.answer()?;
        if self.has_failed {
            report.raise(Status::Error);
        } else if !self.has_found {
            report.raise(Status::No);
        }
        Ok(report)
    }

    fn open_report(&self) -> Result<Report<Row>> {
        let mut columns = vec![
            Column::text("pattern", |row: &Row| Some(row.pattern.clone())),
            Column::count("count", |row: &Row| Some(row.count)),
        ];
        if self.batch.patterns.iter().any(|pattern| pattern.name.is_some()) {
            columns.insert(0, Column::text("name", |row: &Row| row.name.clone()));
        }
        if self.question == Question::Locate {
            columns.push(Column::text(self.places(&[Vec::new(), Vec::new()]).field(), |_| None));
        }
        Report::new(
            self.args.open(ThreadArgs::default())?,
            Layout::new(Labels::None, columns),
            Environment::default(),
        )
    }

    /// Empties the batch into the report, which it hands over.
    fn answer(&mut self) -> Result<Report<Row>> {
        let mut report = self.report.take().map_or_else(|| self.open_report(), Ok)?;
        let found = self.find().with_context(|| self.name.to_owned())?;
        let each = self.batch.queries_per_pattern();
        let counts: Vec<usize> =
            found.chunks(each).map(|found| found.iter().map(Found::count).sum()).collect();
        let mut start = 0;
        while start < counts.len() {
            let group = start..start + group_size(&counts[start..]);
            let located = self.locate(&found[each * group.start..each * group.end])?;
            let mut located = located.chunks(each);
            for pattern in group.clone() {
                if counts[pattern] == 0 {
                    self.batch.tell_of_a_foreign_letter(pattern);
                }
                let places = located.next().map(|positions| self.places(positions));
                report.add_unlabelled(&self.row(pattern, counts[pattern]), places)?;
            }
            start = group.end;
        }
        self.has_found |= counts.iter().any(|&count| count > 0);
        self.batch.clear();
        Ok(report)
    }

    fn find(&self) -> Result<Vec<Found>> {
        Ok(self.file.find_many(&self.batch.queries()).into_iter().collect::<Result<_, _>>()?)
    }

    fn locate(&self, found: &[Found]) -> Result<Vec<Vec<usize>>> {
        if self.question == Question::Count {
            return Ok(Vec::new());
        }
        let located: Result<_, _> = self.file.index.locate_found(found).into_iter().collect();
        located.with_context(|| self.name.to_owned())
    }

    /// `positions` are those of each strand.
    fn places<'b>(&'b self, positions: &'b [Vec<usize>]) -> Places<'b> {
        let reverse = (self.batch.strands == Strands::Both).then(|| &positions[1][..]);
        Places { positions: &positions[0], reverse, catalog: self.file.catalog }
    }

    fn row(&self, pattern: usize, count: usize) -> Row {
        let text =
            |place: &Range<usize>| escape::utf8(&self.batch.bytes[place.clone()]).into_owned();
        let pattern = &self.batch.patterns[pattern];
        Row { name: pattern.name.as_ref().map(text), pattern: text(&pattern.typed), count }
    }
}

/// How many of the first patterns are worth locating together.
fn group_size(counts: &[usize]) -> usize {
    let mut occurrences = 0;
    for (index, count) in counts.iter().enumerate() {
        occurrences += count;
        if occurrences >= MOST_OCCURRENCES {
            return index + 1;
        }
    }
    counts.len()
}
