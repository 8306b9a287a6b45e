//! Circular words as Galois (or Lyndon) words, which are what the sort of many words takes.

use std::ops::Range;

use super::PositionSet;
use crate::bwt::Error;
use crate::bwt::letter::Letter;
use crate::memory::reserved;
use crate::{Order, Rotation, Run};

/// A word as the copies of its root.
#[derive(Clone, Copy)]
pub struct Roots {
    pub run: Run,
    /// Where the least rotation of a root starts in it.
    pub turn: usize,
}

/// For the `words` that tile a text, none of which is empty.
pub fn roots<L: Letter>(
    order: Order,
    text: &[L],
    words: impl Iterator<Item = Range<usize>>,
) -> impl Iterator<Item = Roots> {
    words.map(move |place| {
        let Rotation { offset: turn, exponent } = L::least_rotation(order, &text[place.clone()]);
        Roots {
            run: Run { offset: place.start, length: place.len() / exponent, repeats: exponent },
            turn,
        }
    })
}

/// The text with each word turned, and where its roots start.
pub fn least_rotations<L: Letter>(
    text: &[L],
    words: impl Iterator<Item = Roots>,
) -> Result<(Vec<L>, PositionSet), Error> {
    let (mut turned, mut starts) = (reserved(text.len())?, PositionSet::new(text.len())?);
    for Roots { run, turn } in words {
        let (front, back) = text[run.offset..run.end()].split_at(turn);
        turned.extend_from_slice(back);
        turned.extend_from_slice(front);
        starts.insert_starts(run);
    }
    Ok((turned, starts))
}
