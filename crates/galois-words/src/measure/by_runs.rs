//! r, z, v and δ of a repetitive text, in memory that follows the runs of its BWT.
//!
//! The grammar gives the runs, and the positions at their ends. Φ (`lcp.rs`) takes the position at the top of a run to the
//! position at the bottom of the run above. From there up to the next such position, Φ moves all positions by the
//! same distance, and the PLCP value falls by 1 at each step. So Φ is an interval exchange (`exchange.rs`), whose rows are the
//! positions of the text, and whose intervals are the pieces of `pieces.rs`.

use super::{Measure, Values, pieces};
use crate::Order;
use crate::exchange::{ABOVE, END, Exchange, SOURCE, TARGET};
use crate::grammar::allowance::Allowance;
use crate::grammar::runs::RunColumn;
use crate::grammar::{Ends, Forest, Stop};
use crate::lcp::{LOOKAHEAD, common_prefix};
use crate::prefetch::prefetch;

/// The four measures, from the [terminated](Forest::terminated) Lyndon grammar of `text`, in so much `memory`.
pub fn measure(text: &[u8], forest: Forest, memory: usize) -> Result<Values, Stop> {
    let runs = forest.transform_with(Ends { top: text.len(), bottom: text.len() })?;
    let count = runs.runs().len();
    let phi = phi(text, runs, memory)?;
    // The last interval is the terminator's position alone.
    let pieces = phi.intervals[1..count].iter().map(|piece| (piece.label, piece.rows));
    let mut values = pieces::measure(text.len(), pieces)?;
    values.push((Measure::R(Order::Lexicographic), count as f64));
    values.push((Measure::Z, count_phrases(phi)? as f64));
    Ok(values)
}

/// Φ for `text` and its terminator. Each interval is labelled with its first PLCP value.
fn phi(text: &[u8], runs: RunColumn<Ends>, memory: usize) -> Result<Exchange<usize>, Stop> {
    let (ends, mut allowance) = (&runs.positions[..], Allowance(memory));
    // The start of each interval's source and target. The row above the top row is the bottom row.
    let mut above = ends.last().map_or(0, |ends| ends.bottom);
    let starts = &mut *allowance.array::<[usize; 2]>(ends.len())?;
    for (starts, ends) in starts.iter_mut().zip(ends) {
        *starts = [ends.top, std::mem::replace(&mut above, ends.bottom)];
    }
    drop(runs);
    starts.sort_unstable_by_key(|starts| starts[SOURCE]);

    let (mut phi, mut known) = (Exchange::new(starts.len(), &mut allowance)?, 0);
    for index in 0..starts.len() {
        prefetch(text, starts.get(index + LOOKAHEAD).map_or(0, |ahead| ahead[TARGET]));
        let [source, target] = starts[index];
        let rows = starts.get(index + 1).map_or(text.len() + 1, |next| next[SOURCE]) - source;
        let common = known + common_prefix(text, source + known, target + known);
        known = common.saturating_sub(rows);
        starts[index][SOURCE] = phi.add(rows, common);
        phi.link(SOURCE, starts[index][SOURCE], ABOVE, END);
    }
    starts.sort_unstable_by_key(|starts| starts[TARGET]);
    starts.iter().for_each(|&[interval, _]| phi.link(TARGET, interval, ABOVE, END));
    Ok(phi)
}

/// Counts the phrases of LZ77, from right to left.
///
/// The induction removes the last positions, and so leaves Φ for the suffixes that start earlier. The winner and the
/// loser of a step link the removed positions to their two neighbours among those suffixes, and one of the two has the longest match.
/// The matches of all those positions end at the same place. A phrase grows to the left as long as they reach its end. That
/// parse has as many phrases as the greedy one from the left, because both have the fewest possible.
fn count_phrases(mut phi: Exchange<usize>) -> Result<usize, Stop> {
    // The phrases from `end` on are counted. The positions from `unread` on have been removed.
    let (mut phrases, mut end, mut unread) = (0, phi.rows, phi.rows);
    let mut read = |start: usize, longest_match: usize| {
        while start + longest_match < end {
            (phrases, end) = (phrases + 1, unread.min(end - 1));
        }
        unread = start;
    };
    while let Some((winner, side)) = phi.winner() {
        let (start, first) = (phi.rows - phi.intervals[winner].rows, phi.intervals[winner].label);
        phi.shorten((winner, side), 0, 0, |loser, _, rest| {
            let of_winner = first.saturating_sub(rest);
            read(start + rest, loser.label.max(of_winner));
            loser.label = loser.label.min(of_winner);
            Ok(())
        })?;
    }
    read(0, 0);
    // The terminator has been a phrase too.
    Ok(phrases - 1)
}
