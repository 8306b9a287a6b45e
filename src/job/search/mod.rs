//! The work of `galois search`: from a stream of patterns to rows, one batch of patterns at a time.
//!
//! The main thread reads the patterns and writes the rows, both in order. In between, all threads search
//! the batches. A *query* is a pattern on one strand, so `--both-strands` makes two queries of a pattern.

mod batch;
mod hits;
mod memory;

use std::collections::VecDeque;
use std::ffi::OsString;
use std::ops::Range;

use anyhow::{Context, Result, ensure};
use galois_words::bwt::container::Header;
use galois_words::index::{Found, IndexFile, RecordKind};
use serde::Serialize;

pub use batch::Strands;

use crate::args::ThreadArgs;
use crate::input::{Origin, Patterns};
use crate::report::{Column, Destination, Environment, Labels, Layout, Places, Report};
use crate::status::Status;
use crate::system::threads::{self, Pending, Pool};
use crate::terminal::{escape, fit, message};
use batch::{Batch, TextAlphabet};
use hits::Hits;
use memory::HitBuffer;

/// The memory that one thread's batches and their answers take.
const MEMORY_FOR_A_THREAD: usize = 6 << 20;
/// From this length on, the copies of a pattern would use up the spare memory.
const LONG_PATTERN: usize = 1 << 18;
/// A generous bound on the bytes allocated for each byte of a pattern: for its forms in the batch, its
/// row, and its escaped output.
const COPIES_OF_A_PATTERN: usize = 10;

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

/// The options of a search.
#[derive(Clone, Copy)]
pub struct Request {
    pub question: Question,
    pub strands: Strands,
    /// Whether the patterns come from FASTA or FASTQ records, whose names get a column.
    pub has_names: bool,
    pub threads: ThreadArgs,
}

struct Searcher<'a> {
    origin: &'a Origin<'a>,
    file: &'a IndexFile<'a>,
    request: Request,
    alphabet: TextAlphabet,
    /// The batch that is being filled.
    batch: Batch,
    under_way: VecDeque<Pending<Result<Answers<'a>>>>,
    hit_buffer: HitBuffer,
    report: Report<Row>,
    has_found: bool,
}

struct Answers<'a> {
    batch: Batch,
    /// The number of occurrences of each query.
    counts: Vec<usize>,
    /// `None` if only counts are asked for.
    hits: Option<Hits<'a>>,
}

pub fn open_index<'a>(name: &str, bytes: &'a [u8]) -> Result<IndexFile<'a>> {
    ensure!(
        !bytes.starts_with(Header::MAGIC),
        "{name}: a transform, not an index; restore its text with `galois unbwt`, and give the text to `galois index`"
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
            columns.push(Column::text(self.places(file, [&[], &[]]).field(), |_| None));
        }
        Layout::new(Labels::None, columns)
    }

    /// An upper bound on the hits of one pattern, all of which must be in memory to be sorted.
    fn possible_hits(self, file: &IndexFile) -> usize {
        match (self.question, self.strands) {
            (Question::Count, _) => 0,
            (Question::Locate, Strands::Indexed) => file.index.len(),
            (Question::Locate, Strands::Both) => 2 * file.index.len(),
        }
    }

    /// `positions` holds the hits on the indexed strand, and then the hits on the other strand.
    fn places<'a>(self, file: &IndexFile<'a>, positions: [&'a [usize]; 2]) -> Places<'a> {
        let reverse = (self.strands == Strands::Both).then_some(positions[1]);
        Places { positions: positions[0], reverse, catalog: file.catalog }
    }
}

/// How many jobs to queue, so that no thread waits while the main thread reads patterns or writes rows.
fn jobs_ahead(pool: &Pool) -> usize {
    2 * pool.threads()
}

/// Searches for the patterns that were `typed` on the command line, and then for the patterns in `files`.
/// `origin` names the index. The caller finishes the report.
pub fn answer<'a>(
    origin: &'a Origin,
    file: &'a IndexFile<'a>,
    typed: &[OsString],
    files: Option<Patterns>,
    request: Request,
    destination: Destination,
) -> Result<Report<Row>> {
    if files.is_some() || request.question == Question::Locate {
        memory::ensure_spare(0, request.possible_hits(file))
            .map_err(|error| origin.blame(error))?;
    }
    let report = Report::new(destination, request.layout(file), Environment::default())?;
    let threads = || threads::that_fit(request.threads.get(), MEMORY_FOR_A_THREAD, 0);
    threads::with_pool(&threads, |pool| {
        let mut searcher = Searcher {
            origin,
            file,
            request,
            alphabet: TextAlphabet::new(file, request.strands),
            batch: Batch::new(request.strands),
            under_way: VecDeque::new(),
            hit_buffer: HitBuffer::default(),
            report,
            has_found: false,
        };
        match searcher.ask_all(typed, files, pool) {
            Ok(()) => Ok(searcher.report),
            Err(error) => Err(searcher.report.abandon(error)),
        }
    })
}

