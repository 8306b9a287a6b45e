//! Gathering all words of the input, for an extended BWT or an index of records.
//!
//! The words go to a [`Spool`], which spills to a temporary file, so their text may be larger than the
//! memory. An extended BWT and a run-length index read a plain file of lines in place instead (see
//! [`LazyCopy`]). Only the table of the words' places and labels grows in memory. The library has two
//! counterparts that keep the text in memory: `index::Records`, with the same table, and `bwt::Collection`,
//! which has no separators or labels.

use std::io::Write;
use std::ops::Range;

use anyhow::{Context, Result, anyhow, ensure};
use galois_words::Order;
use galois_words::bwt::{Form, LeastRotations, RunLengthTransform};
use galois_words::index::{Label, RecordKind, RecordTable};

use super::budget::{Budget, OVERHEAD, OutOfMemory, SMALL, least_memory};
use super::names::{self, Names};
use super::transformer::{Task, Transformer};
use crate::args::Method;
use crate::input::{Bytes, Input, LazyCopy, Spool};
use crate::system::{memory, temporary};
use crate::terminal::{progress, units};

/// The peak bytes for each record of a linear index: an entry in the table, and a second entry while
/// the table is widened or the ids are sorted.
const MEMORY_PER_RECORD: u64 = 28;
/// The peak bytes for each circular word: an entry in the table, and an entry in the sort of the least
/// rotations.
const MEMORY_PER_CIRCULAR_WORD: u64 = 16 + LeastRotations::MEMORY_PER_WORD as u64;
/// The overhead in the `ulimit` that a refusal suggests: [`OVERHEAD`], and the buffers that read the
/// records and write their temporary files.
const OVERHEAD_WITH_RECORDS: u64 = 32 << 20;

/// What the words are gathered for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    LinearIndex,
    CircularIndex,
    RunLengthIndex,
    /// The extended BWT by this method, which needs no labels.
    Transform(Method),
}

/// All words of the input, as one text.
pub struct SpooledWords {
    /// The words, with the [separator](RecordKind::separator) of their kind between any two.
    pub text: Bytes,
    pub table: RecordTable,
    /// The bytes that the table takes at its peak.
    pub memory: u64,
}

/// The least rotations of circular words as one text, whose bijective BWT is their extended BWT.
pub struct Joined {
    pub text: Bytes,
    pub rotations: LeastRotations,
}

impl SpooledWords {
    /// Reads all words. Any error ends the command, because one missing word changes the whole transform.
    pub fn gather(input: &Input, purpose: Purpose, budget: Budget) -> Result<Self> {
        let per_word = if matches!(purpose, Purpose::LinearIndex | Purpose::RunLengthIndex) {
            MEMORY_PER_RECORD
        } else {
            MEMORY_PER_CIRCULAR_WORD
        };
        let must_sort = !matches!(
            purpose,
            Purpose::Transform(Method::Auto | Method::Grammar) | Purpose::RunLengthIndex
        );
        let free = memory::available();
        let most_memory = free.min(memory::allocatable(0)).saturating_sub(OVERHEAD).max(SMALL);
        // On a tmpfs the text counts as memory, and the work needs at least as much again. So the text
        // may take half of what is free.
        let is_tmpfs = temporary::is_in_memory(&temporary::directory());
        let most_length = if is_tmpfs { (free / 2).max(SMALL) } else { u64::MAX };

        let (mut words, mut length, mut memory) = (0, 0, 0);
        let text = match purpose {
            Purpose::Transform(_) | Purpose::RunLengthIndex => input.lazy_copy(),
            Purpose::LinearIndex | Purpose::CircularIndex => LazyCopy::default(),
        };
        // A transform needs no labels, so its words count as lines that all have the number 0.
        let kind = names::kind_of(input).filter(|_| !matches!(purpose, Purpose::Transform(_)));
        let mut names = kind.map(Names::new);
        let separator = [kind.unwrap_or(RecordKind::Lines).separator()];
        let fits = |memory, length| {
            memory <= most_memory
                && budget.after_table(memory).suffices(if must_sort { length } else { 0 })
        };
        // Once the words no longer fit, they are only counted, so that the refusal can name their memory.
        let mut kept = Some((text, RecordTable::default()));
        input.for_each_word(|origin, word| {
            let word = word.with_context(|| origin.name().to_owned())?.symbols.bytes();
            let label = names.as_mut().map_or(Ok(Label::Line(0)), |names| names.label(origin))?;
            let separator = &separator[..words.min(1)];
            words += 1;
            length += (separator.len() + word.len()) as u64;
            memory += per_word;
            if let Label::Name(name) = label {
                memory += memory_for_names(name.len() as u64);
            }
            if let Some((text, table)) = &mut kept
                && fits(memory, length)
                && length <= most_length
                && table.push(label, word.len()).is_ok()
            {
                text.append(separator)?;
                text.append(word)?;
            } else {
                kept = None;
            }
            Ok(())
        })?;
        progress::stop_counting_bytes();
        if length > most_length {
            return Err(anyhow!(OutOfMemory::for_files(length)).context(input.name()));
        }
        let Some((text, mut table)) = kept else {
            return Err(refusal(budget, words, memory, length).context(input.name()));
        };
        if let Some(names) = names {
            let admit = |added| {
                let two_tables = 2 * memory + 2 * memory_for_names(added);
                ensure!(fits(two_tables, length), refusal(budget, words, two_tables, length));
                Ok(())
            };
            memory += memory_for_names(
                names.make_unique(&mut table, admit).with_context(|| input.name())?,
            );
        }
        table.shrink_to_fit();
        Ok(Self { text: text.finish()?, table, memory })
    }

