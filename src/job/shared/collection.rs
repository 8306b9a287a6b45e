//! Gathering all words of the input, for an extended BWT or an index of records.
//!
//! The words go to a [`Spool`](crate::input::Spool), which spills to a temporary file, so their text may be larger
//! than the memory. An extended BWT and a run-length index read a plain file of lines in place instead (see
//! [`LazyCopy`]). Only the table of the words' places and labels grows in memory.

use anyhow::{Context, Result};
use galois_words::bwt::Form;
use galois_words::index::{Kind, Label, RecordKind, RecordTable};
use galois_words::{Job, Order};

use super::budget::Budget;
use super::names::{self, Names};
use crate::args::Method;
use crate::input::{Bytes, Input, LazyCopy};
use crate::system::{memory, temporary};
use crate::terminal::{progress, units};

/// The bytes that a record takes in the table.
const PER_RECORD: u64 = 16;
/// The bytes that a record of a linear index takes at the peak, as the table is widened or the names are sorted.
const PEAK_PER_RECORD: u64 = PER_RECORD + 12;
/// The bytes that a circular sequence takes at the peak, as the library sorts the sequences.
const PEAK_PER_CIRCLE: u64 = PER_RECORD + 40;
/// The order that a refusal assumes. It needs more memory than the other.
const ORDER: Order = Order::Alternating;

/// All words of the input, as one text.
pub struct SpooledWords {
    /// The words, with the [separator](RecordKind::separator) of their kind between any two.
    pub text: Bytes,
    pub table: RecordTable<'static>,
    /// The budget that the table leaves.
    pub budget: Budget,
}

impl SpooledWords {
    /// Reads all words, for an `index` of this kind, or for the extended BWT if `index` is `None`. Any error ends
    /// the command, because one missing word changes the whole transform.
    pub fn gather(input: &Input, index: Option<Kind>, budget: Budget) -> Result<Self> {
        let room = budget.room_for_a_table();
        // On a RAM disk the text counts as memory, and the work needs at least as much again.
        let is_ram_disk = temporary::is_in_memory(&temporary::directory());
        let longest = if is_ram_disk { memory::available() / 2 } else { u64::MAX };
        // An extended BWT and a run-length index may read the first input file itself, in place of a copy.
        let original =
            input.sources().next().filter(|_| matches!(index, None | Some(Kind::RunLength)));
        let text = original.map(LazyCopy::of).unwrap_or_default();
        let is_circular = matches!(index, None | Some(Kind::Circular { .. }));
        let peak_per_word = if is_circular { PEAK_PER_CIRCLE } else { PEAK_PER_RECORD };
        // A transform needs no labels, so its words count as lines that all have the number 0.
        let kind = index.and(names::kind_of(input));
        let (mut names, kind) = (kind.map(Names::new), kind.unwrap_or(RecordKind::Lines));

        // Once the words no longer fit, they are only counted, so that the refusal can name their memory. The
        // memory of a grammar depends on the text, so then the text is still kept.
        let may_need_grammar = index == Some(Kind::RunLength) || budget.method == Method::Grammar;
        let (mut text, mut table) = (Some(text), Some(RecordTable::new(kind)));
        let (mut words, mut length, mut name_memory) = (0, 0, 0);
        input.for_each_word(|origin, word| {
            let word = word.with_context(|| origin.name().to_owned())?.symbols.bytes();
            let label = names.as_mut().map_or(Ok(Label::Line(0)), |names| names.label(origin))?;
            let separator = &[kind.separator()][..usize::from(words > 0)];
            (words, length) = (words + 1, length + separator.len() + word.len());
            if let Label::Name(name) = label {
                name_memory += for_names(name.len() as u64);
            }
            let peak = peak_per_word * words + name_memory;
            table.take_if(|table| peak > room || table.push(label, word.len()).is_err());
            text.take_if(|_| length as u64 > longest || table.is_none() && !may_need_grammar);
            if let Some(text) = &mut text {
                text.append(separator)?;
                text.append(word)?;
            }
            Ok(())
        })?;
        progress::stop_counting_bytes();
        if length as u64 > longest {
            let needs = format!("the work needs {}", units::size(length as u64));
            return Err(budget.refusal(needs, length as u64, length as u64).context(input.name()));
        }

        let text = text.unwrap_or_default().finish()?;
        let refuse = |table_memory| {
            // The copy of the text and the tables of an index take up to three times its length in further files.
            let budget = budget.after_table(table_memory).with_copy(3 * length);
            let sort = Job::Transform(ORDER, Form::Bijective);
            let refusal = budget.refusal_beside_table(|config| match index {
                Some(Kind::RunLength) => {
                    config.index(ORDER, Kind::RunLength, &text, None).map(drop)
                }
                _ if may_need_grammar => config.transform(ORDER, Form::Bijective, &text).map(drop),
                // Every other job works in the memory that a sort in blocks needs. A text of 1 MiB gets that sort.
                _ => config.plan(sort, length.max(1 << 20)).map(drop),
            });
            refusal.context(input.name())
        };
        let peak = peak_per_word * words + name_memory;
        let mut table = table.ok_or_else(|| refuse(peak))?;
        if let Some(names) = names {
            let admit = |added| match 2 * (peak + for_names(added)) {
                two_tables if two_tables > room => Err(refuse(two_tables)),
                _ => Ok(()),
            };
            name_memory += for_names(names.make_unique(&mut table, admit)?);
        }
        let copy = if text.is_temporary_file() { length } else { 0 };
        let budget = budget.after_table(PER_RECORD * words + name_memory).with_copy(copy);
        Ok(Self { text, table, budget })
    }
}

/// The memory that `bytes` of names take in the table. The vector of names grows by an eighth at a time.
fn for_names(bytes: u64) -> u64 {
    (9 * bytes).div_ceil(8)
}
