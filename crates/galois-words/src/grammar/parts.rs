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

/// Reads `circle` in so many `parts`. The resulting reader has an empty stack and the rules of all parts, and
/// [knows](Reader::known) their factors. No factor crosses the seam.
pub(super) fn read(source: Source, circle: Circle, parts: usize) -> Result<Reader, Stop> {
    let share = Source { memory: source.memory / parts, ..source };
    let boundary = |part: usize| circle.end - (part * (circle.end - circle.start)).div_ceil(parts);
    let read_part = |part| {
        let (positions, mut factors) = (boundary(part + 1)..boundary(part), Growing::default());
        let mut reader = Reader::new(share, positions.len())?;
        for side in reader.comparer.begin(circle, positions) {
            reader.read(side)?;
            reader.stack.move_to(&mut factors)?;
        }
        Ok((reader, factors))
    };
    let mut results = Vec::from_iter((0..parts).map(|_| Err(Stop::OutOfMemory)));
    threads::for_each(parts, (0..).zip(&mut results), |(part, result)| *result = read_part(part));

    let mut others = results.into_iter().collect::<Result<Vec<_>, _>>()?;
    let (mut reader, mut factors) = others.remove(0);
    // The first part takes in the rules and the factors of each other part, under their new names.
    let rules = &mut reader.stack.rules;
    for (other, its_factors) in others {
        let (symbols, allowance) = other.finish();
        rules.allowance.0 += allowance.0;
        let mut names = rules.allowance.array::<Id>(symbols.nodes.len())?;
        for (symbol, node) in symbols.nodes.iter().enumerate() {
            let [left, right] = [node.left, node.right].map(|child| names[child as usize]);
            let renamed = Node::new(node.kind(), left, right, node.length());
            names[symbol] =
                if symbol < symbols.letters { symbol as Id } else { rules.name(renamed)? };
        }
        for &factor in its_factors.iter() {
            let symbol = names[factor.symbol as usize];
            rules.allowance.push(&mut factors, Factor { symbol, ..factor })?;
        }
        rules.allowance.free_array(names);
        rules.allowance.free(symbols.nodes);
        rules.allowance.free(its_factors);
    }
    factors.reverse();
    reader.known = factors;
    Ok(reader)
}
