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
//! turn the runs into a grammar of the text                               (exchange.rs, rules.rs)
//! spell that grammar, a piece at a time                                  (speller.rs)
//! ```

pub(super) mod cycles;
pub(super) mod exchange;
pub(super) mod rules;
pub(super) mod segments;
pub(super) mod speller;
mod table;

use super::letter::Letter;
use super::{Error, Form};
use crate::Order;
use crate::memory::{Array, reserve, zeroed};
use cycles::{Cycles, exponent};
use segments::tape_length;
use table::TableMapping;

/// A plain or a bijective BWT of bytes, to be inverted.
pub(super) struct OfColumn<'a> {
    pub order: Order,
    pub form: Form,
    pub column: &'a [u8],
    pub row: usize,
}

/// Fails unless a transform of this `form` and this `column` can have this `row`.
pub(super) fn check_row<L>(form: Form, column: &[L], row: usize) -> Result<(), Error> {
    match form {
        Form::Plain if row >= column.len().max(1) => Err(Error::RowOutOfRange),
        Form::Bijective if row > 0 => Err(Error::Invalid("a bijective BWT has no row; pass 0")),
        _ => Ok(()),
    }
}

/// The word whose transform is `column` and `row`, for a column of bytes or of ranks.
pub(super) fn of_letters<L: Letter>(
    order: Order,
    form: Form,
    column: &[L],
    row: usize,
) -> Result<Vec<L>, Error> {
    check_row(form, column, row)?;
    if column.is_empty() {
        return Ok(Vec::new());
    }
    // Of a power, only the root is inverted.
    let exponent = exponent(form, column);
    let length = column.len() / exponent;
    let mut table = Array::zeroed(length)?;
    let mut lf = if exponent == 1 {
        TableMapping::new(order, column, &mut table)?
    } else {
        let root_column = Array::of(length, column.iter().copied().step_by(exponent))?;
        TableMapping::new(order, &root_column, &mut table)?
    };
    let mut tape = Array::zeroed(tape_length(length))?;
    let mut cycles = Cycles::walk(&mut lf, form, length, row / exponent, &mut tape)?;
    let mut word = zeroed(cycles.leftover_length())?;
    cycles.walk_leftovers(&mut lf, &mut word)?;
    drop(table);
    let missing = column.len() - word.len();
    reserve(&mut word, missing)?;
    word.resize(column.len(), L::default());
    cycles.spell(&mut word);
    Ok(word)
}
