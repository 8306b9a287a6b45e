//! Words that are transformed or indexed together. Their text goes to a temporary file, and only the
//! table of their places takes memory for each.

use std::io::Write;
use std::ops::Range;

use anyhow::{Context, Result};
use galois_words::Order;
use galois_words::bwt::LeastRotations;
use galois_words::index::{Catalog, Label, RecordTable};

use super::budget::{Allowance, Budget};
use crate::input::{Bytes, Input, Origin, Spool};
use crate::terminal::progress;

/// An entry of the table, and a second while all are widened or their ids compared.
const MEMORY_PER_RECORD: u64 = 28;
/// An entry of the table, and what puts the circles in order.
const MEMORY_PER_CIRCLE: u64 = 16 + LeastRotations::MEMORY_PER_WORD as u64;

/// What the words are gathered for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    LinearIndex,
    CircularIndex,
    /// It keeps no labels.
    Transform,
}

pub struct Collection {
    /// With a separator between any two words.
    pub text: Bytes,
    pub table: RecordTable,
    /// What the table takes at its peak.
    pub memory: u64,
}

/// The least rotations of circular words, whose bijective transform is their extended one.
pub struct Joined {
    pub text: Bytes,
    pub rotations: LeastRotations,
}

impl Collection {
    /// A collection that lacks a word has another transform, so any error ends the command.
    pub fn gather(input: &Input, purpose: Purpose, budget: Budget) -> Result<Self> {
        let per_word =
            if purpose == Purpose::LinearIndex { MEMORY_PER_RECORD } else { MEMORY_PER_CIRCLE };
        let (allowance, mut words, mut length, mut memory) = (Allowance::new(budget), 0, 0, 0);
        // Once they are too many, the words are only counted, so that the refusal can say what would do.
        let mut kept = Some((Spool::default(), RecordTable::default()));
        input.for_each_word(|origin, word| {
            let word = word.with_context(|| origin.name().to_owned())?.symbols.bytes();
            let (label, separator) =
                (label(origin, purpose), &[Catalog::SEPARATOR][..words.min(1)]);
            words += 1;
            length += (separator.len() + word.len()) as u64;
            memory += per_word + memory_for(label);
            if let Some((text, table)) = &mut kept
                && allowance.covers(memory, length)
                && table.push(label, word.len()).is_ok()
            {
                text.write_all(separator)?;
                text.write_all(word)?;
            } else {
                kept = None;
            }
            Ok(())
        })?;
        progress::stop_measuring();
        let Some((text, mut table)) = kept else {
            return Err(allowance.refusal(words, memory, length).context(input.name()));
        };
        table.shrink_to_fit();
        Ok(Self { text: text.finish()?, table, memory })
    }

    /// The joined least rotations in each of the `orders`.
    pub fn into_joined(self, orders: &[Order]) -> Result<Vec<Bytes>> {
        let join = |&order| Ok(Joined::new(order, &self.text, self.table.places())?.text);
        orders.iter().map(join).collect()
    }
}

fn label<'a>(origin: &Origin<'a>, purpose: Purpose) -> Label<'a> {
    let record = origin.record.filter(|_| purpose != Purpose::Transform);
    record.map_or(Label::Line(0), |record| record.label())
}

/// The names grow by an eighth at a time.
fn memory_for(label: Label) -> u64 {
    match label {
        Label::Line(_) => 0,
        Label::Name(name) => (9 * name.len() as u64).div_ceil(8),
    }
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
