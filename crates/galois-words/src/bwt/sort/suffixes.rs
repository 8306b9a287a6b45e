//! Sorting rotations by ordinary suffix sorting. The alternating order sorts the suffixes of pairs of letters.
//!
//! The input is a cyclic word, or a part of one. A rotation that starts in the input continues with the
//! rotation that starts just after the input, the *pivot*. Give each position a letter that says both
//! its byte and whether its rotation is above the pivot, and append the pivot as a letter of its own.
//! That letter is unique, so suffixes sort as the rotations do.

use bytemuck::{Pod, cast_slice_mut};
use libsais::{IsValidOutputFor, SmallAlphabet, SuffixArrayConstruction};

use super::rotated;
use crate::memory::Array;
use crate::{Error, Order};

const LETTERS: usize = 258;
/// A pivot below the letters of all bytes. Every rotation of the text is above this pivot.
const TERMINATOR: u16 = 0;

/// The letter of a position. Only the positions with the pivot's own byte can lie on either side of the
/// pivot, so letters compare as their bytes do, and then by their side.
#[inline(always)]
pub fn letter(byte: u8, is_above_pivot: bool) -> u16 {
    u16::from(byte) + 2 * u16::from(is_above_pivot)
}

/// The letter of a pivot that begins with `byte`. It lies between the two other letters of that byte.
pub fn pivot_letter(byte: u8) -> u16 {
    u16::from(byte) + 1
}

/// The suffix array of the rotation of `word` that starts at `turn`. Suffixes compare as if that rotation ended
/// in a terminator below all bytes.
pub fn of_rotation(order: Order, word: &[u8], turn: usize) -> Result<Array<u32>, Error> {
    if word.is_empty() {
        return Ok(Vec::new().into());
    }
    if order == Order::Lexicographic {
        // libsais gets a copy even if `turn` is 0, because `word` may be a mapped file that another process changes.
        return sort_narrow(&rotated(word, turn)?);
    }
    let mut letters = Array::zeroed(word.len() + 1)?;
    for (start, bytes) in [(0, &word[turn..]), (word.len() - turn, &word[..turn])] {
        for (slot, &byte) in letters[start..].iter_mut().zip(bytes) {
            *slot = letter(byte, true);
        }
    }
    letters[word.len()] = TERMINATOR;
    sort(order, letters)
}

/// The positions of all `letters` but the last, which is the pivot, in the order of their rotations.
pub fn sort(order: Order, letters: Array<u16>) -> Result<Array<u32>, Error> {
    let length = letters.len() - 1;
    let symbols = Symbols::new(order, letters);
    // The narrowest symbols sort fastest. But libsais sets up tables for all 16-bit values, which pays
    // only on a long text.
    let mut sorted = match symbols.count {
        ..=0x100 => sort_narrow(&symbols.encode(|rank| rank as u8)?)?,
        0x101..=0x10000 if length >= 1 << 16 => sort_narrow(&symbols.encode(|rank| rank as u16)?)?,
        count => sort_wide(&mut symbols.encode(u32::cast_signed)?, count as usize)?,
    };
    // Map each index among the symbols to its position, and drop the pivot's row, without a branch.
    let (slots, mut kept, odd_start) = (&mut *sorted, 0, length / 2 + 1);
    for row in 0..slots.len() {
        let mut position = slots[row] as usize;
        if order == Order::Alternating {
            let is_odd = usize::from(position >= odd_start);
            position = 2 * (position - is_odd * odd_start) + is_odd;
        }
        slots[kept] = position as u32;
        kept += usize::from(position != length);
    }
    sorted.truncate(length);
    Ok(sorted)
}

