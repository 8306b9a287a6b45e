//! Estimates the memory of a grammar that has not fitted, so that a refusal can name an amount that works.
//!
//! | a text needs rules for | measured by |
//! | --- | --- |
//! | each new substring of up to 32 bytes | [`substrings`] |
//! | each new arrangement of longer pieces, such as a few lines in random order, or runs of many lengths | [`arrangements`] |

use super::sample::substrings;
use crate::scan::Scanner;

/// The average distance between two symbols of the lowest level in [`arrangements`].
const SPACING: usize = 16;

/// The memory that a refusal names for the grammar of `text`. The text holds so many `words`, and its grammar has
/// not fitted `tried` bytes. The amount is also enough for a transform or a run-length index through that grammar.
pub(crate) fn memory_to_ask_for(text: &[u8], words: usize, tried: usize) -> usize {
    const FIXED: usize = 4 << 20;
    const PER_SUBSTRING: usize = 96;
    const PER_ARRANGEMENT: usize = 256;
    const PER_WORD: usize = 64;
    let rules = (PER_SUBSTRING * substrings(text)).max(PER_ARRANGEMENT * arrangements(text));
    let estimate = FIXED + rules + PER_WORD * words;
    if tried < estimate || tried == usize::MAX { estimate } else { tried.saturating_mul(2) }
}

/// The memory of the rules alone, for a random text with the length and the alphabet of `text`. Few texts have more rules.
pub(crate) fn memory_of_random_text(text: &[u8]) -> usize {
    let bits = Scanner::new().alphabet_size(text).next_power_of_two().ilog2() as usize;
    text.len().saturating_mul((4 * bits + 5).min(32))
}

/// A generous estimate of the number of runs in the BWT of `text`. It may exceed the length of the text.
pub(crate) fn most_runs(text: &[u8]) -> usize {
    // In the texts that we measured, the runs are fewer than the greater of these two. A quarter more covers
    // the error of the estimates.
    substrings(text).max(SPACING * arrangements(text)) / 4 * 5
}

/// An estimate of the number of rules in a coarse grammar of `text`, which is built on hashes and never stored.
///
/// The lowest level has a symbol at one in [`SPACING`] positions: a hash of the last 64 bytes, and of the distance
/// from the symbol before. Each level joins its ascending stretches into the symbols of the next level, with one rule
/// for each run of equal symbols that is joined. Equal parts of the text therefore get equal rules, and the
/// HyperLogLog of Flajolet et al. counts the distinct ones.
fn arrangements(text: &[u8]) -> usize {
    const REGISTERS: usize = 256;
    let mix = |number: u64| (number ^ number >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let (mut window, mut distance, mut registers) = (0u64, 0, [0; REGISTERS]);
    // The last symbol of each level, and the rule for the stretch that ends in it.
    let mut levels = [(0, 0); 64];
    for &byte in text {
        window = (window << 1).wrapping_add(mix(u64::from(byte) + 1));
        distance += 1;
        let is_symbol = window < u64::MAX / SPACING as u64;
        let mut next = is_symbol.then(|| window ^ std::mem::take(&mut distance));
        for (last, rule) in &mut levels {
            let Some(symbol) = next else { break };
            next = (symbol < *last).then(|| std::mem::take(rule));
            *rule = mix(mix(rule.rotate_left(17) ^ symbol));
            if std::mem::replace(last, symbol) != symbol {
                let register = &mut registers[(*rule >> 56) as usize];
                *register = (*rule << 8).leading_zeros().max(*register);
            }
        }
    }
    let sum: f64 = registers.iter().map(|&zeros| 0.5f64.powi(zeros as i32 + 1)).sum();
    (0.72 * REGISTERS.pow(2) as f64 / sum) as usize
}
