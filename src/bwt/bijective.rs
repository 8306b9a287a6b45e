//! The bijective transforms: the rotations of all factors, sorted together.

use super::buckets::Symbol;
use super::induced_sort::Cycles;
use super::position_set::PositionSet;
use super::{Error, LOOKAHEAD, check_length, pair, reserved, zeroed};
use crate::prefetch::prefetch;
use crate::scan::Scanner;
use crate::{Order, Run, lyndon};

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
    let factors = Scanner::new().factorize(order, text).flat_map(Run::factors);
    let mut starts = PositionSet::new(text.len())?;
    if order == Order::Lexicographic {
        factors.for_each(|factor| starts.insert(factor.start));
        return last_column(Cycles { symbols: text, starts, alphabet_size: 1 << 8 }, |byte| byte);
    }

    // Stepping by two goes round a factor of odd length in one cycle, and of even length in two.
    let mut pairs = reserved(text.len())?;
    for place in factors {
        let factor = &text[place.clone()];
        for start in [0, 1] {
            let (whole, rest) = factor[start..].as_chunks();
            pairs.extend(whole.iter().map(|&[first, second]| pair(first, second)));
            pairs.extend(rest.iter().map(|&last| pair(last, factor[0])));
        }
        starts.insert(place.start);
        if factor.len().is_multiple_of(2) {
            let second_start = place.start + factor.len() / 2;
            let second_cycle = &mut pairs[second_start..];
            second_cycle.rotate_left(lyndon::least_rotation(second_cycle).offset);
            starts.insert(second_start);
        }
    }
    last_column(Cycles { symbols: &pairs, starts, alphabet_size: 1 << 16 }, |pair| !(pair as u8))
}

fn last_column<T: Symbol>(
    cycles: Cycles<T>,
    last_byte: impl Fn(T) -> u8,
) -> Result<Vec<u8>, Error> {
    let mut sorted = zeroed(cycles.symbols.len())?;
    cycles.sort(&mut sorted)?;
    let mut column = reserved(sorted.len())?;
    column.extend(sorted.iter().enumerate().map(|(index, &position)| {
        prefetch(cycles.symbols, sorted.get(index + LOOKAHEAD).map_or(0, |&ahead| ahead as usize));
        last_byte(cycles.symbols[cycles.after_predecessor(position as usize) - 1])
    }));
    Ok(column)
}
