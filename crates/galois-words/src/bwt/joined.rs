//! The extended BWT as a bijective BWT, so that external memory and the index need no code of their own.
//!
//! Turn each word to its least rotation, and join the words from the greatest to the least. The factors
//! of the joined text are the primitive roots of the words, so its bijective BWT is their extended BWT.
//! In the other direction, the bijective inverse gives the joined text, and its factors are the words.
//!
//! `extended_transform` does not join, because the sort in memory does not need the words sorted.
//! Sorting them would cost time, and [`LeastRotations::MEMORY_PER_WORD`] bytes for each word.

use std::cmp::Ordering;
use std::ops::Range;

use super::Error;
use super::circular::CircularWord;
use crate::memory::reserved;
use crate::scan::Scanner;
use crate::{Order, Run};

/// The least rotations of circular words, sorted from the greatest to the least.
///
/// Their concatenation is a text whose bijective BWT is the [extended BWT](super::extended_transform)
/// of the words. Unlike a [`Collection`](super::Collection), that text may have any length. Words with
/// the same primitive root, up to rotation, stand in the order of their positions in the given text.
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
    sorted: Vec<KeyedWord>,
    /// The length of the text in which the words were given.
    pub(crate) given_length: usize,
}

struct KeyedWord {
    /// The first 8 bytes of the least rotation's infinite repetition, as a number that compares as they do.
    key: u64,
    word: CircularWord,
}

impl LeastRotations {
    /// The bytes that [`Self::new`] allocates for each word.
    pub const MEMORY_PER_WORD: usize = size_of::<KeyedWord>();

    /// Sorts the least rotations of the words at these `places` in `text`. Empty words are left out.
    pub fn new(
        order: Order,
        text: &[u8],
        places: impl ExactSizeIterator<Item = Range<usize>>,
    ) -> Result<Self, Error> {
        let (scanner, mut sorted) = (Scanner::new(), reserved(places.len())?);
        for place in places.filter(|place| !place.is_empty()) {
            text.get(place.clone()).ok_or(Error::WrongLength)?;
            sorted.push(KeyedWord::new(order, text, place));
        }
        let descending = |left: &KeyedWord, right: &KeyedWord| {
            // A key holds a root of up to 8 bytes whole, so copies of such a root compare without the text.
            let root_length = left.word.roots.length;
            if left.key != right.key || root_length == right.word.roots.length && root_length <= 8 {
                return right.key.cmp(&left.key);
            }
            compare_roots(scanner, order, text, &right.word, &left.word)
        };
        // The unstable sort handles many equal words in one pass, but only while they compare as equal.
        // So a second sort restores their order.
        sorted.sort_unstable_by(descending);
        for copies in sorted.chunk_by_mut(|left, right| descending(left, right).is_eq()) {
            copies.sort_unstable_by_key(|keyed| keyed.word.roots.offset);
        }
        Ok(Self { order, sorted, given_length: text.len() })
    }

    /// The concatenation of the least rotations, as slices of the `text` that [`Self::new`] was given.
    pub fn joined<'a>(&self, text: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        self.words().flat_map(|word| word.least_rotation(text))
    }

    /// The words, from the greatest to the least.
    pub(crate) fn words(&self) -> impl ExactSizeIterator<Item = CircularWord> {
        self.sorted.iter().map(|keyed| keyed.word)
    }
}

impl KeyedWord {
    fn new(order: Order, text: &[u8], place: Range<usize>) -> Self {
        let word = CircularWord::new(order, text, place);
        let root = word.root(text);
        let repetition = root[word.turn..].iter().chain(root.iter().cycle());
        let key = repetition.take(8).fold(0, |key, &byte| key << 8 | u64::from(byte));
        Self { key: key ^ order.key_mask(), word }
    }
}

/// The least rotation of a word's root from `offset` on, as far as it is contiguous in `text`.
fn root_from<'a>(word: &CircularWord, text: &'a [u8], offset: usize) -> &'a [u8] {
    let root = word.root(text);
    match (word.turn + offset).checked_sub(root.len()) {
        None => &root[word.turn + offset..],
        Some(wrapped) => &root[wrapped..word.turn],
    }
}

/// [`Order::compare`] for the least rotations of two roots, in time linear in the shorter root.
///
/// Let `u` be a proper prefix of `v`. Then `u u u…` compares with `v v v…` as `u v v…` does. After the common
/// `u`, that comparison sets `v` against a later rotation of `v`, and `v` is the lesser. So the end of `u`
/// acts as a symbol below all others.
fn compare_roots(
    scanner: Scanner,
    order: Order,
    text: &[u8],
    left: &CircularWord,
    right: &CircularWord,
) -> Ordering {
    let mut common = 0;
    loop {
        let (left, right) = (root_from(left, text, common), root_from(right, text, common));
        if left.is_empty() || left.first() != right.first() {
            return order.at(common, left.first().cmp(&right.first()));
        }
        common += scanner.common_prefix(left, right);
    }
}

/// The words of an extended BWT, from the least to the greatest, given the bijective inverse of its
/// last column.
///
/// The words are the factors of `joined`, from right to left. Unlike
/// [`extended_invert`](super::extended_invert), this function copies nothing, and so takes the result of
/// an inverse in [external memory](super::blocks::Inverse).
///
/// ```
/// use galois_words::{Order, bwt};
///
/// let joined = bwt::bijective_invert(Order::Alternating, b"nnbaa")?;
/// let words = Vec::from_iter(bwt::extended_words(Order::Alternating, &joined));
/// assert_eq!(words, [&b"an"[..], b"an", b"b"]);
/// # Ok::<(), bwt::Error>(())
/// ```
pub fn extended_words(order: Order, joined: &[u8]) -> impl Iterator<Item = &[u8]> {
    factors_backwards(joined, move |part| Scanner::new().factorize(order, part))
}

/// The factors of `text`, from right to left.
///
/// `factorize` finds them from left to right, and they may be too many to keep. So only one batch of
/// runs is kept. The part of the text that an earlier batch covered is factorized again in its turn.
pub(super) fn factors_backwards<'a, T, R: Iterator<Item = Run>>(
    text: &'a [T],
    factorize: impl Fn(&'a [T]) -> R,
) -> impl Iterator<Item = &'a [T]> {
    const BATCH: usize = 1 << 12;
    let (mut parts, mut batch) = (vec![text], Vec::new());
    let next_run = move || {
        if batch.is_empty() {
            let (part, mut start) = (parts.pop()?, 0);
            for run in factorize(part) {
                if batch.len() == BATCH {
                    parts.push(&part[start..run.offset]);
                    start = run.offset;
                    batch.clear();
                }
                batch.push(std::iter::repeat_n(&part[run.offset..][..run.length], run.repeats));
            }
        }
        batch.pop()
    };
    std::iter::from_fn(next_run).flatten()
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
                text.extend(turned);
                let place = text.len() - length..text.len();
                roots.push((word.to_vec(), CircularWord::new(order, &text, place)));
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