impl<'a> Searcher<'a> {
    fn ask_all(
        &mut self,
        typed: &[OsString],
        files: Option<Patterns>,
        pool: &mut Pool<'_, 'a>,
    ) -> Result<()> {
        for pattern in typed {
            self.ask(None, pattern.as_encoded_bytes(), pool)?;
        }
        if let Some(files) = files {
            let status = files.for_each(|name, pattern| self.ask(name, pattern, pool))?;
            self.report.raise(status);
        }
        self.start_batch(pool);
        self.write_until(0, pool)?;
        if !self.has_found {
            self.report.raise(Status::No);
        }
        Ok(())
    }

    /// Adds a pattern to the batch. An invalid pattern is reported, and the others still get their rows.
    fn ask(&mut self, name: Option<&[u8]>, pattern: &[u8], pool: &mut Pool<'_, 'a>) -> Result<()> {
        if pattern.len() >= LONG_PATTERN {
            self.ensure_spare(COPIES_OF_A_PATTERN * pattern.len(), pool)?;
        }
        if let Err(error) = self.batch.push(&mut self.alphabet, name, pattern) {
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
            self.ensure_spare(0, pool)?;
            // A batch with a very long pattern takes the memory of many batches, so it is written at once.
            let most_under_way = if self.batch.is_overfull() { 0 } else { jobs_ahead(pool) };
            self.start_batch(pool);
            self.write_until(most_under_way, pool)?;
        }
        Ok(())
    }

    /// Ensures that `bytes` can be allocated. If memory is short, it first writes and so frees the batches
    /// that are under way.
    fn ensure_spare(&mut self, bytes: usize, pool: &mut Pool<'_, 'a>) -> Result<()> {
        let possible_hits = self.request.possible_hits(self.file);
        memory::ensure_spare(bytes, possible_hits).or_else(|_| {
            self.write_until(0, pool)?;
            memory::ensure_spare(bytes, possible_hits).map_err(|error| self.origin.blame(error))
        })
    }

    fn start_batch(&mut self, pool: &mut Pool<'_, 'a>) {
        let (file, question) = (self.file, self.request.question);
        let batch = std::mem::replace(&mut self.batch, Batch::new(self.request.strands));
        self.under_way.push_back(pool.start(move || {
            if question == Question::Count {
                let counts = batch.answers(|queries| file.count_many(queries))?;
                return Ok(Answers { batch, counts, hits: None });
            }
            let found = batch.answers(|queries| file.find_many(queries))?;
            let counts = found.iter().map(Found::count).collect();
            Ok(Answers { batch, counts, hits: Some(Hits::new(&file.index, found)?) })
        }));
    }

    /// Writes the rows of the oldest batches, until only `left` are under way. An error drops them all.
    fn write_until(&mut self, left: usize, pool: &mut Pool<'_, 'a>) -> Result<()> {
        while self.under_way.len() > left
            && let Some(oldest) = self.under_way.pop_front()
        {
            if let Err(error) = pool.wait_for(oldest).and_then(|answers| self.write(answers, pool))
            {
                self.under_way.clear();
                return Err(self.origin.blame(error));
            }
        }
        Ok(())
    }

    fn write(&mut self, answers: Answers<'a>, pool: &mut Pool<'_, 'a>) -> Result<()> {
        let Answers { batch, counts, mut hits } = answers;
        let text = |place: &Range<usize>| escape::utf8(&batch.bytes[place.clone()]).into_owned();
        let by_pattern = counts.chunks(batch.queries_per_pattern());
        let most_hits = by_pattern.clone().map(|counts| counts.iter().sum()).max().unwrap_or(0);
        for (pattern, counts) in batch.patterns.iter().zip(by_pattern) {
            let (count, mut places) = (counts.iter().sum(), None);
            if count == 0 {
                self.alphabet.tell_of_a_foreign_letter(&batch, pattern);
            }
            self.has_found |= count > 0;
            if let Some(hits) = &mut hits {
                let (forward, reverse) =
                    self.hit_buffer.for_positions(count, most_hits)?.split_at_mut(counts[0]);
                hits.take(forward, pool)?;
                hits.take(reverse, pool)?;
                places = Some(self.request.places(self.file, [forward, reverse]));
            }
            let row =
                Row { name: pattern.name.as_ref().map(text), pattern: text(&pattern.typed), count };
            self.report.add_unlabelled(&row, places)?;
        }
        Ok(())
    }
}
