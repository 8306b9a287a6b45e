//! From a stream of patterns to rows, a batch at a time.

mod batch;

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use galois_words::bwt::container::Header;
use galois_words::index::{Found, IndexFile, RecordKind};
use serde::Serialize;

pub use batch::Strands;

use crate::report::{Column, Destination, Environment, Labels, Layout, Places, Report};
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

/// What is asked of each pattern, and what the patterns are like.
#[derive(Clone, Copy)]
pub struct Request {
    pub question: Question,
    pub strands: Strands,
    pub has_names: bool,
}

pub struct Searcher<'a> {
    name: &'a str,
    file: IndexFile<'a>,
    request: Request,
    report: Report<Row>,
    batch: Batch,
    has_found: bool,
}

pub fn open_index<'a>(name: &str, bytes: &'a [u8]) -> Result<IndexFile<'a>> {
    ensure!(
        Header::read(bytes).is_err(),
        "{name}: a transform, not an index; restore it with `galois unbwt`, and give that to `galois index`"
    );
    IndexFile::read(bytes).with_context(|| name.to_owned())
}

pub fn holds_sequences(file: &IndexFile) -> bool {
    file.catalog.is_some_and(|catalog| catalog.kind == RecordKind::Fasta)
}

impl Request {
    fn layout(self, file: &IndexFile) -> Layout<Row> {
        let mut columns = Vec::new();
        if self.has_names {
            columns.push(Column::text("name", |row: &Row| row.name.clone()));
        }
        columns.push(Column::text("pattern", |row: &Row| Some(row.pattern.clone())));
        columns.push(Column::count("count", |row: &Row| Some(row.count)));
        if self.question == Question::Locate {
            columns
                .push(Column::text(self.places(file, &[Vec::new(), Vec::new()]).field(), |_| None));
        }
        Layout::new(Labels::None, columns)
    }

    /// `positions` are those of each strand.
    fn places<'a>(self, file: &IndexFile<'a>, positions: &'a [Vec<usize>]) -> Places<'a> {
        let reverse = (self.strands == Strands::Both).then(|| &positions[1][..]);
        Places { positions: &positions[0], reverse, catalog: file.catalog }
    }
}

impl<'a> Searcher<'a> {
    pub fn new(
        name: &'a str,
        file: IndexFile<'a>,
        request: Request,
        destination: Destination,
    ) -> Result<Self> {
        let report = Report::new(destination, request.layout(&file), Environment::default())?;
        let batch = Batch::new(&file, request.strands);
        Ok(Self { name, file, request, report, batch, has_found: false })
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
            self.report.raise(Status::Error);
        }
        if self.batch.is_full() {
            self.answer()?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Report<Row>> {
        self.answer()?;
        if !self.has_found {
            self.report.raise(Status::No);
        }
        Ok(self.report)
    }

    /// Empties the batch into the report.
    fn answer(&mut self) -> Result<()> {
        let found = self.batch.find_in(&self.file).with_context(|| self.name.to_owned())?;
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
                let places =
                    located.next().map(|positions| self.request.places(&self.file, positions));
                self.report.add_unlabelled(&self.row(pattern, counts[pattern]), places)?;
            }
            start = group.end;
        }
        self.has_found |= counts.iter().any(|&count| count > 0);
        self.batch.clear();
        Ok(())
    }

    fn locate(&self, found: &[Found]) -> Result<Vec<Vec<usize>>> {
        if self.request.question == Question::Count {
            return Ok(Vec::new());
        }
        let located: Result<_, _> = self.file.index.locate_found(found).into_iter().collect();
        located.with_context(|| self.name.to_owned())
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
