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
use cycles::{Cycles, exponent};
use segments::tape_length;
use table::TableMapping;

/// A BWT to be inverted. Its letters are bytes or ranks.
#[derive(Clone, Copy)]
pub(super) struct OfColumn<'a, L = u8> {
    pub order: Order,
    pub form: Form,
    pub column: &'a [L],
    pub row: usize,
    /// The letter that sorts first: the terminator if there is one, and otherwise 0.
    pub least: u8,
    /// The number of terminators. A BWT that has any counts as bijective, because it needs no row.
    pub strings: usize,
}

impl<'a, L: Letter> OfColumn<'a, L> {
    /// A BWT without a terminator. Fails unless a transform of this `form` and this `column` can have this `row`.
    pub fn new(order: Order, form: Form, column: &'a [L], row: usize) -> Result<Self, Error> {
        match form {
            Form::Plain if row >= column.len().max(1) => Err(Error::RowOutOfRange),
            Form::Bijective if row > 0 => Err(Error::Invalid("a bijective BWT has no row; pass 0")),
            _ => Ok(Self { order, form, column, row, least: 0, strings: 0 }),
        }
    }
}

/// The word of a `bwt`, by a walk along a table of its LF mapping. The word has the [`least`](OfColumn::least) letter as 0,
/// and each letter below it raised by 1.
pub(super) fn of_letters<L: Letter>(bwt: OfColumn<L>) -> Result<Vec<L>, Error> {
    let column = bwt.column;
    if column.is_empty() {
        return Ok(Vec::new());
    }
    // Of a power, only the root is inverted.
    let exponent = exponent(bwt.form, column);
    let length = column.len() / exponent;
    let mut table = Array::zeroed(length)?;
    let mut lf = if exponent == 1 {
        TableMapping::new(bwt, column, &mut table)?
    } else {
        let root_column = Array::of(length, column.iter().copied().step_by(exponent))?;
        TableMapping::new(bwt, &root_column, &mut table)?
    };
    let mut tape = Array::zeroed(tape_length(length))?;
    let mut cycles = Cycles::walk(&mut lf, bwt, exponent, &mut tape)?;
    let mut word = zeroed(cycles.leftover_length())?;
    cycles.walk_leftovers(&mut lf, &mut word)?;
    drop(table);
    let missing = column.len() - word.len();
    reserve(&mut word, missing)?;
    word.resize(column.len(), L::default());
    cycles.spell(&mut word);
    Ok(word)
}
