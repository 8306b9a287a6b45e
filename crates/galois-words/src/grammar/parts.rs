//! Shares the reading of one long word among threads.
//!
//! A word has the same symbol wherever it occurs (see `stack.rs`), so a part of the text can be read
//! without its neighbours. Each thread builds the grammar of one part. The first grammar then takes in the
//! rules of the others, and reads the factors of all parts as if they had been predicted.
//!
//! A factor of a part may have to be split in that second reading. Its rule then stays in the grammar
//! unused, which does no harm to a transform. So only transforms use threads, and counts of rules do not.

use std::ops::Range;

use super::allowance::Growing;
use super::circle::Circle;
use super::reader::Reader;
use super::rules::{Node, Rules};
use super::{Factor, Id, Settings, Stop};
use crate::{Order, threads};

/// The number of parts for a word of `length` bytes.
pub(super) fn count(length: usize, settings: Settings) -> usize {
    (length / settings.shortest_part).clamp(1, settings.threads)
}

/// Reads `circle` in so many `parts`. Returns a reader that knows all their rules and has an empty stack,
/// and the factors of all parts from right to left. No factor crosses the seam.
pub(super) fn read<'a>(
    order: Order,
    text: &'a [u8],
    circle: &Circle,
    parts: usize,
    settings: Settings,
) -> Result<(Reader<'a>, Growing<Factor>), Stop> {
    let share = Settings { memory: settings.memory / parts, ..settings };
    let boundary = |part: usize| circle.place.end - (part * circle.place.len()).div_ceil(parts);
    let mut results = Vec::from_iter((0..parts).map(|_| Err(Stop::OutOfMemory)));
    threads::for_each(parts, results.iter_mut().enumerate(), |(part, result)| {
        *result = read_part(order, text, circle, boundary(part + 1)..boundary(part), share);
    });

    let mut others = results.into_iter().collect::<Result<Vec<_>, _>>()?;
    let (mut reader, mut factors) = others.remove(0);
    for (other, its_factors) in others {
        take_in(&mut reader.stack.rules, &mut factors, other, its_factors)?;
    }
    Ok((reader, factors))
}

fn read_part<'a>(
    order: Order,
    text: &'a [u8],
    circle: &Circle,
    positions: Range<usize>,
    settings: Settings,
) -> Result<(Reader<'a>, Growing<Factor>), Stop> {
    let (mut reader, mut factors) =
        (Reader::new(order, text, positions.len(), settings)?, Growing::default());
    reader.begin(circle.clone());
    for side in circle.split(positions).into_iter().rev() {
        reader.read(side)?;
        reader.stack.move_to(&mut factors)?;
    }
    Ok((reader, factors))
}

/// Adds the rules of an `other` reader to `rules`, and its factors to `factors`, under their new names.
fn take_in(
    rules: &mut Rules,
    factors: &mut Growing<Factor>,
    other: Reader,
    its_factors: Growing<Factor>,
) -> Result<(), Stop> {
    let (symbols, allowance) = other.finish().finish();
    rules.allowance.0 += allowance.0;
    let mut names = rules.allowance.array::<Id>(symbols.nodes.len())?;
    for (symbol, node) in symbols.nodes.iter().enumerate() {
        names[symbol] = if symbol < symbols.letters {
            symbol as Id
        } else {
            let [left, right] = [node.left, node.right].map(|child| names[child as usize]);
            rules.name(Node::new(node.kind(), left, right, node.length()))?
        };
    }
    for &factor in its_factors.iter() {
        rules
            .allowance
            .push(factors, Factor { symbol: names[factor.symbol as usize], ..factor })?;
    }
    rules.allowance.free_array(names);
    rules.allowance.free(symbols.nodes);
    rules.allowance.free(its_factors);
    Ok(())
}
