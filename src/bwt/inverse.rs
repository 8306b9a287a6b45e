//! The inverses, by the LF mapping: from a row to the row of its rotation one step to the right.

use super::{Error, check_length, reserved, zeroed};
use crate::Order;

/// The word whose [`transform`](super::transform) is `column` and `row`.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::invert(Order::Alternating, b"racaab", 0).unwrap(), b"acaabr");
/// ```
pub fn invert(order: Order, column: &[u8], row: usize) -> Result<Vec<u8>, Error> {
    check_length(column)?;
    if row >= column.len().max(1) {
        return Err(Error::RowOutOfRange);
    }
    // A k-th power repeats each byte of its root's column k times, and nothing else does.
    let Some(exponent) = column.chunk_by(PartialEq::eq).map(<[u8]>::len).reduce(gcd) else {
        return Ok(Vec::new());
    };
    let root_column = column.iter().copied().step_by(exponent);
    let mut rows = last_to_first(order, root_column)?;
    let mut word = reserved(column.len())?;
    spell_cycle(&mut rows, row / exponent, |row| word.push(column[row * exponent]));
    if word.len() < rows.len() {
        return Err(Error::NotATransform);
    }
    word.reverse();
    (1..exponent).for_each(|_| word.extend_from_within(..rows.len()));
    Ok(word)
}

/// The word whose [`bijective_transform`](super::bijective_transform) is `column`.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::bijective_invert(Order::Alternating, b"annbaa").unwrap(), b"banana");
/// ```
pub fn bijective_invert(order: Order, column: &[u8]) -> Result<Vec<u8>, Error> {
    check_length(column)?;
    let mut rows = last_to_first(order, column.iter().copied())?;
    let mut word = reserved(column.len())?;
    // A cycle is met at its least row, which is its factor, and the least factors come last.
    for row in 0..column.len() {
        spell_cycle(&mut rows, row, |row| word.push(column[row]));
    }
    word.reverse();
    Ok(word)
}

const VISITED: u32 = u32::MAX;

/// Visits the rows of the cycle through `row`, unless they have been visited before.
fn spell_cycle(rows: &mut [u32], mut row: usize, mut visit: impl FnMut(usize)) {
    while rows[row] != VISITED {
        visit(row);
        row = std::mem::replace(&mut rows[row], VISITED) as usize;
    }
}

/// A byte in front shifts every offset by one, which reverses the alternating order: there, equal
/// bytes reach the first column in reverse.
fn last_to_first(
    order: Order,
    column: impl ExactSizeIterator<Item = u8> + Clone,
) -> Result<Vec<u32>, Error> {
    let mut counts = [0; 256];
    column.clone().for_each(|byte| counts[usize::from(byte)] += 1);
    let mut total = 0;
    let mut buckets = counts.map(|count| {
        total += count;
        total - count..total
    });
    let mut rows = zeroed(column.len())?;
    for (row, byte) in rows.iter_mut().zip(column) {
        let bucket = &mut buckets[usize::from(byte)];
        // Only a column that changes under us, in a mapped file, can exhaust a bucket.
        *row = if order == Order::Alternating { bucket.next_back() } else { bucket.next() }
            .ok_or(Error::NotATransform)?;
    }
    Ok(rows)
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
