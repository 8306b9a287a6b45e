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
/// The further bytes that a record takes for a while: as the table is widened, or the names are sorted.
const PER_RECORD_AT_FIRST: u64 = 12;
/// The further bytes that a record takes in a circular index, whose sequences are sorted first.
const PER_CIRCLE: u64 = 40;

/// All words of the input, as one text.
pub struct SpooledWords {
    /// The words, with the [separator](RecordKind::separator) of their kind between any two.
    pub text: Bytes,
    pub table: RecordTable<'static>,
    /// The budget that the table leaves.
    pub budget: Budget,
}

impl SpooledWords {
    /// Reads all words, for an index of this kind or else for the extended BWT. Any error ends the command,
    /// because one missing word changes the whole transform.
    pub fn gather(input: &Input, index: Option<Kind>, budget: Budget) -> Result<Self> {
        let room = budget.room_for_a_table();
        // On a RAM disk the text counts as memory, and the work needs at least as much again.
        let is_ram_disk = temporary::is_in_memory(&temporary::directory());
        let longest = if is_ram_disk { memory::available() / 2 } else { u64::MAX };
        let text = match index {
            None | Some(Kind::RunLength) => input.lazy_copy(),
            Some(_) => LazyCopy::default(),
        };
        // A transform needs no labels, so its words count as lines that all have the number 0.
        let kind = index.and(names::kind_of(input));
        let (mut names, kind) = (kind.map(Names::new), kind.unwrap_or(RecordKind::Lines));

        // Once the words no longer fit, they are only counted, so that the refusal can name their memory. The
        // memory of a grammar depends on the text, so then the text is still kept.
        let is_by_grammar = index == Some(Kind::RunLength) || budget.method == Method::Grammar;
        let (mut text, mut table) = (Some(text), Some(RecordTable::new(kind)));
        let (mut words, mut length, mut size, mut peak) = (0, 0, 0, 0);
        let is_circular = matches!(index, Some(Kind::Circular { .. }));
        let per_record_at_peak = if is_circular { PER_CIRCLE } else { PER_RECORD_AT_FIRST };
        input.for_each_word(|origin, word| {
            let word = word.with_context(|| origin.name().to_owned())?.symbols.bytes();
            let label = names.as_mut().map_or(Ok(Label::Line(0)), |names| names.label(origin))?;
            let separator = &[kind.separator()][..words.min(1)];
            words += 1;
            length += separator.len() + word.len();
            size += PER_RECORD
                + if let Label::Name(name) = label { for_names(name.len() as u64) } else { 0 };
            peak = size + per_record_at_peak * words as u64;
            table.take_if(|table| peak > room || table.push(label, word.len()).is_err());
            text.take_if(|_| length as u64 > longest || table.is_none() && !is_by_grammar);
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
        let bijective = Job::Transform(Order::Alternating, Form::Bijective);
        let refuse = |peak| {
            let refusal = budget.after_table(peak).refuse(|config| match index {
                _ if is_by_grammar => config.grammar(Order::Alternating, &text).map(drop),
                // In external memory an index needs no more than its transform, and this length goes there.
                Some(_) => config.plan(bijective, length.max(1 << 20)).map(drop),
                None => config.plan(Job::Extended { words }, length).map(drop),
            });
            refusal.context(input.name())
        };
        let mut table = table.ok_or_else(|| refuse(peak))?;
        if let Some(names) = names {
            let admit = |added| match 2 * (peak + for_names(added)) {
                two_tables if two_tables > room => Err(refuse(two_tables)),
                _ => Ok(()),
            };
            size += for_names(names.make_unique(&mut table, admit)?);
        }
        Ok(Self { text, table, budget: budget.after_table(size) })
    }
}

/// The memory that `bytes` of names take in the table. The vector of names grows by an eighth at a time.
fn for_names(bytes: u64) -> u64 {
    (9 * bytes).div_ceil(8)
}
