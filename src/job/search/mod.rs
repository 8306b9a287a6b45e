//! The work of `galois search`: from a stream of patterns to rows, one batch of patterns at a time.
//!
//! The main thread reads the patterns and writes the rows, both in order. In between, all threads search
//! the batches. A *query* is a pattern on one strand, so `--both-strands` makes two queries of a pattern.

mod batch;
mod hits;

use std::ffi::OsString;
use std::ops::Range;

use anyhow::{Context, Result, ensure};
use galois_words::container::Header;
use galois_words::index::{Found, Index, RecordKind};
use serde::Serialize;

use super::shared::budget::Budget;
use crate::args::ThreadArgs;
use crate::input::{Bytes, Origin, Patterns};
use crate::report::{Column, Destination, Places, Report};
use crate::status::Status;
use crate::system::memory;
use crate::system::threads::{self, Jobs};
use crate::terminal::{escape, fit, message, units};
use batch::{Batch, TextAlphabet};
use hits::{HitBuffer, Hits};

/// The memory that is kept free for one more batch, the hits being located, and a page of the table. A small
/// allocation that fails would abort the process.
const SPARE: usize = 4 << 20;
/// While the hits are not yet counted, a suggested limit allows for this many hits of one pattern.
const MOST_FORESEEN: usize = 1 << 24;
/// From this length on, the copies of a pattern would use up the spare memory.
const LONG_PATTERN: usize = 1 << 18;
/// A generous bound on the bytes allocated for each byte of a pattern: for its forms in the batch, its
/// row, and its escaped output.
const COPIES_OF_A_PATTERN: usize = 10;

#[derive(Serialize)]
struct Row {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    pattern: String,
    count: usize,
}

/// The index to search, and the options of the search.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// Names the index in errors.
    pub origin: &'a Origin<'a>,
    pub index: &'a Index<'a>,
    /// Whether the positions of the hits are wanted, beside their number.
    pub locate: bool,
    pub both_strands: bool,
    pub threads: ThreadArgs,
}

struct Searcher<'s, 'a> {
    request: Request<'a>,
    alphabet: TextAlphabet,
    /// The batch that is being filled.
    batch: Batch,
    under_way: Batches<'s, 'a>,
    hit_buffer: HitBuffer,
    report: &'s mut Report<Row>,
    has_found: bool,
}

type Batches<'s, 'a> = Jobs<'s, 'a, Result<Answers<'a>>>;

struct Answers<'a> {
    batch: Batch,
    /// The number of occurrences of each pattern on each strand.
    counts: Vec<[usize; 2]>,
    /// The positions in the first part of the hits, which is the only part of most batches, and the other parts.
    /// `None` if only counts are asked for.
    hits: Option<(Vec<usize>, Found<'a>)>,
}

pub fn open_index(bytes: &[u8]) -> Result<Index<'_>> {
    ensure!(
        !bytes.starts_with(Header::MAGIC),
        "a transform, not an index; restore its text with `galois unbwt`, and give the text to `galois index`"
    );
    Ok(Index::read(bytes)?)
}

pub fn holds_sequences(index: &Index) -> bool {
    index.records().is_some_and(|records| records.kind == RecordKind::Fasta)
}

impl<'a> Request<'a> {
    /// Searches for the patterns that were `typed` on the command line, and then for the patterns in `files`. The
    /// index was read from the bytes `stored`.
    pub fn answer(
        self,
        stored: &Bytes,
        typed: &[OsString],
        files: Option<Patterns>,
        to: Destination,
    ) -> Result<Status> {
        // Only a file of patterns or `--locate` needs threads and spare memory.
        // A refusal comes first, and so prints no empty table.
        let mut threads = ThreadArgs::ONE;
        if files.is_some() || self.locate {
            self.ensure_room(0)?;
            threads = self.threads;
        }
        let has_names = files.as_ref().is_some_and(|files| files.have_names);
        let mut columns = Vec::new();
        columns.extend(has_names.then(|| Column::text("name", |row: &Row| row.name.clone())));
        columns.push(Column::text("pattern", |row: &Row| Some(row.pattern.clone())));
        columns.push(Column::count("count", |row: &Row| Some(row.count)));
        columns.extend(self.locate.then(|| Column::text(self.places(&[], &[]).field(), |_| None)));
        to.begin(columns)?.fill(|report| {
            let answered = threads::pool(threads.get()).in_place_scope_fifo(|scope| {
                let mut searcher = Searcher {
                    request: self,
                    alphabet: TextAlphabet::new(self.index, self.both_strands),
                    batch: Batch::default(),
                    under_way: Jobs::new(scope),
                    hit_buffer: HitBuffer::default(),
                    report,
                    has_found: false,
                };
                searcher.ask_all(typed, files)
            });
            // A mapped index can change during the search. That error goes first, since it may have caused the other.
            stored.ensure_unchanged().with_context(|| self.origin.to_string()).and(answered)
        })
    }

    /// Fails unless `bytes` can be allocated. The limit that the error suggests also has room to sort the hits of
    /// one pattern, so that the next run does not fail on those.
    fn ensure_room(self, bytes: usize) -> Result<()> {
        if has_room(bytes, 0) {
            return Ok(());
        }
        let strands = if self.both_strands { 2 } else { 1 };
        let possible_hits = if self.locate { strands * self.index.info().length } else { 0 };
        let needs = format!("the search needs {} more", units::size((bytes + SPARE) as u64));
        let enough = bytes + possible_hits.min(MOST_FORESEEN) * size_of::<usize>();
        Err(self.origin.blame(refusal(needs, enough)))
    }

