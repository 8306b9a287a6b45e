//! Sorting the rotations of Lyndon words over an alphabet so large that many symbols occur only once.
//!
//! Such a symbol ends every comparison that reaches it. So a sort by the first symbol has found the
//! row of its position, and what follows it cannot matter to any rotation that starts earlier:
//!
//! ```text
//! sort the positions by their symbols
//! keep the positions whose symbols tie, the position after each, and the start of each word
//! sort the rotations of the shortened words by induced sorting, and put them into their rows
//! ```
//!
//! Induced sorting would miss the cache in each of its passes over such an alphabet.

use super::PositionSet;
use super::induced::{Goal, InducedSort};
use crate::Error;
use crate::bwt::letter::{Letter, counts};
use crate::bwt::ranking::BySymbol;
use crate::memory::Array;

/// Whether most pairs of neighbours would be unique if these `ranks` were shuffled. That holds for a
/// permutation, but not for the words of a natural language. The estimate affects only the speed.
pub fn are_rare_among_pairs(ranks: &[impl Letter]) -> Result<bool, Error> {
    let (counts, length) = (counts(ranks)?, ranks.len() as f64);
    let coincidence: f64 = counts.iter().map(|&count| (count as f64 / length).powi(2)).sum();
    Ok(length * coincidence.powi(2) < 0.25)
}

/// All positions, in the order of [`InducedSort::rows`].
pub fn sort(symbols: Array<u64>, starts: &PositionSet) -> Result<Array<u32>, Error> {
    let (length, sorted) = (symbols.len(), BySymbol::new(&symbols)?);
    drop(symbols);
    let mut kept = PositionSet::new(length)?;
    starts.ranges().for_each(|word| kept.insert(word.start));
    for position in sorted.groups().filter(|equal| equal.len() > 1).flatten() {
        kept.insert(position as usize);
        kept.insert(position as usize + 1);
    }

    // Dense ranks for the symbols that are kept.
    let (mut ranks, mut sigma) = (Array::<u32>::zeroed(length)?, 0);
    for equal in sorted.groups() {
        let mut is_used = false;
        for position in equal.filter(|&position| kept.contains(position as usize)) {
            ranks[position as usize] = sigma;
            is_used = true;
        }
        sigma += u32::from(is_used);
    }
    let mut rows = Array::of(length, sorted.groups().flatten())?;
    drop(sorted);

    // The shortened words, and where each of their symbols came from.
    let places = kept.ranges().map(|range| range.start as u32);
    let places = Array::of(places.clone().count(), places)?;
    let mut kept_starts = PositionSet::new(places.len())?;
    for (index, &place) in places.iter().enumerate() {
        ranks[index] = ranks[place as usize];
        if starts.contains(place as usize) {
            kept_starts.insert(index);
        }
    }
    let shortened = &ranks[..places.len()];
    let order = InducedSort::new(shortened, &kept_starts, sigma as usize)?.rows(Goal::Positions)?;

    let kept_rows = rows.iter_mut().filter(|position| kept.contains(**position as usize));
    for (position, &index) in kept_rows.zip(order.iter()) {
        *position = places[index as usize];
    }
    Ok(rows)
}
