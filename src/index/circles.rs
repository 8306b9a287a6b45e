//! Records as circles.
//!
//! Their least rotations, from the greatest to the least, are a text whose factors are their roots.
//! Its bijective transform is their extended one, and backward search *without* corrections goes round
//! each factor. What is left is to turn a position in that text back to where its record was written.

use std::cmp::Ordering;
use std::ops::Range;

use super::Error;
use crate::Order;
use crate::memory::{push, reserved};
use crate::rank::table::{Table, number};
use crate::scan::Scanner;

/// A start among the least rotations, the record's own start, its length, and its least rotation's offset.
const ENTRY: usize = 16;

/// Its numbers are narrow, since there may be a circle for every other byte.
struct Circle {
    /// The first bytes of its infinite repetition, as a number that compares as they do.
    key: u64,
    start: u32,
    length: u32,
    root_length: u32,
    turn: u32,
}

pub(super) struct Joined {
    pub text: Vec<u8>,
    circles: Vec<Circle>,
}

pub(super) fn join(
    order: Order,
    text: &[u8],
    records: impl Iterator<Item = Range<usize>>,
) -> Result<Joined, Error> {
    let (scanner, mut circles, mut turned) = (Scanner::new(), Vec::new(), reserved(text.len())?);
    turned.extend_from_slice(text);
    for place in records.filter(|place| !place.is_empty()) {
        let word = &mut turned[place.clone()];
        let rotation = scanner.least_rotation(order, word);
        word.rotate_left(rotation.offset);
        let circle = Circle {
            key: key_of(order, word),
            start: place.start as u32,
            length: word.len() as u32,
            root_length: (word.len() / rotation.exponent) as u32,
            turn: rotation.offset as u32,
        };
        push(&mut circles, circle)?;
    }
    let root = |circle: &Circle| &turned[circle.start as usize..][..circle.root_length as usize];
    let descending = |left: &Circle, right: &Circle| {
        right
            .key
            .cmp(&left.key)
            .then_with(|| compare_roots(scanner, order, root(right), root(left)))
    };
    // The sort sets the copies of a root aside in one pass, as long as nothing breaks their ties.
    circles.sort_unstable_by(descending);
    for copies in circles.chunk_by_mut(|left, right| descending(left, right).is_eq()) {
        copies.sort_unstable_by_key(|circle| circle.start);
    }
    let mut text = reserved(text.len())?;
    for circle in &circles {
        text.extend_from_slice(&turned[circle.start as usize..][..circle.length as usize]);
    }
    Ok(Joined { text, circles })
}

fn key_of(order: Order, word: &[u8]) -> u64 {
    let key = word.iter().cycle().take(8).fold(0, |key, &byte| key << 8 | u64::from(byte));
    if order == Order::Alternating { key ^ 0x00ff_00ff_00ff_00ff } else { key }
}

/// [`Order::compare`] for Galois (or Lyndon) words, in the time of the shorter one.
///
/// If `u` is a prefix of `v`, the repetition of `u` compares with that of `v` as `u v v…` does. There
/// `v` itself stands against a later rotation of it, and is less. So the end of `u` is the least symbol.
fn compare_roots(scanner: Scanner, order: Order, left: &[u8], right: &[u8]) -> Ordering {
    let common = scanner.common_prefix(left, right);
    order.at(common, left.get(common).cmp(&right.get(common)))
}

/// Where each circle was written.
pub(super) struct Circles<'a> {
    /// As it is stored, in the place of the runs: those, an entry for each circle, and their number.
    pub table: Table<'a>,
    entries: Range<usize>,
}

impl<'a> Circles<'a> {
    pub fn new(runs: &[u8], joined: &Joined) -> Result<Self, Error> {
        let entries = runs.len()..runs.len() + ENTRY * joined.circles.len();
        let (mut table, mut start) = (reserved(entries.end + 4)?, 0);
        table.extend_from_slice(runs);
        for circle in &joined.circles {
            let fields = [start, circle.start, circle.length, circle.turn];
            table.extend_from_slice(fields.map(u32::to_le_bytes).as_flattened());
            start += circle.length;
        }
        table.extend((joined.circles.len() as u32).to_le_bytes());
        Ok(Self { table: Table::Grown(table), entries })
    }

    /// The runs of a stored table, and its circles.
    pub fn read(table: &'a [u8]) -> Option<(&'a [u8], Self)> {
        let (rest, &count) = table.split_last_chunk()?;
        let length = (u32::from_le_bytes(count) as usize).checked_mul(ENTRY)?;
        let entries = rest.len().checked_sub(length)?..rest.len();
        Some((&table[..entries.start], Self { table: Table::Borrowed(table), entries }))
    }

    /// From positions among the least rotations to those in the text as it was written.
    pub fn turn_back(&self, positions: &mut [usize]) {
        let entries = self.table[self.entries.clone()].as_chunks::<ENTRY>().0;
        for position in positions {
            let before = entries.partition_point(|entry| number(entry, 0) as usize <= *position);
            if let Some(entry) = entries[..before].last() {
                let [start, own_start, length, turn] =
                    [0, 1, 2, 3].map(|field| number(entry, field) as usize);
                *position = own_start + (position.saturating_sub(start) + turn) % length.max(1);
            }
        }
    }
}

#[test]
fn roots_compare_as_their_repetitions() {
    for order in [Order::Alternating, Order::Lexicographic] {
        let mut roots = Vec::new();
        for length in 1..=6 {
            let mut words = crate::words::Enumeration::new(order, b"abc".into(), length);
            while let Some(word) = words.next_word() {
                roots.push(word.to_vec());
            }
        }
        assert_eq!(roots.len(), 196);
        for left in &roots {
            for right in &roots {
                assert_eq!(
                    compare_roots(Scanner::new(), order, left, right),
                    order.compare(left, right)
                );
            }
        }
    }
}
