//! The conjugate array: the position at which each row's rotation starts. Equal
//! rotations stand in the order of their positions.
//!
//! Each function runs the sort of its transform, and keeps the positions where the transform keeps bytes.

use std::ops::Range;

use castaway::cast;

use super::cyclic::{least_rotations, offset_of_pair, sort_words, sort_words_of_ranks};
use super::primitive::SortedRoot;
use super::{LOOKAHEAD, PositionSet, short, wrapped};
use crate::bwt::Form;
use crate::bwt::circular::CircularWord;
use crate::bwt::letter::Letter;
use crate::bytes::as_bytes;
use crate::memory::Array;
use crate::prefetch::prefetch_far;
use crate::scan::Scanner;
use crate::{Error, Order, Run};

/// The conjugate array of the plain transform.
pub fn plain(order: Order, text: &[u8]) -> Result<Array<u32>, Error> {
    if let Some(positions) = short::positions(order, text, || std::iter::once(0..text.len())) {
        return Ok(positions.into());
    }
    SortedRoot::new(order, text)?.into_positions()
}

/// The conjugate array of the bijective transform.
pub fn bijective(order: Order, text: &[u8]) -> Result<Array<u32>, Error> {
    let runs = || Scanner::new().factorize(order, text);
    if let Some(positions) = short::positions(order, text, || runs().flat_map(Run::factors)) {
        return Ok(positions.into());
    }
    let starts = PositionSet::of_words(order, Form::Bijective, text)?;
    // Only the positions are wanted, so the sort gets no room for a last column.
    let sort = |on_turn: OnTurn| sort_words(order, text.into(), starts, on_turn, &mut []);
    if order == Order::Lexicographic {
        // This sort moves no letter, so its positions are already those of the text.
        return sort(&mut |_, _| {});
    }
    as_given(order, text.len(), runs().map(|roots| CircularWord { roots, turn: 0 }), sort)
}

/// The conjugate array of the extended BWT, for non-empty words at `places` that tile a `text` of bytes or ranks.
pub fn of_words<L: Letter>(
    order: Order,
    text: &[L],
    places: impl Iterator<Item = Range<usize>> + Clone,
) -> Result<Array<u32>, Error> {
    let short = as_bytes(text).and_then(|bytes| short::positions(order, bytes, || places.clone()));
    if let Some(positions) = short {
        return Ok(positions.into());
    }
    // Finding the least rotations twice takes less memory than keeping them.
    let words = places.map(|place| CircularWord::new(order, text, place));
    let (turned, starts) = least_rotations(text, words.clone(), text.len())?;
    as_given(order, text.len(), words, |on_turn| match cast!(turned, Vec<u8>) {
        Ok(bytes) => sort_words(order, bytes.into(), starts, on_turn, &mut []),
        Err(ranks) => sort_words_of_ranks(order, ranks, starts, on_turn),
    })
}

/// The callback by which [`sort_words`] reports where a word starts, and by how much it has rotated the
/// pairs at the odd offsets of that word.
type OnTurn<'a> = &'a mut dyn FnMut(usize, usize);

/// Runs `sort`, and maps its positions back to the text of `length` letters in which the `words` were given.
///
/// The sort has seen each word as its least rotation, and in the alternating order as pairs. A table undoes
/// both steps, because looking up the word of each row would cost as much as the sort if the words are many.
fn as_given(
    order: Order,
    length: usize,
    words: impl Iterator<Item = CircularWord>,
    sort: impl FnOnce(OnTurn) -> Result<Array<u32>, Error>,
) -> Result<Array<u32>, Error> {
    // One bit for each word stores by how much its odd pairs were rotated: the bit at `start + 1 + turn`.
    let mut pair_turns = PositionSet::new(length)?;
    let mut positions = sort(&mut |start, turn| pair_turns.insert(start + 1 + turn))?;

    let mut table = Array::zeroed(positions.len())?;
    for CircularWord { roots, turn } in words {
        let length = roots.length as u32;
        for Range { start, end } in roots.factors() {
            let has_turned_pairs = order == Order::Alternating && length.is_multiple_of(2);
            let pair_turn =
                if has_turned_pairs { pair_turns.next_after(start) - start - 1 } else { 0 };
            for (slot, index) in table[start..end].iter_mut().zip(0..) {
                let offset = match order {
                    Order::Alternating => offset_of_pair(index, length, pair_turn as u32),
                    Order::Lexicographic => index,
                };
                *slot = (start + wrapped(offset as usize + turn, roots.length)) as u32;
            }
        }
    }
    let (rows, table) = (&mut *positions, &*table);
    for row in 0..rows.len() {
        prefetch_far(table, rows.get(row + 2 * LOOKAHEAD).map_or(0, |&ahead| ahead as usize));
        rows[row] = table[rows[row] as usize];
    }
    Ok(positions)
}
