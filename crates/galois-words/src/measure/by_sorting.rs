//! r, z, v and δ from the suffix array, in two arrays of 4 bytes for each symbol.
//!
//! Of the suffixes that start before a position, the longest match is one of its two neighbours in sorted order. The algorithm KKP2 of
//! Kärkkäinen, Kempa and Puglisi finds the greater neighbour with a stack. It then inserts the positions, from left to
//! right, into a list in sorted order, which gives the smaller neighbour. The finished list is Φ (`lcp.rs`).

use super::{Measure, Values, pieces};
use crate::bwt::letter::Letter;
use crate::lcp::{LOOKAHEAD, common_prefix, permuted_lcp, prefetch_ahead};
use crate::memory::Array;
use crate::{Error, Order, array};

/// r in this `order`, and with `has_parses` the other three measures.
pub fn measure<L: Letter>(order: Order, text: &[L], has_parses: bool) -> Result<Values, Error> {
    let mut suffixes = array::suffix_array(order, text)?.0;
    let mut values = vec![(Measure::R(order), count_runs(text, &suffixes) as f64)];
    if has_parses {
        let list = &mut *greater_neighbours(&mut suffixes)?;
        drop(suffixes);
        values.push((Measure::Z, count_phrases(text, list) as f64));
        permuted_lcp(text, list);
        let falling = list[..text.len()].chunk_by(|&value, &next| value == next + 1);
        let pieces = falling.map(|piece| (piece[0] as usize, piece.len()));
        values.extend(pieces::measure(text.len(), pieces)?);
    }
    Ok(values)
}

/// The runs of the BWT with a terminator. The top row is the terminator's own suffix, which follows the last letter.
fn count_runs<L: Letter>(text: &[L], suffixes: &[u32]) -> usize {
    let (mut runs, mut above) = (1, text.last());
    for (row, &position) in suffixes.iter().enumerate() {
        // This pass is the quickest, so it looks twice as far ahead.
        prefetch_ahead(text, suffixes, row + LOOKAHEAD);
        let letter = text.get((position as usize).wrapping_sub(1));
        runs += usize::from(letter != std::mem::replace(&mut above, letter));
    }
    runs
}

/// For each position, the start of the least greater suffix that starts earlier, or the text's length if there is none. The
/// result has one more entry, which closes the list. The `suffixes` are overwritten by the stack.
fn greater_neighbours(suffixes: &mut [u32]) -> Result<Array<u32>, Error> {
    let (length, mut height) = (suffixes.len(), 0);
    let mut array = Array::zeroed(length + 1)?;
    let greater = &mut *array;
    for row in 0..length {
        prefetch_ahead(greater, suffixes, row);
        let position = suffixes[row];
        while height > 0 && suffixes[height - 1] > position {
            height -= 1;
            greater[suffixes[height] as usize] = position;
        }
        suffixes[height] = position;
        height += 1;
    }
    for &position in suffixes[..height].iter().chain([&(length as u32)]) {
        greater[position as usize] = length as u32;
    }
    Ok(array)
}

/// Counts the phrases of LZ77, and turns `list` from the [`greater_neighbours`] into Φ.
fn count_phrases<L: Letter>(text: &[L], list: &mut [u32]) -> usize {
    let (mut phrases, mut next_phrase) = (0, 0);
    for position in 0..text.len() {
        prefetch_ahead(list, list, position);
        let greater = list[position] as usize;
        let smaller = std::mem::replace(&mut list[greater], position as u32);
        list[position] = smaller;
        if position == next_phrase {
            let [one, other] =
                [smaller as usize, greater].map(|source| common_prefix(text, position, source));
            (phrases, next_phrase) = (phrases + 1, position + one.max(other).max(1));
        }
    }
    phrases
}
