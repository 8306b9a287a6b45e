//! Ranking every rotation of the earlier blocks among the rows of a block, by backward search in the
//! block's BWT. The ranks give the gap array (gaps.rs).
//!
//! Suppose that `r` rows are less than the rotation after a byte `c`. The rows that are less than the
//! rotation at `c` are then all rows that begin with a smaller byte, and one for each `c` before row `r`
//! of the BWT. In the alternating order, each `c` from row `r` on counts instead. A piece does not wrap
//! round, so its first and its last position need a correction.
//!
//! Each step waits for a cache miss. So the finished text is divided into *shares*, and each is walked
//! by a *lane*. Many lanes step together, on several threads.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Mutex;

use super::Meter;
use super::gaps::Gaps;
use super::piece::Piece;
use super::rows::{Rows, Sorted};
use super::sides::Sides;
use super::text::Repetition;
use crate::Run;
use crate::bwt::Error;
use crate::rank::{BATCH, RankQuery, Wavelet, buckets, last_to_first};
use crate::threads::{self, lock};

/// More threads would mostly wait for the lock on the gap counters.
const MOST_THREADS: usize = 8;
/// A thread collects this many ranks before it locks the gap counters.
const NOTED_RANKS: usize = 1 << 14;

/// Counts the `gaps` of the block whose BWT is `column`. Also updates `sides` for the next pivot, which
/// is the rotation at the start of this piece.
pub(super) fn count_gaps(
    rows: &Rows,
    column: &[u8],
    sides: &mut Sides,
    gaps: &mut Gaps,
    threads: NonZeroUsize,
    meter: &Meter,
) -> Result<(), Error> {
    let wavelet = Wavelet::new(column)?;
    let by_byte = buckets(&wavelet.counts).map(ByteStep::new);
    let mut walker = Walker { rows, wavelet, by_byte, start_row: 0, gaps: Mutex::new(gaps), meter };
    let own_factor = match &rows.sorted {
        Sorted::Factors(_) => None,
        Sorted::Piece(piece) => {
            walker.correct_the_ends(piece, column);
            Some(piece.factor)
        }
    };
    // All shares find their starting ranks before any walk, because a walk overwrites the sides.
    let lanes = BATCH * threads.get().min(MOST_THREADS);
    let [earlier, own] = rows.block.finished();
    let earlier = shares(rows, earlier.clone(), rows.text.runs(earlier), lanes, sides);
    let own = shares(rows, own, own_factor.into_iter(), lanes, sides);
    walker.walk_on_threads(&earlier, sides.lend());
    walker.walk_on_threads(&own, sides.lend());
    Ok(())
}

/// What a backward step over one byte value needs.
/// The flags are numbers, so that the step has no branch.
struct ByteStep {
    /// How often the byte occurs in the block's BWT.
    count: usize,
    /// The rows that begin with the byte.
    bucket: Range<usize>,
    /// 1 for the byte before a piece's start.
    /// The BWT holds it, but no row begins there, so it must not count.
    is_before_start: usize,
    /// 1 for a piece's last byte. The BWT lacks it, because the pivot that follows it has no row. It
    /// counts if the current rotation is above the pivot.
    is_last: usize,
}

impl ByteStep {
    fn new(bucket: Range<usize>) -> Self {
        Self { count: bucket.len(), bucket, is_before_start: 0, is_last: 0 }
    }
}

/// The positions `start..end` that one lane walks. They begin in the run of equal factors `first`, and
/// end in the run `last`.
struct Share {
    start: usize,
    first: Run,
    last: Run,
    end: usize,
    /// The rank of the rotation at `end`, where the walk through `last` begins.
    rank: usize,
}

/// Divides `range` into at most `count` shares. They are equally long, so that the lanes end together.
/// No two have a byte of `sides` in common, so that threads can write them.
fn shares(
    rows: &Rows,
    range: Range<usize>,
    mut runs: impl Iterator<Item = Run>,
    count: usize,
    sides: &Sides,
) -> Vec<Share> {
    // Keep long shares an odd number of cache lines apart in the text, or all lanes could compete for
    // one cache set.
    let length = match range.len().div_ceil(count) {
        short @ ..8192 => short.next_multiple_of(8),
        long => long.next_multiple_of(64) | 64,
    };
    let mut current = runs.next();
    let mut run_at = |position: usize| {
        while current.is_some_and(|run| run.end() <= position) {
            current = runs.next();
        }
        current
    };
    let (mut shares, mut start) = (Vec::new(), range.start);
    while start < range.end {
        let end = ((start + length).next_multiple_of(8)).min(range.end);
        let (Some(first), Some(last)) = (run_at(start), run_at(end - 1)) else { break };
        let rank = rows.rank(Repetition::of(last, (end - last.offset) % last.length), sides);
        shares.push(Share { start, first, last, end, rank });
        start = end;
    }
    shares
}

