//! From a stream of patterns to rows, a batch at a time.

use anyhow::{Context, Result, ensure};
use galois_words::bwt::Collection;
use galois_words::bwt::container::Header;
use galois_words::index::{Catalog, IndexFile, RecordKind};
use serde::Serialize;

use crate::args::ReportArgs;
use crate::report::{Column, Environment, Labels, Layout, Places, Report};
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
}

pub struct Searcher<'a> {
    name: &'a str,
    file: IndexFile<'a>,
    question: Question,
    report: Report<Row>,
    /// The patterns that wait, as they were typed.
    typed: Collection,
    waiting: usize,
    has_found: bool,
}

struct Pattern<'a> {
    typed: &'a [u8],
    compared: &'a [u8],
    count: usize,
}

impl<'a> Searcher<'a> {
    pub fn new(
        name: &'a str,
        bytes: &'a [u8],
        question: Question,
        args: &ReportArgs,
    ) -> Result<Self> {
        ensure!(
            Header::read(bytes).is_err(),
            "{name}: a transform, not an index; restore it with `galois unbwt`, and give that to `galois index`"
        );
        let file = IndexFile::read(bytes).with_context(|| name.to_owned())?;
        let mut columns = vec![
            Column::text("pattern", |row: &Row| Some(row.pattern.clone())),
            Column::count("count", |row: &Row| Some(row.count)),
        ];
        if question == Question::Locate {
            columns.push(Column::text(
                Places { positions: &[], catalog: file.catalog }.field(),
                |_| None,
            ));
        }
        let report = Report::new(args, Layout::new(Labels::None, columns), Environment::default())?;
        Ok(Self {
            name,
            file,
            question,
            report,
            typed: Collection::default(),
            waiting: 0,
            has_found: false,
        })
    }

    pub fn ask(&mut self, pattern: &[u8]) -> Result<()> {
        self.typed.push(pattern).ok().context("a pattern is too long")?;
        self.waiting += 1;
        if self.waiting == MOST_PATTERNS || self.typed.total_length() >= MOST_BYTES {
            self.answer()?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Report<Row>> {
        self.answer()?;
        self.report.raise(if self.has_found { Status::Success } else { Status::No });
        Ok(self.report)
    }

    fn answer(&mut self) -> Result<()> {
        let typed = std::mem::take(&mut self.typed);
        self.waiting = 0;
        let compared = self.as_compared(&typed)?;
        let patterns = self.count(&typed, &compared).with_context(|| self.name.to_owned())?;
        self.has_found |= patterns.iter().any(|pattern| pattern.count > 0);
        if self.question == Question::Count {
            return patterns.iter().try_for_each(|pattern| self.add_row(pattern, None));
        }
        let mut rest = &patterns[..];
        while !rest.is_empty() {
            let group;
            (group, rest) = rest.split_at(group_size(rest));
            self.locate(group)?;
        }
        Ok(())
    }

    fn as_compared(&self, typed: &Collection) -> Result<Collection> {
        if self.file.catalog.is_none_or(|catalog| catalog.kind != RecordKind::Fasta) {
            return Ok(typed.clone());
        }
        let mut compared = Collection::default();
        for pattern in typed.words() {
            compared.push(&pattern.to_ascii_uppercase())?;
        }
        Ok(compared)
    }

    fn count<'b>(
        &self,
        typed: &'b Collection,
        compared: &'b Collection,
    ) -> Result<Vec<Pattern<'b>>> {
        let counts = self.file.index.count_many(&Vec::from_iter(compared.words()));
        let mut patterns = Vec::new();
        for ((typed, compared), count) in typed.words().zip(compared.words()).zip(counts) {
            let leaves_its_record =
                self.file.catalog.is_some() && compared.contains(&Catalog::SEPARATOR);
            patterns.push(Pattern {
                typed,
                compared,
                count: if leaves_its_record { 0 } else { count? },
            });
        }
        Ok(patterns)
    }

    fn locate(&mut self, group: &[Pattern]) -> Result<()> {
        let occurring =
            group.iter().filter(|pattern| pattern.count > 0).map(|pattern| pattern.compared);
        let mut located = self.file.index.locate_many(&Vec::from_iter(occurring)).into_iter();
        for pattern in group {
            let positions = if pattern.count > 0 { located.next() } else { None };
            let positions = positions.transpose().with_context(|| self.name.to_owned())?;
            self.add_row(pattern, Some(&positions.unwrap_or_default()))?;
        }
        Ok(())
    }

    fn add_row(&mut self, pattern: &Pattern, positions: Option<&[usize]>) -> Result<()> {
        let row = Row { pattern: escape::utf8(pattern.typed).into(), count: pattern.count };
        let places = positions.map(|positions| Places { positions, catalog: self.file.catalog });
        self.report.add_unlabelled(&row, places)
    }
}

/// How many of the first patterns are worth locating together.
fn group_size(patterns: &[Pattern]) -> usize {
    let mut occurrences = 0;
    for (index, pattern) in patterns.iter().enumerate() {
        occurrences += pattern.count;
        if occurrences >= MOST_OCCURRENCES {
            return index + 1;
        }
    }
    patterns.len()
}
