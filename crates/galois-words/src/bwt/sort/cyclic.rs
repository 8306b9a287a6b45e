//! The rotations of many Galois (or Lyndon) words, sorted together by their infinite repetitions. This is
//! the sort of the bijective and the extended BWT. This file prepares the words, and `induced.rs` sorts.

use std::borrow::Cow;

use bytemuck::Pod;

use super::induced::{Goal, InducedSort};
use super::{PositionSet, ties};
use crate::bwt::circular::CircularWord;
use crate::bwt::letter::{Letter, sigma};
use crate::memory::{Array, collected, reserved};
use crate::{Error, Order, Run};

/// Prepares circular `words` of `text`, with this `length` in all, for the sort. Returns their least rotations
/// end to end, and the positions at which the copies of the roots start there.
pub fn least_rotations<L: Letter>(
    text: &[L],
    words: impl Iterator<Item = CircularWord>,
    length: usize,
) -> Result<(Vec<L>, PositionSet), Error> {
    let (mut turned, mut starts) = (reserved(length)?, PositionSet::new(length)?);
    for word in words {
        starts.insert_starts(Run { offset: turned.len(), ..word.roots });
        word.least_rotation(text).into_iter().for_each(|part| turned.extend_from_slice(part));
    }
    Ok((turned, starts))
}

/// The last column of the sorted rotations of the Galois (or Lyndon) words that begin at `starts`.
pub fn column(order: Order, text: Cow<[u8]>, mut starts: PositionSet) -> Result<Vec<u8>, Error> {
    if order == Order::Lexicographic {
        let bytes = InducedSort::new(&text, &starts, 1 << 8)?.rows(Goal::LastSymbols)?;
        return collected(bytes.iter().map(|&byte| byte as u8));
    }
    let mut pairs = pairs(text, &mut starts, |_, _| {}, pair_of_bytes)?;
    let last_bytes = rank_densely(&mut pairs);
    let ranks = InducedSort::new(&pairs, &starts, last_bytes.len())?.rows(Goal::LastSymbols)?;
    collected(ranks.iter().map(|&rank| last_bytes[rank as usize]))
}

/// Sorts the rotations of Galois (or Lyndon) words that lie end to end, and returns the position of each row. Equal
/// rotations go by position. In the alternating order the positions are indexes into the pairs, which [`offset_of_pair`]
/// maps back. The last column is written to `column`, which may be empty.
///
/// The alternating order is the lexicographic one on pairs of bytes. A word gives its pairs at even
/// offsets, and then those at odd ones: one cyclic word if its length is odd, and else two. The sort takes
/// only Lyndon words, so the second of two is rotated. `on_turn` is then called with the start of the
/// original word and the offset of that rotation.
pub fn sort_words(
    order: Order,
    text: Cow<[u8]>,
    mut starts: PositionSet,
    on_turn: impl FnMut(usize, usize),
    column: &mut [u8],
) -> Result<Array<u32>, Error> {
    if order == Order::Lexicographic {
        return InducedSort::new(&text, &starts, 1 << 8)?.positions(column, |byte| byte);
    }
    let mut pairs = pairs(text, &mut starts, on_turn, pair_of_bytes)?;
    let last_bytes = rank_densely(&mut pairs);
    let last_byte = |rank| last_bytes[usize::from(rank)];
    InducedSort::new(&pairs, &starts, last_bytes.len())?.positions(column, last_byte)
}

/// The positions that [`sort_words`] gives, for words of ranks.
pub fn sort_words_of_ranks<L: Letter>(
    order: Order,
    text: Vec<L>,
    mut starts: PositionSet,
    on_turn: impl FnMut(usize, usize),
) -> Result<Array<u32>, Error> {
    let pair = |first: L, second: u32| u64::from(first.into()) << u32::BITS | u64::from(second);
    if order == Order::Alternating {
        let pair = |first, second: L| pair(first, !second.into());
        return ties::sort(pairs(text.into(), &mut starts, on_turn, pair)?, &starts);
    }
    if !ties::are_rare_among_pairs(&text)? {
        return InducedSort::new(&text, &starts, sigma(&text))?.rows(Goal::Positions);
    }
    // Pairing each rank with its successor keeps the order, and leaves fewer ties.
    let nexts = starts.ranges().flat_map(|word| {
        let (first, rest) = text[word].split_at(1);
        rest.iter().chain(first)
    });
    let pairs = text.iter().zip(nexts).map(|(&rank, &next)| pair(rank, next.into()));
    let pairs = Array::of(text.len(), pairs)?;
    drop(text);
    ties::sort(pairs, &starts)
}

