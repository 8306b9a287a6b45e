//! The transforms through the grammar, and the rule for when they give way to sorting.
//!
//! The grammar is many times faster than sorting on a repetitive text, and a few times slower on others.
//! Two guards keep a wrong choice cheap. A sample of the text rules out most texts before any work is
//! done. The sample misses some costs, such as long runs of one letter, so the work is counted too.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::thread;

use super::{CircularWord, Form, RunLengthTransform, Transform};
use crate::grammar::{Error, Forest, Settings, distinct_grams};
use crate::scan::Scanner;
use crate::{Order, memory, threads};

/// A shorter text is sorted within milliseconds, and is too short for a good sample.
const SHORTEST: usize = 256 << 10;
/// Each thread has to learn the first copy in the text anew, so more threads would mostly cost memory.
const MOST_THREADS: NonZeroUsize = NonZeroUsize::new(4).unwrap();

/// What the caller of [`ByGrammar`] will do if the grammar gives up.
///
/// ```
/// use galois_words::bwt::{ByGrammar, Fallback, Form};
/// use galois_words::{Order, grammar};
///
/// let method = ByGrammar::new().with_fallback(Fallback::SortInMemory);
/// let result = method.transform(Order::Alternating, Form::Plain, b"banana");
/// assert_eq!(result, Err(grammar::Error::SortingIsFaster));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallback {
    /// There is no other method, so the grammar goes on until its memory is used up.
    None,
    /// The caller will use [`Form::sort`].
    SortInMemory,
    /// The caller will use the slower sort in [external memory](super::blocks).
    SortInBlocks,
}

/// Computes transforms through the [grammar](crate::grammar), for texts of any length. The time and the
/// memory follow the number of rules, apart from a few passes over the text at the speed of memory.
///
/// [`transform`](super::transform) and its relatives choose this method by themselves. Use this type to
/// force the method, to limit its memory, to use threads, or to get the runs without the whole column.
///
/// ```
/// use galois_words::{Order, bwt, words};
///
/// let text = Vec::from_iter(words::fibonacci().take(832_040));
/// let method = bwt::ByGrammar::new().within(1 << 20);
/// assert_eq!(method.transform(Order::Lexicographic, bwt::Form::Plain, &text)?.runs().len(), 2);
/// # Ok::<(), galois_words::grammar::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ByGrammar {
    memory: usize,
    threads: NonZeroUsize,
    fallback: Fallback,
}

impl ByGrammar {
    /// The method on one thread, with no limit on its memory and no fallback.
    pub fn new() -> Self {
        Self { memory: usize::MAX, threads: NonZeroUsize::MIN, fallback: Fallback::None }
    }

    /// Allocates at most `memory` bytes, and fails with [`Error::OutOfMemory`] if those are too few.
    #[must_use]
    pub fn within(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// Uses up to `threads` threads, but at most four, to read one word of 8 MiB or more. The result stays
    /// the same.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads: threads.min(MOST_THREADS), ..self }
    }

    /// Fails early with [`Error::SortingIsFaster`] on a text for which `fallback` is the better method.
    #[must_use]
    pub fn with_fallback(self, fallback: Fallback) -> Self {
        Self { fallback, ..self }
    }

    /// The plain or the bijective transform of `text`, as runs.
    pub fn transform(
        self,
        order: Order,
        form: Form,
        text: &[u8],
    ) -> Result<RunLengthTransform, Error> {
        self.forest(order, form, text)?.transform()
    }

    /// Like [`Self::transform`], with the whole column written out. The column does not count towards the
    /// limit of [`Self::within`].
    pub fn whole_transform(
        self,
        order: Order,
        form: Form,
        text: &[u8],
    ) -> Result<Transform, Error> {
        const PAGE: usize = 4096;
        const PIECE: usize = 1 << 20;
        let forest = self.forest(order, form, text)?;
        let mut column = memory::untouched(text.len())?;
        let threads = (text.len() / Settings::UNLIMITED.shortest_part).min(self.threads.get());
        // The page faults of the column take as long as deriving its runs, so another thread takes them.
        let runs = thread::scope(|scope| {
            if threads > 1 {
                threads::try_spawn(scope, || {
                    column.iter_mut().step_by(PAGE).for_each(|byte| *byte = 1)
                });
            }
            forest.transform()
        })?;
        threads::for_each(threads, column.chunks_mut(PIECE).enumerate(), |(index, piece)| {
            runs.read_at(index * PIECE, piece);
        });
        Ok(Transform { column, row: runs.row() })
    }

