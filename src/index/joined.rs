//! The least rotations of the records, joined from the greatest to the least. Equal ones keep their order.

use std::cmp::Ordering;
use std::ops::Range;

use super::Error;
use crate::Order;
use crate::memory::{push, reserved};
use crate::scan::Scanner;

/// Its numbers are narrow, since there may be a circle for every other byte.
pub(super) struct Circle {
    /// The first bytes of its infinite repetition, as a number that compares as they do.
    key: u64,
    pub start: u32,
    pub length: u32,
    root_length: u32,
    /// The offset of its least rotation.
    pub turn: u32,
}

pub(super) struct Joined {
    pub text: Vec<u8>,
    pub circles: Vec<Circle>,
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
        let by_roots = || compare_roots(scanner, order, root(right), root(left));
        right.key.cmp(&left.key).then_with(by_roots)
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