/// The suffix array of 8-bit or 16-bit symbols, by libsais.
fn sort_narrow<T: SmallAlphabet>(text: &[T]) -> Result<Array<u32>, Error>
where
    i32: IsValidOutputFor<T>,
{
    let mut sorted = Array::zeroed(text.len())?;
    let buffer: &mut [i32] = cast_slice_mut(&mut sorted);
    let construction = SuffixArrayConstruction::for_text(text).in_borrowed_buffer(buffer);
    construction.single_threaded().run().map_err(|_| Error::needing(0))?;
    Ok(sorted)
}

/// The suffix array of symbols below `alphabet_size`, by libsais.
fn sort_wide(text: &mut [i32], alphabet_size: usize) -> Result<Array<u32>, Error> {
    // The fastest path of libsais keeps six numbers for each symbol behind the suffix array.
    let mut sorted = Array::zeroed(text.len() + 6 * alphabet_size + 1024)?;
    let buffer: &mut [i32] = cast_slice_mut(&mut sorted);
    let construction = SuffixArrayConstruction::for_text_mut(text).in_borrowed_buffer(buffer);
    construction.single_threaded().run().map_err(|_| Error::needing(0))?;
    sorted.truncate(text.len());
    Ok(sorted)
}

/// The symbols that libsais sorts: dense ranks of the letters that occur, or in the alternating order of
/// the pairs that occur. `ranks` has an entry only for occurring letters, so a short text sets up little.
struct Symbols {
    order: Order,
    letters: Array<u16>,
    /// What each letter adds to an index into `ranks`: as the first letter of a pair, and as the second.
    places: [[u32; 2]; LETTERS],
    ranks: Vec<u32>,
    count: u32,
}

impl Symbols {
    fn new(order: Order, letters: Array<u16>) -> Self {
        let mut dense = [0; LETTERS];
        for &letter in letters.iter() {
            dense[usize::from(letter)] = 1;
        }
        let sigma = prefix_sums(&mut dense);
        let (places, size) = match order {
            Order::Lexicographic => (dense.map(|rank| [rank, 0]), sigma),
            Order::Alternating => {
                (dense.map(|rank| [rank * sigma, sigma.saturating_sub(rank + 1)]), sigma * sigma)
            }
        };
        let symbols = Self { order, letters, places, ranks: Vec::new(), count: 0 };
        let mut ranks = vec![u32::from(order == Order::Lexicographic); size as usize];
        if order == Order::Alternating {
            symbols.for_each(|_, place| ranks[place] = 1);
        }
        Self { count: prefix_sums(&mut ranks), ranks, ..symbols }
    }

    /// Calls `visit` with each position, and with the index of that position's symbol in `ranks`.
    #[inline(always)]
    fn for_each(&self, mut visit: impl FnMut(usize, usize)) {
        let place = |first: u16, second: u16| {
            (self.places[usize::from(first)][0] + self.places[usize::from(second)][1]) as usize
        };
        for (position, pair) in self.letters.windows(2).enumerate() {
            visit(position, place(pair[0], pair[1]));
        }
        let pivot = self.letters[self.letters.len() - 1];
        visit(self.letters.len() - 1, place(pivot, pivot));
    }

    /// Pairs come as two lists: those at even positions, then the others. Each list ends in a pair
    /// with the pivot, so no comparison runs from one into the other. Consumes the letters, so that
    /// they are freed before the suffix array is allocated.
    fn encode<T: Pod + Default>(self, narrow: impl Fn(u32) -> T) -> Result<Array<T>, Error> {
        let mut encoded = Array::zeroed(self.letters.len())?;
        let (slots, odd_start) = (&mut *encoded, self.letters.len().div_ceil(2));
        let is_paired = self.order == Order::Alternating;
        self.for_each(|position, place| {
            let index = if is_paired { position / 2 + position % 2 * odd_start } else { position };
            slots[index] = narrow(self.ranks[place]);
        });
        Ok(encoded)
    }
}

/// Replaces each count by the sum of those before it, and returns the total. Marks of 0 and 1 thus become ranks.
pub fn prefix_sums(counts: &mut [u32]) -> u32 {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total);
    }
    total
}
