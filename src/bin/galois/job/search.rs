//! From a stream of patterns to rows, a batch at a time.

use anyhow::{Context, Result, ensure};
use galois_words::bwt::container::Header;
use galois_words::index::{self, Catalog, Error, IndexFile, RecordKind};
use serde::Serialize;

use crate::input::RecordName;
use crate::report::{Column, Labels, Layout, Report};
use crate::status::Status;
use crate::terminal::escape;

/// A batch ends at so many patterns, or so many bytes of them.
const MOST_PATTERNS: usize = 4096;
const MOST_BYTES: usize = 1 << 20;
/// Patterns are located together until they have so many occurrences.
const MOST_OCCURRENCES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Count,
    Locate,
}

#[derive(Serialize)]
pub struct Row {
    pattern: String,
    count: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    offsets: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hits: Option<Vec<Hit>>,
}

#[derive(Serialize)]
struct Hit {
    record: Label,
    offset: usize,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Label {
    Line(u64),
    Name(String),
}

pub fn open_index(bytes: &[u8]) -> Result<IndexFile<'_>> {
    ensure!(
        Header::read(bytes).is_err(),
        "a transform, not an index; restore it with `galois unbwt`, and give that to `galois index`"
    );
    Ok(IndexFile::read(bytes)?)
}

pub fn layout(question: Question, file: &IndexFile) -> Layout<Row> {
    let mut columns = vec![
        Column::text("pattern", |row: &Row| Some(row.pattern.clone())),
        Column::count("count", |row: &Row| Some(row.count)),
    ];
    if question == Question::Locate {
        let title = if file.catalog.is_some() { "hits" } else { "offsets" };
        columns.push(Column::text(title, |row: &Row| {
            let hits = row.hits.iter().flatten().map(|Hit { record, offset }| match record {
                Label::Line(number) => format!("{number}:{offset}"),
                Label::Name(name) => format!("{name}:{offset}"),
            });
            let places = row.offsets.iter().flatten().map(usize::to_string).chain(hits);
            Some(places.fold(String::new(), |text, place| {
                if text.is_empty() { place } else { text + " " + &place }
            }))
        }));
    }
    Layout::new(Labels::None, columns)
}

pub struct Searcher<'a> {
    name: &'a str,
    file: &'a IndexFile<'a>,
    question: Question,
    report: Report<Row>,
    /// The patterns that wait, end to end, as they were typed.
    typed: Vec<u8>,
    ends: Vec<usize>,
    has_found: bool,
}

impl<'a> Searcher<'a> {
    pub fn new(
        name: &'a str,
        file: &'a IndexFile<'a>,
        question: Question,
        report: Report<Row>,
    ) -> Self {
        Self { name, file, question, report, typed: Vec::new(), ends: Vec::new(), has_found: false }
    }

    pub fn ask(&mut self, pattern: &[u8]) -> Result<()> {
        self.typed.try_reserve(pattern.len()).context("a pattern is too long")?;
        self.typed.extend_from_slice(pattern);
        self.ends.push(self.typed.len());
        if self.ends.len() == MOST_PATTERNS || self.typed.len() >= MOST_BYTES {
            self.answer()
        } else {
            Ok(())
        }
    }

    pub fn finish(mut self) -> Result<Report<Row>> {
        self.answer()?;
        self.report.raise(if self.has_found { Status::Success } else { Status::No });
        Ok(self.report)
    }

    fn answer(&mut self) -> Result<()> {
        let IndexFile { index, catalog } = self.file;
        let is_fasta = catalog.is_some_and(|catalog| catalog.kind == RecordKind::Fasta);
        let upper = is_fasta.then(|| self.typed.to_ascii_uppercase());
        let (typed, compared) =
            (cut(&self.typed, &self.ends), cut(upper.as_ref().unwrap_or(&self.typed), &self.ends));
        // With the separator, a pattern would run over the end of a record.
        let count = |(count, pattern): (_, &&[u8])| {
            if catalog.is_some() && pattern.contains(&Catalog::SEPARATOR) { Ok(0) } else { count }
        };
        let counts: Result<Vec<_>, _> =
            index.count_many(&compared).into_iter().zip(&compared).map(count).collect();
        let counts = counts.with_context(|| self.name.to_owned())?;

        let mut located = Vec::new().into_iter();
        for (number, &count) in counts.iter().enumerate() {
            let mut row = Row {
                pattern: escape::utf8(typed[number]).into(),
                count,
                offsets: None,
                hits: None,
            };
            if self.question == Question::Locate {
                if count > 0 && located.len() == 0 {
                    located = index
                        .locate_many(&next_group(&compared[number..], &counts[number..]))
                        .into_iter();
                }
                let offsets =
                    if count > 0 { located.next() } else { None }.unwrap_or(Ok(Vec::new()));
                let offsets = offsets.with_context(|| self.name.to_owned())?;
                match *catalog {
                    Some(catalog) => {
                        row.hits =
                            Some(hits(catalog, &offsets).with_context(|| self.name.to_owned())?)
                    }
                    None => row.offsets = Some(offsets),
                }
            }
            self.has_found |= count > 0;
            self.report.add_unlabelled(&row)?;
        }
        self.typed.clear();
        self.ends.clear();
        Ok(())
    }
}

fn cut<'b>(bytes: &'b [u8], ends: &[usize]) -> Vec<&'b [u8]> {
    ends.iter().scan(0, |start, &end| Some(&bytes[std::mem::replace(start, end)..end])).collect()
}

/// The first patterns that occur, as many as are worth locating together.
fn next_group<'b>(patterns: &[&'b [u8]], counts: &[usize]) -> Vec<&'b [u8]> {
    let mut total = 0;
    let occurring = patterns.iter().zip(counts).filter(|&(_, &count)| count > 0);
    let group = occurring.take_while(|&(_, count)| {
        total += count;
        total - count < MOST_OCCURRENCES
    });
    group.map(|(&pattern, _)| pattern).collect()
}

fn hits(catalog: Catalog, positions: &[usize]) -> Result<Vec<Hit>, Error> {
    let mut hits = Vec::new();
    hits.try_reserve_exact(positions.len())?;
    for &position in positions {
        let place = catalog.place(position).ok_or(Error::Damaged)?;
        let record = match place.record {
            index::Label::Line(number) => Label::Line(number),
            name => Label::Name(RecordName::from(name).to_string()),
        };
        hits.push(Hit { record, offset: place.offset });
    }
    Ok(hits)
}