    /// Tries the extended BWT in each of the `orders` through the grammar, and keeps what `keep` makes of
    /// it. `None` tells the caller to sort the text of [`Self::into_joined`].
    pub fn try_grammar<R: Send>(
        &self,
        transformer: Transformer,
        orders: &[Order],
        keep: fn(RunLengthTransform) -> R,
    ) -> Result<Vec<Option<R>>> {
        let (text, table) = (&*self.text, &self.table);
        let needed = Task { order: orders[0], form: Form::Bijective, text }.memory();
        let transformer =
            Transformer { budget: transformer.budget.after_table(self.memory), ..transformer };
        let found = transformer.try_grammar(text.len(), needed, orders, |method, &order| {
            progress::phase("extended BWT");
            method.extended_transform(order, text, table.places()).map(keep)
        });
        self.text.ensure_unchanged()?;
        found
    }

    /// The text of [`Joined`] in each of the `orders`, unless the `budget` is too small to sort it.
    pub fn into_joined(self, orders: &[Order], budget: Budget) -> Result<Vec<Bytes>> {
        let length = self.text.len() as u64;
        if !budget.after_table(self.memory).suffices(length) {
            return Err(refusal(budget, self.table.places().len(), self.memory, length));
        }
        let join = |&order| Ok(Joined::new(order, &self.text, self.table.places())?.text);
        let joined = orders.iter().map(join).collect();
        self.text.ensure_unchanged()?;
        joined
    }
}

/// The error for a table of `table` bytes that does not fit. The table describes `records` words of
/// `length` bytes in all.
fn refusal(budget: Budget, records: usize, table: u64, length: u64) -> anyhow::Error {
    if let (..=SMALL, Err(refusal)) = (table, budget.ensure_suffices(length)) {
        return refusal;
    }
    let remedy =
        budget.after_table(table).remedy(least_memory(length), table + OVERHEAD_WITH_RECORDS);
    anyhow!(OutOfMemory(format!(
        "the table of {} needs {}, and the work needs at least {} more; {remedy}",
        units::counted(records, "record"),
        units::size(table),
        units::size(least_memory(length))
    )))
}

/// The memory that `bytes` of names take in the table. The vector of names grows by an eighth at a time.
fn memory_for_names(bytes: u64) -> u64 {
    (9 * bytes).div_ceil(8)
}

impl Joined {
    pub fn new(
        order: Order,
        text: &[u8],
        places: impl ExactSizeIterator<Item = Range<usize>>,
    ) -> Result<Self> {
        progress::phase("least rotations");
        let (rotations, mut joined) = (LeastRotations::new(order, text, places)?, Spool::default());
        for part in rotations.joined(text) {
            joined.write_all(part)?;
        }
        Ok(Self { text: joined.finish()?, rotations })
    }
}
