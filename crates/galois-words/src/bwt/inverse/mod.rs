//! The inverse transforms in memory. There are two methods, and `plan/` chooses by the number of runs.
//!
//! The first follows the LF mapping from row to row. `bwt/blocks/inverse.rs` uses the same walk in external memory.
//!
//! ```text
//! map each row to the row of the rotation that starts a letter earlier   (table.rs)
//! walk along the mapping from many rows at once                          (segments.rs)
//! spell the word that each cycle of the mapping stands for               (cycles.rs)
//! ```
//!
//! The second is for a BWT of bytes with few runs, and never holds the whole text.
//!
//! ```text
//! turn the runs into a grammar of the text                               (induction.rs, rules.rs)
//! spell that grammar, a piece at a time                                  (speller.rs)
//! ```

pub(super) mod cycles;
pub(super) mod induction;
pub(super) mod rules;
pub(super) mod segments;
pub(super) mod speller;
mod table;

use super::Form;
use super::letter::Letter;
use crate::memory::{Array, reserve, zeroed};
use crate::{Error, Order};
use cycles::Cycles;
use segments::tape_length;
use table::TableMapping;

/// A BWT to be inverted. Its letters are bytes or ranks.
#[derive(Clone, Copy)]
pub(super) struct OfColumn<'a, L = u8> {
    pub order: Order,
    pub form: Form,
    pub column: &'a [L],
    /// The row of the word. A power fills several equal rows, and this is the topmost of them.
    pub row: usize,
    /// The [`exponent`] of the word. It counts as 1 in a bijective BWT, whose cycles spell all copies of a factor.
    pub exponent: usize,
    /// The letter that sorts first: the terminator if there is one, and otherwise 0.
    pub least: u8,
    /// The number of terminators. A BWT that has any counts as bijective, because it needs no row.
    pub strings: usize,
}

impl<'a, L: Letter> OfColumn<'a, L> {
    /// A BWT without a terminator. Fails unless a transform of this `form` and this `column` can have this `row`.
    pub fn new(order: Order, form: Form, column: &'a [L], row: usize) -> Result<Self, Error> {
        let exponent = match (form, row) {
            (Form::Plain, _) if row < column.len().max(1) => Ok(exponent(column)),
            (Form::Plain, _) => Err(Error::RowOutOfRange),
            (Form::Bijective, 0) => Ok(1),
            (Form::Bijective, _) => Err(Error::Invalid("a bijective BWT has no row; pass 0")),
        }?;
        Ok(Self { order, form, column, row: row - row % exponent, exponent, least: 0, strings: 0 })
    }

    /// The number of rows that a walk visits. Of a power, only the root is inverted.
    pub fn root_length(&self) -> usize {
        self.column.len() / self.exponent
    }
}

/// The exponent of the word whose plain transform is `column`, or 1 for the empty word.
///
/// The BWT of a k-th power repeats each letter of its root's BWT k times, and no other word's BWT has
/// that form. So the exponent is the greatest common divisor of the lengths of the runs of equal letters.
fn exponent<L: Letter>(column: &[L]) -> usize {
    let mut exponent = column.len().max(1);
    for run in column.chunk_by(PartialEq::eq) {
        exponent = gcd(run.len(), exponent);
        if exponent == 1 {
            break;
        }
    }
    exponent
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The word of a `bwt`, by a walk along a table of its LF mapping. The word has the [`least`](OfColumn::least) letter as 0,
/// and each letter below it raised by 1.
pub(super) fn of_letters<L: Letter>(bwt: OfColumn<L>) -> Result<Vec<L>, Error> {
    let column = bwt.column;
    if column.is_empty() {
        return Ok(Vec::new());
    }
    let mut table = Array::zeroed(bwt.root_length())?;
    let mut lf = TableMapping::new(bwt, &mut table)?;
    let mut tape = Array::zeroed(tape_length(bwt.root_length()))?;
    let mut cycles = Cycles::walk(&mut lf, bwt, &mut tape)?;
    let mut word = zeroed(cycles.leftover_length())?;
    cycles.walk_leftovers(&mut lf, &mut word)?;
    drop(table);
    reserve(&mut word, column.len() - cycles.leftover_length())?;
    word.resize(column.len(), L::default());
    cycles.spell(&mut word);
    Ok(word)
}