/// The part of a share that lies in one run of equal factors. A leg is walked from its end, and needs
/// only one binary search for its starting `rank`, because each copy of the factor leads
/// on to the copy before.
struct Leg {
    positions: Range<usize>,
    rank: usize,
}

impl Share {
    fn legs(&self, rows: &Rows) -> impl Iterator<Item = Leg> {
        let first = (self.first != self.last).then_some(self.first);
        let between = rows.text.runs(self.first.end().min(self.last.offset)..self.last.offset);
        let mut rank = rows.len();
        let earlier = first.into_iter().chain(between).map(move |run| {
            rank = rows.rank_of_factor(Repetition::of(run, 0), rank);
            Leg { positions: run.offset.max(self.start)..run.end(), rank }
        });
        let positions = self.last.offset.max(self.start)..self.end;
        earlier.chain([Leg { positions, rank: self.rank }])
    }
}

struct Walker<'a> {
    rows: &'a Rows<'a>,
    wavelet: Wavelet<'a>,
    by_byte: [ByteStep; 256],
    start_row: usize,
    gaps: Mutex<&'a mut Gaps>,
    meter: &'a Meter<'a>,
}

impl Walker<'_> {
    /// Corrects for the ends of a piece. Unlike its BWT, the first bytes of its rows include the piece's
    /// last byte, and not the byte before its start.
    fn correct_the_ends(&mut self, piece: &Piece, column: &[u8]) {
        let before_start = usize::from(column[piece.start_row]);
        let last = usize::from(self.rows.text.at(self.rows.block.range.end - 1));
        let mut first_bytes = self.wavelet.counts;
        first_bytes[last] += 1;
        first_bytes[before_start] -= 1;
        for (step, bucket) in self.by_byte.iter_mut().zip(buckets(&first_bytes)) {
            step.bucket = bucket;
        }
        self.by_byte[before_start].is_before_start = 1;
        self.by_byte[last].is_last = 1;
        self.start_row = piece.start_row;
    }

    fn walk_on_threads(&self, shares: &[Share], mut sides: Sides) {
        let mut jobs = Vec::new();
        for shares in shares.chunks(BATCH).rev() {
            let own_sides;
            (sides, own_sides) = sides.split_at(shares[0].start);
            jobs.push((shares, own_sides));
        }
        threads::for_each(jobs.len(), jobs.into_iter().rev(), |(shares, sides)| {
            self.walk(shares, sides)
        });
    }

    fn walk(&self, shares: &[Share], mut sides: Sides) {
        let mut sources: Vec<_> = shares.iter().map(|share| share.legs(self.rows)).collect();
        let mut lanes: Vec<_> = shares.iter().map(|_| Leg { positions: 0..0, rank: 0 }).collect();
        let mut ranks = Vec::with_capacity(NOTED_RANKS);
        let mut queries = [RankQuery { byte: 0, places: [0] }; BATCH];
        loop {
            for index in (0..lanes.len()).rev() {
                if lanes[index].positions.is_empty() {
                    match sources[index].next() {
                        Some(leg) => lanes[index] = leg,
                        None => {
                            lanes.swap_remove(index);
                            drop(sources.swap_remove(index));
                        }
                    }
                }
            }
            let Some(steps) = lanes.iter().map(|lane| lane.positions.len()).min() else { break };
            for step in 0..steps {
                if step % 32 == 0 {
                    for lane in &lanes {
                        self.rows.text.prefetch(lane.positions.end.saturating_sub(128));
                    }
                }
                self.step(&mut lanes, &mut queries, &mut sides);
                ranks.extend(lanes.iter().map(|lane| lane.rank as u32));
                if ranks.len() + BATCH > NOTED_RANKS {
                    self.count(&mut ranks);
                }
            }
        }
        self.count(&mut ranks);
    }

    /// Moves each lane back by one position.
    #[inline(never)]
    fn step(&self, lanes: &mut [Leg], queries: &mut [RankQuery<1>], sides: &mut Sides) {
        let (text, digits) = (self.rows.text, self.wavelet.digits());
        for (lane, query) in lanes.iter_mut().zip(&mut *queries) {
            lane.positions.end -= 1;
            *query = RankQuery { byte: text.at(lane.positions.end), places: [lane.rank] };
        }
        self.wavelet.rank_all(&mut queries[..lanes.len()]);
        for (lane, &RankQuery { byte, places: [place] }) in lanes.iter_mut().zip(&*queries) {
            let step = &self.by_byte[usize::from(byte)];
            let is_above_start = lane.rank > self.start_row;
            let is_above_pivot = sides.replace_next(lane.positions.end, is_above_start);
            let before = place.min(step.count) + (step.is_last & usize::from(is_above_pivot))
                - (step.is_before_start & usize::from(is_above_start));
            lane.rank = last_to_first(text.order, &step.bucket, before..before).start;
            digits.prefetch(lane.rank);
        }
    }

    fn count(&self, ranks: &mut Vec<u32>) {
        lock(&self.gaps).add(ranks);
        self.meter.advance(ranks.len());
        ranks.clear();
    }
}
