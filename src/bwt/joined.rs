//! The least rotations of circular words, joined from the greatest to the least.

use std::cmp::Ordering;
use std::ops::Range;

use super::Error;
use crate::Order;
use crate::memory::reserved;
use crate::scan::Scanner;

/// Circular words as one text, whose factors are their roots. So its bijective transform is their
/// [extended one](super::extended_transform), at any length. Equal words keep their order.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// let text = b"nanab";
/// let rotations = bwt::LeastRotations::new(Order::Alternating, text, [0..4, 4..5].into_iter())?;
/// let joined = Vec::from_iter(rotations.joined(text)).concat();
/// assert_eq!(joined, b"banan");
/// assert_eq!(bwt::bijective_transform(Order::Alternating, &joined)?, b"nnbaa");
/// # Ok::<(), bwt::Error>(())
/// ```
pub struct LeastRotations {
    pub(crate) order: Order,
    pub(crate) circles: Vec<Circle>,
    /// That of the text in which the words were given.
    pub(crate) given_length: usize,
}

pub(crate) struct Circle {
    /// The first bytes of its infinite repetition, as a number that compares as they do.
    key: u64,
    pub start: usize,
    pub length: usize,
    root_length: usize,
    /// The offset of its least rotation.
    pub turn: usize,
}

impl LeastRotations {
    /// The bytes that are allocated for each word.
    pub const MEMORY_PER_WORD: usize = size_of::<Circle>();

    /// Puts the words at these `places` of `text` in order, and leaves out the empty ones.
    pub fn new(
        order: Order,
        text: &[u8],
        places: impl ExactSizeIterator<Item = Range<usize>>,
    ) -> Result<Self, Error> {
        let (scanner, mut circles) = (Scanner::new(), reserved(places.len())?);
        for place in places.filter(|place| !place.is_empty()) {
            let word = text.get(place.clone()).ok_or(Error::WrongLength)?;
            circles.push(Circle::new(scanner, order, word, place.start));
        }
        let descending = |left: &Circle, right: &Circle| {
            // The key holds a short root whole, which saves its many copies a look at the text.
            if left.key != right.key
                || left.root_length == right.root_length && left.root_length <= 8
            {
                return right.key.cmp(&left.key);
            }
            compare_roots(scanner, order, text, right, left)
        };
        // The sort sets the copies of a root aside in one pass, as long as nothing breaks their ties.
        circles.sort_unstable_by(descending);
        for copies in circles.chunk_by_mut(|left, right| descending(left, right).is_eq()) {
            copies.sort_unstable_by_key(|circle| circle.start);
        }
        Ok(Self { order, circles, given_length: text.len() })
    }

    /// The joined text, in parts of the `text` that [`Self::new`] was given.
    pub fn joined<'a>(&self, text: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        self.circles.iter().flat_map(|circle| {
            let (front, back) = text[circle.start..][..circle.length].split_at(circle.turn);
            [back, front]
        })
    }
}

impl Circle {
    fn new(scanner: Scanner, order: Order, word: &[u8], start: usize) -> Self {
        let rotation = scanner.least_rotation(order, word);
        let repetition = word[rotation.offset..].iter().chain(word.iter().cycle());
        let key = repetition.take(8).fold(0, |key, &byte| key << 8 | u64::from(byte));
        Self {
            key: if order == Order::Alternating { key ^ 0x00ff_00ff_00ff_00ff } else { key },
            start,
            length: word.len(),
            root_length: word.len() / rotation.exponent,
            turn: rotation.offset,
        }
    }

    /// The least rotation of its root from `offset` on, as far as that lies together in `text`.
    fn root_from<'a>(&self, text: &'a [u8], offset: usize) -> &'a [u8] {
        let root = &text[self.start..][..self.root_length];
        match (self.turn + offset).checked_sub(root.len()) {
            None => &root[self.turn + offset..],
            Some(wrapped) => &root[wrapped..self.turn],
        }
    }
}

/// [`Order::compare`] for Galois (or Lyndon) words, in the time of the shorter one.
///
/// If `u` is a prefix of `v`, the repetition of `u` compares with that of `v` as `u v v…` does. There
/// `v` itself stands against a later rotation of it, and is less. So the end of `u` is the least symbol.
fn compare_roots(
    scanner: Scanner,
    order: Order,
    text: &[u8],
    left: &Circle,
    right: &Circle,
) -> Ordering {
    let mut common = 0;
    loop {
        let (left, right) = (left.root_from(text, common), right.root_from(text, common));
        if left.is_empty() || left.first() != right.first() {
            return order.at(common, left.first().cmp(&right.first()));
        }
        common += scanner.common_prefix(left, right);
    }
}

#[test]
fn roots_compare_as_their_repetitions() {
    for order in [Order::Alternating, Order::Lexicographic] {
        let (scanner, mut text, mut roots) = (Scanner::new(), Vec::new(), Vec::new());
        for length in 1..=6 {
            let mut words = crate::words::Enumeration::new(order, b"abc".into(), length);
            while let Some(word) = words.next_word() {
                let mut turned = word.to_vec();
                turned.rotate_left(roots.len() % length);
                roots.push((word.to_vec(), Circle::new(scanner, order, &turned, text.len())));
                text.extend(turned);
            }
        }
        assert_eq!(roots.len(), 196);
        for (left, left_circle) in &roots {
            for (right, right_circle) in &roots {
                assert_eq!(
                    compare_roots(scanner, order, &text, left_circle, right_circle),
                    order.compare(left, right)
                );
            }
        }
    }
}
