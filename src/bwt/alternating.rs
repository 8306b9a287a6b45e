//! The alternating BWT of a Galois word, by ordinary suffix sorting of its pairs.

use libsais::{IsValidOutputFor, SmallAlphabet, SuffixArrayConstruction};

use super::{Error, Transform, gather, pair, rotated};
use crate::memory::{reserved, zeroed};

/// The transform of a primitive `word` whose Galois rotation starts at `offset`.
pub(super) fn transform(word: &[u8], offset: usize) -> Result<Transform, Error> {
    let ends = sorted_ends(word, offset)?;
    let row = ends.iter().take_while(|&&end| end as usize != word.len() - 1).count();
    Ok(Transform { column: gather(word, &ends)?, row })
}

/// The position in `word` at which each rotation ends.
pub(super) fn sorted_ends(word: &[u8], offset: usize) -> Result<Vec<i32>, Error> {
    let length = word.len();
    let galois = rotated(word, offset)?;
    let ranks = PairRanks::of(&galois);
    // The narrowest symbols sort fastest.
    let mut sorted = match ranks.count {
        ..=0x100 => sort_suffixes(ranks.encode(galois, |rank| rank as u8)?)?,
        0x101..=0x10000 => sort_suffixes(ranks.encode(galois, |rank| rank as u16)?)?,
        _ => sort_suffixes_of_wide_symbols(ranks.encode(galois, u32::cast_signed)?)?,
    };

    // From an index among the pairs to the position in `word` at which that rotation ends.
    let first_half = length.div_ceil(2);
    let wrap = |position: usize| position.min(position.wrapping_sub(length));
    for entry in &mut sorted {
        let index = *entry as usize;
        let in_second_half = usize::from(index >= first_half);
        let start = 2 * (index - in_second_half * first_half) + (length - 1 + in_second_half) % 2;
        *entry = wrap(wrap(start + offset) + length - 1) as i32;
    }
    Ok(sorted)
}

pub(super) fn sort_suffixes<T: SmallAlphabet>(text: Vec<T>) -> Result<Vec<i32>, Error>
where
    i32: IsValidOutputFor<T>,
{
    let mut sorted = zeroed(text.len())?;
    let construction = SuffixArrayConstruction::for_text(&text).in_borrowed_buffer(&mut sorted);
    construction.single_threaded().run().map_err(|_| Error::OutOfMemory)?;
    Ok(sorted)
}

fn sort_suffixes_of_wide_symbols(mut text: Vec<i32>) -> Result<Vec<i32>, Error> {
    let mut sorted = zeroed(text.len())?;
    let construction =
        SuffixArrayConstruction::for_text_mut(&mut text).in_borrowed_buffer(&mut sorted);
    construction.single_threaded().run().map_err(|_| Error::OutOfMemory)?;
    Ok(sorted)
}

/// Dense ranks for the pairs in a word, and for its last byte, which sorts after the pairs that
/// begin with it: what follows it is the least rotation, at an offset that compares in reverse.
struct PairRanks {
    of_pair: Vec<u32>,
    of_last: u32,
    count: u32,
}

impl PairRanks {
    fn of(word: &[u8]) -> Self {
        let mut ranks = Self { of_pair: vec![0; 1 << 16], of_last: 0, count: 0 };
        for window in word.windows(2) {
            ranks.of_pair[usize::from(pair(window[0], window[1]))] = 1;
        }
        for (first, slots) in (0..=u8::MAX).zip(ranks.of_pair.chunks_mut(256)) {
            for slot in slots {
                ranks.count += std::mem::replace(slot, ranks.count);
            }
            if word.last() == Some(&first) {
                ranks.of_last = ranks.count;
                ranks.count += 1;
            }
        }
        ranks
    }

    /// The pairs at the positions with the parity of the last, then the others. Consumes `word`,
    /// so that it is freed before the suffix array is allocated.
    fn encode<T>(&self, word: Vec<u8>, narrow: impl Fn(u32) -> T) -> Result<Vec<T>, Error> {
        let pairs_from = |start: usize| {
            let pairs = word[start..].as_chunks().0.iter();
            pairs.map(|&[first, second]| narrow(self.of_pair[usize::from(pair(first, second))]))
        };
        let mut symbols = reserved(word.len())?;
        symbols.extend(pairs_from((word.len() - 1) % 2));
        symbols.push(narrow(self.of_last));
        symbols.extend(pairs_from(word.len() % 2));
        Ok(symbols)
    }
}
