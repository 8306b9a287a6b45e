//! A transform together with the place of each rotation in the text, which an index samples.
//!
//! Both functions return the column. A plain transform has one run: the copies of the text's root.

use super::alternating::{sort_suffixes, sorted_ends};
use super::bijective::{Sorted, sort_cycles};
use super::plain::of_power;
use super::position_set::PositionSet;
use super::{Error, check_length, gather, rotated};
use crate::memory::{push, zeroed};
use crate::scan::Scanner;
use crate::stretches::Stretches;
use crate::{Order, Run};

pub(crate) trait Visitor {
    /// Is called once for each distinct rotation, from the least to the greatest: with a run of
    /// equal factors, and the offset in one of them at which the rotation starts.
    fn visit(&mut self, run: Run, offset: usize);
}

pub(crate) fn plain(
    order: Order,
    text: &[u8],
    visitor: &mut impl Visitor,
) -> Result<Vec<u8>, Error> {
    check_length(text)?;
    if text.is_empty() {
        return Ok(Vec::new());
    }
    let rotation = Scanner::new().least_rotation(order, text);
    let run = Run { offset: 0, length: text.len() / rotation.exponent, repeats: rotation.exponent };
    let root = &text[..run.length];
    let wrap = |position: usize| position.min(position.wrapping_sub(run.length));
    let ends = match order {
        Order::Alternating => sorted_ends(root, rotation.offset)?,
        Order::Lexicographic => {
            let mut sorted = sort_suffixes(rotated(root, rotation.offset)?)?;
            let back = wrap(rotation.offset + run.length - 1);
            sorted.iter_mut().for_each(|entry| *entry = wrap(*entry as usize + back) as i32);
            sorted
        }
    };
    ends.iter().for_each(|&end| visitor.visit(run, wrap(end as usize + 1)));
    of_power(gather(root, &ends)?, run.repeats)
}

pub(crate) fn bijective(
    order: Order,
    text: &[u8],
    visitor: &mut impl Visitor,
) -> Result<Vec<u8>, Error> {
    check_length(text)?;
    let (mut starts, mut ends, mut lengths) =
        (PositionSet::new(text.len())?, Vec::new(), Vec::new());
    for run in Scanner::new().factorize(order, text) {
        starts.insert_starts(run);
        push(&mut ends, run.end() as u32)?;
        push(&mut lengths, run.length as u32)?;
    }
    let runs = Stretches::new(ends, text.len() as u32);
    let mut turns: Vec<u32> = zeroed(lengths.len())?;
    let Sorted { column, positions } = sort_cycles(order, text.into(), starts, |start, turn| {
        turns[runs.find(start as u32)] = turn as u32
    })?;

    let mut row = 0;
    while let Some(&position) = positions.get(row) {
        let index = runs.find(position);
        let (place, length) = (runs.get(index), lengths[index]);
        let (mut offset, mut repeats) = (position - place.start, 1);
        if place.end - place.start > length {
            (offset, repeats) = (offset % length, (place.end - place.start) / length);
        }
        if order == Order::Alternating {
            offset = offset_of_pair(offset, length, turns[index]);
        }
        visitor.visit(
            Run {
                offset: place.start as usize,
                length: length as usize,
                repeats: repeats as usize,
            },
            offset as usize,
        );
        row += repeats as usize;
    }
    Ok(column)
}

/// Undoes the layout of [`sort_cycles`], without a branch: both halves are equally likely.
#[inline(always)]
fn offset_of_pair(index: u32, length: u32, turn: u32) -> u32 {
    let turned = index.wrapping_sub(length.div_ceil(2)).wrapping_add(turn);
    let odd_offset = turned.min(turned.wrapping_sub(length / 2)).wrapping_mul(2) | 1;
    std::hint::select_unpredictable(index < length.div_ceil(2), 2 * index, odd_offset)
}