    /// The places at these `positions` on the indexed strand, and at the `reverse` positions on the other strand.
    fn places(self, positions: &'a [usize], reverse: &'a [usize]) -> Places<'a> {
        let reverse = self.both_strands.then_some(reverse);
        Places { positions, reverse, records: self.index.records() }
    }
}

/// Whether `ulimit` leaves room to allocate and to map so many bytes, beside the [`SPARE`] memory.
fn has_room(allocated: usize, mapped: usize) -> bool {
    memory::allocatable(mapped as u64) >= (allocated + SPARE) as u64
}

/// The error for a search that `needs` more memory. It names a limit with room for `bytes`.
fn refusal(needs: String, bytes: usize) -> anyhow::Error {
    // Under a higher limit more threads start, and they may take half of the room.
    Budget::default().refusal(needs, 2 * bytes as u64, 0)
}

impl<'a> Searcher<'_, 'a> {
    fn ask_all(&mut self, typed: &[OsString], files: Option<Patterns>) -> Result<()> {
        for pattern in typed {
            self.ask(None, pattern.as_encoded_bytes())?;
        }
        if let Some(files) = files {
            let status = files.for_each(|name, pattern| self.ask(name, pattern))?;
            self.report.raise(status);
        }
        self.start_batch();
        self.write_while(|_| true)?;
        if !self.has_found {
            self.report.raise(Status::No);
        }
        Ok(())
    }

    /// Adds a pattern to the batch. An invalid pattern is reported, and the others still get their rows.
    fn ask(&mut self, name: Option<&[u8]>, pattern: &[u8]) -> Result<()> {
        if pattern.len() >= LONG_PATTERN {
            self.ensure_spare(COPIES_OF_A_PATTERN * pattern.len())?;
        }
        if let Err(error) = self.batch.push(&mut self.alphabet, name, pattern) {
            let whole = escape::terminal(&escape::utf8(pattern));
            let shown = fit::shortened(&whole, 80);
            let name = name.map(|name| format!(" ({})", escape::utf8(name))).unwrap_or_default();
            message::failure(format_args!("pattern \"{shown}\"{name}: "), &error);
            self.report.raise(Status::Error);
        }
        if self.batch.is_full() {
            self.ensure_spare(0)?;
            // A batch with a very long pattern takes the memory of many batches, so it is written at once.
            let is_overfull = self.batch.is_overfull();
            self.start_batch();
            self.write_while(|jobs| is_overfull || jobs.are_enough())?;
        }
        Ok(())
    }

    /// Ensures that `bytes` can be allocated. If memory is short, it first writes and so frees the batches
    /// that are under way.
    fn ensure_spare(&mut self, bytes: usize) -> Result<()> {
        if !has_room(bytes, 0) {
            self.write_while(|_| true)?;
            self.request.ensure_room(bytes)?;
        }
        Ok(())
    }

    fn start_batch(&mut self) {
        let Request { index, locate, .. } = self.request;
        let batch = std::mem::take(&mut self.batch);
        self.under_way.start(move || {
            if !locate {
                let counts = batch.counts(&index.count_many(&batch.queries())?);
                return Ok(Answers { batch, counts, hits: None });
            }
            let mut found = index.find(&batch.queries())?;
            let first = found.next().map_or(Ok(Vec::new()), |part| part.locate())?;
            Ok(Answers { counts: batch.counts(&found.counts), batch, hits: Some((first, found)) })
        });
    }

    /// Writes the rows of the oldest batches, as long as there are any and the jobs meet the `condition`.
    fn write_while(&mut self, condition: impl Fn(&Batches<'_, 'a>) -> bool) -> Result<()> {
        while condition(&self.under_way)
            && let Some(answers) = self.under_way.oldest()
        {
            let written = answers.and_then(|answers| self.write(answers));
            written.map_err(|error| self.request.origin.blame(error))?;
        }
        Ok(())
    }

    fn write(&mut self, Answers { batch, counts, hits }: Answers<'a>) -> Result<()> {
        let under_way = Jobs::new(self.under_way.scope);
        let mut hits =
            hits.map(|(first, waiting)| Hits { located: first.into_iter(), under_way, waiting });
        let text = |place: &Range<usize>| escape::utf8(&batch.bytes[place.clone()]).into_owned();
        let most_hits = counts.iter().map(|counts| counts.iter().sum()).max().unwrap_or(0);
        for (pattern, counts) in batch.patterns.iter().zip(counts) {
            let (count, mut places) = (counts.iter().sum(), None);
            if count == 0 {
                self.alphabet.tell_of_a_foreign_letter(&batch, pattern);
            }
            self.has_found |= count > 0;
            if let Some(hits) = &mut hits {
                let (forward, reverse) =
                    self.hit_buffer.for_positions(count, most_hits)?.split_at_mut(counts[0]);
                hits.take(forward)?;
                hits.take(reverse)?;
                places = Some(self.request.places(forward, reverse));
            }
            let row =
                Row { name: pattern.name.as_ref().map(text), pattern: text(&pattern.typed), count };
            self.report.add_unlabelled(&row, places)?;
        }
        Ok(())
    }
}
