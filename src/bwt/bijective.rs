//! The bijective transforms: the rotations of all factors, sorted together.

use std::borrow::Cow;

use super::buckets::Symbol;
use super::induced_sort::Cycles;
use super::position_set::PositionSet;
use super::{Error, LOOKAHEAD, check_length, pair};
use crate::Order;
use crate::memory::{reserved, zeroed};
use crate::scan::Scanner;

/// Sorts the rotations of all Galois (or Lyndon) factors by their infinite repetitions, and
/// returns the last byte of each. This is a bijection on the words of each length.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::bijective_transform(Order::Alternating, b"banana").unwrap(), b"annbaa");
/// ```
pub fn bijective_transform(order: Order, text: &[u8]) -> Result<Vec<u8>, Error> {
    check_length(text)?;
    let mut starts = PositionSet::new(text.len())?;
    for run in Scanner::new().factorize(order, text) {
        starts.insert_starts(run);
    }
    Ok(sort_cycles(order, text.into(), starts, |_, _| {})?.column)
}

pub(super) struct Sorted {
    pub column: Vec<u8>,
    /// Where each rotation starts; in the alternating order, among the pairs.
    pub positions: Vec<u32>,
}

/// Sorts the rotations of Galois (or Lyndon) words that lie end to end.
///
/// The alternating order is the lexicographic one on pairs of bytes. A word gives its pairs at even
/// offsets, and then those at odd ones: one cycle if its length is odd, and else two. The second
/// must be turned into a Lyndon word; `on_turn` learns where the word starts, and by how much.
pub(super) fn sort_cycles(
    order: Order,
    text: Cow<[u8]>,
    mut starts: PositionSet,
    mut on_turn: impl FnMut(usize, usize),
) -> Result<Sorted, Error> {
    if order == Order::Lexicographic {
        return sort(Cycles::new(&text, starts, 1 << 8), |byte| byte);
    }
    let (mut pairs, mut place) = (reserved(text.len())?, 0..0);
    while place.end < text.len() {
        place = place.end..starts.next_after(place.end);
        let word = &text[place.clone()];
        for start in [0, 1] {
            let (whole, rest) = word[start..].as_chunks();
            pairs.extend(whole.iter().map(|&[first, second]| pair(first, second)));
            pairs.extend(rest.iter().map(|&last| pair(last, word[0])));
        }
        if word.len().is_multiple_of(2) {
            let second_start = place.start + word.len() / 2;
            let second_cycle = &mut pairs[second_start..];
            let turn = crate::lyndon::least_rotation(second_cycle).offset;
            second_cycle.rotate_left(turn);
            on_turn(place.start, turn);
            starts.insert(second_start);
        }
    }
    drop(text);
    sort(Cycles::new(&pairs, starts, 1 << 16), |pair| !(pair as u8))
}

fn sort<T: Symbol>(cycles: Cycles<T>, last_byte: impl Fn(T) -> u8) -> Result<Sorted, Error> {
    let mut positions = zeroed(cycles.length())?;
    cycles.sort(&mut positions)?;
    let mut column = reserved(positions.len())?;
    column.extend(positions.iter().enumerate().map(|(index, &position)| {
        cycles.prefetch(positions.get(index + LOOKAHEAD).map_or(0, |&ahead| ahead as usize));
        last_byte(cycles.symbol_before(position as usize))
    }));
    Ok(Sorted { column, positions })
}
