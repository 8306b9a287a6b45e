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
use super::{Error, Form, check_length};
use crate::Order;
use crate::memory::{Array, zeroed};
use cycles::{FactorCycles, RootCycle, checked_exponent};
use segments::{Tape, tape_length};
use table::TableMapping;

/// Inverts the BWT, or in the alternating order the ABWT: returns the word whose
/// [`transform`](super::transform) is `column` and `row`.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::invert(Order::Alternating, b"racaab", 0).unwrap(), b"acaabr");
/// ```
pub fn invert(order: Order, column: &[u8], row: usize) -> Result<Vec<u8>, Error> {
    Form::Plain.invert(order, column, row)
}

/// Inverts the bijective BWT: returns the word whose [`bijective_transform`](super::bijective_transform)
/// is `column`.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::bijective_invert(Order::Alternating, b"annbaa").unwrap(), b"banana");
/// ```
pub fn bijective_invert(order: Order, column: &[u8]) -> Result<Vec<u8>, Error> {
    Form::Bijective.invert(order, column, 0)
}

impl Form {
    /// Inverts the transform of this form: [`invert`], or [`bijective_invert`], which ignores `row`.
    pub fn invert(self, order: Order, column: &[u8], row: usize) -> Result<Vec<u8>, Error> {
        of_letters(order, self, column, row)
    }
}

/// [`Form::invert`] for a column of bytes or of ranks.
pub(super) fn of_letters<L: Letter>(
    order: Order,
    form: Form,
    column: &[L],
    row: usize,
) -> Result<Vec<L>, Error> {
    check_length(column)?;
    match form {
        Form::Plain => plain(order, column, row),
        Form::Bijective => bijective(order, column),
    }
}

fn plain<L: Letter>(order: Order, column: &[L], row: usize) -> Result<Vec<L>, Error> {
    let exponent = checked_exponent(column, row)?;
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
    word.try_reserve_exact(length - word.len())?;
    word.resize(length, L::default());
    factors.spell(&mut word);
    Ok(word)
}
