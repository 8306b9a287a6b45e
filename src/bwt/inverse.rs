//! The inverses. Each cycle of the LF mapping spells a factor, or the root of the word, backwards.

use super::huge_pages::Table;
use super::last_to_first::{LastToFirst, VISITED};
use super::segments::Segments;
use super::{Error, check_length};
use crate::Order;
use crate::memory::reserved;

/// One row in so many is a splitter.
const SPACING: usize = 1024;
/// From this length on, cycles without a splitter are worth walking side by side, so many at a time.
const LONG_CYCLE: usize = 4;
const CYCLES_AT_A_TIME: usize = 2048;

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
    if column.is_empty() {
        return Ok(Vec::new());
    }
    let exponent = exponent(column);
    let root_length = column.len() / exponent;
    let mut table = Table::zeroed(root_length)?;
    let mut lf = if exponent == 1 {
        LastToFirst::new(order, column, table.entries())?
    } else {
        let mut root_column = reserved(root_length)?;
        root_column.extend(column.iter().step_by(exponent));
        LastToFirst::new(order, &root_column, table.entries())?
    };
    let row = (row / exponent) as u32;
    let splitters = [row].into_iter().chain(splitters(root_length).filter(|&other| other != row));
    let segments = Segments::walk(&mut lf, &Vec::from_iter(splitters), root_length)?;
    drop(table);
    let mut word = reserved(column.len())?;
    segments.spell(segments.first(row), &mut word);
    if word.len() < root_length {
        return Err(Error::NotATransform);
    }
    word.reverse();
    while word.len() < column.len() {
        word.extend_from_within(..word.len().min(column.len() - word.len()));
    }
    Ok(word)
}

/// A k-th power repeats each byte of its root's column k times, and nothing else does.
fn exponent(column: &[u8]) -> usize {
    let mut exponent = column.len();
    for run in column.chunk_by(PartialEq::eq) {
        exponent = gcd(run.len(), exponent);
        if exponent == 1 {
            break;
        }
    }
    exponent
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
    let mut table = Table::zeroed(column.len())?;
    let mut lf = LastToFirst::new(order, column, table.entries())?;
    let segments = Segments::walk(&mut lf, &Vec::from_iter(splitters(column.len())), column.len())?;
    // A cycle's least row is its factor, and the least factors come last. So the cycles that have
    // no splitter are spelled in the gaps between those that have one.
    let starts = segments.least_rows()?;
    let mut leftovers = reserved(column.len() - segments.length())?;
    let (mut gap_ends, mut row) = (reserved(starts.len())?, 0);
    for start in &starts {
        spell_leftovers(&mut lf, row..start.row, &mut leftovers)?;
        gap_ends.push(leftovers.len());
        row = start.row;
    }
    spell_leftovers(&mut lf, row..column.len() as u32, &mut leftovers)?;
    drop(table);

    let (mut word, mut gap_start) = (reserved(column.len())?, 0);
    for (start, gap_end) in starts.into_iter().zip(gap_ends) {
        word.extend_from_slice(&leftovers[gap_start..gap_end]);
        segments.spell(start, &mut word);
        gap_start = gap_end;
    }
    word.extend_from_slice(&leftovers[gap_start..]);
    word.reverse();
    Ok(word)
}

/// Scattered, since the cycles of a periodic word could avoid evenly spaced ones.
fn splitters(length: usize) -> impl Iterator<Item = u32> {
    let scatter =
        |start: usize| (start as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_pow(2) >> 40;
    let rows =
        (0..length).step_by(SPACING).map(move |start| start + scatter(start) as usize % SPACING);
    rows.filter(move |&row| row < length).map(|row| row as u32)
}

/// Appends the unvisited cycles whose least rows are among `rows`, in that order.
fn spell_leftovers(
    lf: &mut LastToFirst,
    mut rows: std::ops::Range<u32>,
    bytes: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut unlike_in_a_row = 0;
    while let Some(mut row) = rows.find(|&row| lf.rows[row as usize] < VISITED) {
        let start = bytes.len();
        while let next @ ..VISITED = lf.rows[row as usize] {
            lf.rows[row as usize] = VISITED;
            bytes.push(lf.first_byte(next));
            row = next;
        }
        // Equal factors have neighbouring rows, which are in the cache already.
        let (before, cycle) = bytes.split_at(start);
        let is_unlike = cycle.len() >= LONG_CYCLE && !before.ends_with(cycle);
        unlike_in_a_row = if is_unlike { unlike_in_a_row + 1 } else { 0 };
        if unlike_in_a_row >= 3 {
            let unvisited = rows.by_ref().filter(|&row| lf.rows[row as usize] < VISITED);
            let splitters: Vec<_> = unvisited.take(CYCLES_AT_A_TIME).collect();
            let expected = (splitters.len() * cycle.len()).min(bytes.capacity() - bytes.len());
            let segments = Segments::walk(lf, &splitters, expected)?;
            segments.least_rows()?.into_iter().for_each(|start| segments.spell(start, bytes));
        }
    }
    Ok(())
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
