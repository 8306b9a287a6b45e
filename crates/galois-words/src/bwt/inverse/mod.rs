//! The inverse transforms in memory, which follow the LF mapping. `bwt/blocks/inverse.rs` uses the same
//! walk in external memory.
//!
//! ```text
//! map each row to the row of the rotation that starts a letter earlier   (table.rs)
//! walk along the mapping from many rows at once                          (segments.rs)
//! spell the word that each cycle of the mapping stands for               (cycles.rs)
//! ```

pub(super) mod cycles;
pub(super) mod segments;
mod table;

use super::letter::Letter;
use super::{Error, Form};
use crate::Order;
use crate::memory::{Array, reserve, zeroed};
use cycles::{FactorCycles, RootCycle, exponent};
use segments::{Tape, tape_length};
use table::TableMapping;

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
    match form {
        Form::Plain => plain(order, column, row),
        Form::Bijective => bijective(order, column),
    }
}

fn plain<L: Letter>(order: Order, column: &[L], row: usize) -> Result<Vec<L>, Error> {
    let exponent = exponent(column);
    if column.is_empty() {
        return Ok(Vec::new());
    }
    let root_length = column.len() / exponent;
    let mut table = Array::zeroed(root_length)?;
    let mut lf = if exponent == 1 {
        TableMapping::new(order, column, &mut table)?
    } else {
        let root_column = Array::of(root_length, column.iter().copied().step_by(exponent))?;
        TableMapping::new(order, &root_column, &mut table)?
    };
    let mut tape = Array::zeroed(tape_length(root_length))?;
    let root =
        RootCycle::walk(&mut lf, root_length, row / exponent, Tape::new(&mut tape, root_length))?;
    drop(table);
    let mut word = zeroed(column.len())?;
    root.spell(&mut word)?;
    Ok(word)
}

fn bijective<L: Letter>(order: Order, column: &[L]) -> Result<Vec<L>, Error> {
    let length = column.len();
    let (mut table, mut tape) = (Array::zeroed(length)?, Array::zeroed(tape_length(length))?);
    let mut lf = TableMapping::new(order, column, &mut table)?;
    let mut factors = FactorCycles::walk(&mut lf, length, Tape::new(&mut tape, length))?;
    let mut word = zeroed(factors.leftover_length())?;
    factors.walk_leftovers(&mut lf, &mut word)?;
    drop(table);
    let missing = length - word.len();
    reserve(&mut word, missing)?;
    word.resize(length, L::default());
    factors.spell(&mut word);
    Ok(word)
}