    /// The [extended transform](super::extended_transform) of the words at these `places` in `text`.
    ///
    /// # Panics
    ///
    /// If the places do not lie in `text`, in ascending order and without overlap.
    pub fn extended_transform(
        self,
        order: Order,
        text: &[u8],
        places: impl Iterator<Item = Range<usize>>,
    ) -> Result<RunLengthTransform, Error> {
        let words = places.map(|place| CircularWord::new(order, text, place));
        let words = words.map(|word| (word.roots, word.turn));
        Forest::of_rotations(order, text, words, self.settings(text, text.len())?)?.transform()
    }

    /// The method for a transform that would otherwise be sorted in memory. It leaves room for the column
    /// within the least memory that [`cost`](crate::cost) names for a sort.
    pub(super) fn before_sorting(text: &[u8]) -> Self {
        Self::new().within(text.len().saturating_mul(4)).with_fallback(Fallback::SortInMemory)
    }

    fn forest(self, order: Order, form: Form, text: &[u8]) -> Result<Forest, Error> {
        if form == Form::Bijective {
            return Forest::of_text(order, text, self.settings(text, text.len())?);
        }
        Ok(self.plain_forest(order, text)?.0)
    }

    /// The grammar for the plain transform, and the primitive root and the least rotation that it is made of.
    pub(super) fn plain_forest(
        self,
        order: Order,
        text: &[u8],
    ) -> Result<(Forest, CircularWord), Error> {
        // `settings` checks this too, but a short word should not pay for its least rotation twice.
        self.ensure_long_enough(text)?;
        let rotation = Scanner::new().with_threads(self.threads).least_rotation(order, text);
        let word = CircularWord::with_rotation(0..text.len(), rotation);
        let settings = self.settings(text, word.roots.length)?;
        Ok((Forest::of_rotation(order, text, word.roots, word.turn, settings)?, word))
    }

    fn ensure_long_enough(self, text: &[u8]) -> Result<(), Error> {
        let is_too_short = text.len() < SHORTEST && self.fallback != Fallback::None;
        if is_too_short { Err(Error::SortingIsFaster) } else { Ok(()) }
    }

    /// The limits for the work on `text`, or an error if a sample shows that it would exceed them.
    ///
    /// Both methods work on the first `root_length` bytes only. That is less than the whole text in the
    /// plain transform of a power.
    fn settings(self, text: &[u8], root_length: usize) -> Result<Settings, Error> {
        self.ensure_long_enough(text)?;
        let (memory, threads) = (self.memory, self.threads.get());
        let unlimited = Settings { memory, threads, ..Settings::UNLIMITED };
        // The time of the fallback, as the number of bytes that are sorted in memory in that time.
        let rival = match self.fallback {
            Fallback::None => return Ok(unlimited),
            Fallback::SortInMemory => root_length + (text.len() - root_length) / 128,
            Fallback::SortInBlocks => text.len().saturating_mul(4),
        };
        // A distinct gram takes about as long as sorting 8 bytes, and 10 bytes of memory or more.
        let (by_time, by_memory) = (rival / 12, memory / 10);
        let grams = distinct_grams(&text[..root_length], by_time.min(by_memory), threads)
            .ok_or(if by_memory < by_time { Error::OutOfMemory } else { Error::SortingIsFaster })?;
        // New text takes up to four steps for each gram. Far more steps are a sign of long runs, which are
        // quick to sort, so a text of few grams is judged sooner.
        let first_review = grams.saturating_mul(4).clamp(rival / 12, rival / 4);
        // Reaching either limit takes about a third of the fallback's time.
        Ok(Settings { most_rules: rival / 32, patience: rival / 4, first_review, ..unlimited })
    }
}

impl Default for ByGrammar {
    fn default() -> Self {
        Self::new()
    }
}