/// Lays out the pairs as [`sort_words`] describes, and adds the new words to `starts`. `pair` encodes two
/// letters so that the second compares in reverse. The text is consumed, and so freed before the sort.
fn pairs<L: Letter, P: Ord + Pod + Default>(
    text: Cow<[L]>,
    starts: &mut PositionSet,
    mut on_turn: impl FnMut(usize, usize),
    pair: impl Fn(L, L) -> P + Copy,
) -> Result<Array<P>, Error> {
    let (mut pairs, mut place) = (Array::zeroed(text.len())?, 0..0);
    while place.end < text.len() {
        place = place.end..starts.next_after(place.end);
        let word = &text[place.clone()];
        let (even, odd) = pairs[place.clone()].split_at_mut(word.len().div_ceil(2));
        write_pairs(word, word[0], even, pair);
        write_pairs(&word[1..], word[0], odd, pair);
        if word.len().is_multiple_of(2) {
            let turn = crate::lyndon::least_rotation(odd).offset;
            odd.rotate_left(turn);
            on_turn(place.start, turn);
            starts.insert(place.start + even.len());
        }
    }
    Ok(pairs)
}

/// The offset in a word of `length` letters at which the pair at `index` begins. `turn` is the offset that
/// `on_turn` got. There is no branch, because even and odd pairs are equally likely.
#[inline(always)]
pub(super) fn offset_of_pair(index: u32, length: u32, turn: u32) -> u32 {
    let turned = index.wrapping_sub(length.div_ceil(2)).wrapping_add(turn);
    let odd_offset = turned.min(turned.wrapping_sub(length / 2)).wrapping_mul(2) | 1;
    std::hint::select_unpredictable(index < length.div_ceil(2), 2 * index, odd_offset)
}

/// Returns the second byte of the pair that each symbol stands for. If there are fewer than 65,536
/// pairs, they are first replaced by dense ranks, so that the sort's tables are no longer than the
/// text.
fn rank_densely(pairs: &mut [u16]) -> Vec<u8> {
    let last_byte = |pair: usize| !(pair as u8);
    if pairs.len() >= 1 << 16 {
        return (0..1 << 16).map(last_byte).collect();
    }
    // A bit set of the pairs that occur, without its empty 64-bit words at either end.
    let first = pairs.iter().min().map_or(0, |&pair| usize::from(pair / 64));
    let end = pairs.iter().max().map_or(0, |&pair| usize::from(pair / 64) + 1);
    let mut words = vec![0u64; end - first];
    for &pair in &*pairs {
        words[usize::from(pair / 64) - first] |= 1 << (pair % 64);
    }
    let (mut ranks_before, mut last_bytes) = (Vec::with_capacity(words.len()), Vec::new());
    for (index, mut bits) in (first..).zip(words.iter().copied()) {
        ranks_before.push(last_bytes.len() as u16);
        while bits != 0 {
            last_bytes.push(last_byte(64 * index + bits.trailing_zeros() as usize));
            bits &= bits - 1;
        }
    }
    for pair in pairs {
        let index = usize::from(*pair / 64) - first;
        *pair =
            ranks_before[index] + (words[index] & !(u64::MAX << (*pair % 64))).count_ones() as u16;
    }
    last_bytes
}

/// A number that compares as two bytes do in the alternating order.
#[inline(always)]
pub fn pair_of_bytes(first: u8, second: u8) -> u16 {
    u16::from_be_bytes([first, !second])
}

/// Pairs up `letters`. If their number is odd, the last letter pairs with `next`.
#[inline(always)]
pub fn write_pairs<L: Copy, P>(letters: &[L], next: L, pairs: &mut [P], pair: impl Fn(L, L) -> P) {
    let (whole, rest) = letters.as_chunks();
    for (slot, &[first, second]) in pairs.iter_mut().zip(whole) {
        *slot = pair(first, second);
    }
    if let [last] = *rest {
        pairs[whole.len()] = pair(last, next);
    }
}
