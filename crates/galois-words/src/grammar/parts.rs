//! Shares the reading of one long word among threads.
//!
//! A word has the same symbol wherever it occurs (see `stack.rs`), so a part of the text can be read
//! without its neighbours. Each thread builds the grammar of one part. The first grammar then takes in the
//! rules of the others, and reads the factors of all parts as if they had been predicted.
//!
//! A factor of a part may have to be split in that second reading. Its rule then stays in the grammar
//! unused, which does no harm to a transform. So only transforms use threads, and counts of rules do not.

use super::allowance::Growing;
use super::circle::Circle;
use super::reader::Reader;
use super::rules::Node;
use super::{Factor, Id, Source, Stop};
use crate::threads;

/// A reader with an empty stack, and the factors that it has found, from right to left. No factor crosses the seam.
type Part<'a> = (Reader<'a>, Growing<Factor>);

/// Reads `circle` in so many `parts`. The result has the rules and the factors of all parts.
pub(super) fn read(source: Source, circle: Circle, parts: usize) -> Result<Part, Stop> {
    let share = Source { memory: source.memory / parts, ..source };
    let boundary = |part: usize| circle.end - (part * (circle.end - circle.start)).div_ceil(parts);
    let read_part = |part| {
        let (positions, mut factors) = (boundary(part + 1)..boundary(part), Growing::default());
        let mut reader = Reader::new(share, positions.len())?;
        for side in reader.begin(circle, positions) {
            reader.read(side)?;
            reader.stack.move_to(&mut factors)?;
        }
        Ok((reader, factors))
    };
    let mut results = Vec::from_iter((0..parts).map(|_| Err(Stop::OutOfMemory)));
    threads::for_each(parts, results.iter_mut().enumerate(), |(part, result)| {
        *result = read_part(part);
    });

    let mut others = results.into_iter().collect::<Result<Vec<_>, _>>()?;
    let first = others.remove(0);
    others.into_iter().try_fold(first, take_in)
}

/// Adds the rules and the factors of an `other` part to a first part, under their new names.
fn take_in<'a>((mut reader, mut factors): Part<'a>, other: Part) -> Result<Part<'a>, Stop> {
    let (rules, (other, its_factors)) = (&mut reader.stack.rules, other);
    let (symbols, allowance) = other.finish();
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
        let symbol = names[factor.symbol as usize];
        rules.allowance.push(&mut factors, Factor { symbol, ..factor })?;
    }
    rules.allowance.free_array(names);
    rules.allowance.free(symbols.nodes);
    rules.allowance.free(its_factors);
    Ok((reader, factors))
}
