//! The extended BWT as a bijective BWT, so that external memory and the index need no code of their own.
//!
//! Turn each word to its least rotation, and join the words from the greatest to the least. The factors
//! of the joined text are the primitive roots of the words, so its bijective BWT is their extended BWT.
//! In the other direction, the bijective inverse gives the joined text, and its factors are the words.
//!
//! The extended BWT in memory does not join, because its sort does not need the words sorted. Sorting them
//! would cost time, and [`MEMORY_PER_WORD`] bytes for each word.

use std::cmp::Ordering;
use std::ops::Range;

use super::circular::{CircularWord, factorize};
use crate::memory::reserved;
use crate::plan::MEMORY_PER_WORD;
use crate::scan::Scanner;
use crate::{Error, Order};

/// The least rotations of circular words, sorted from the greatest to the least.
///
/// Their concatenation is a text whose bijective BWT is the extended BWT of the words. Words with the same
/// primitive root, up to rotation, stand in the order of their positions in the given text.
pub(crate) struct LeastRotations(Vec<KeyedWord>);

struct KeyedWord {
    /// The first 8 bytes of the least rotation's infinite repetition, as a number that compares as they do.
    key: u64,
    word: CircularWord,
}

const _: () = assert!(size_of::<KeyedWord>() <= MEMORY_PER_WORD);

impl LeastRotations {
    /// Sorts the least rotations of the words at up to `count` `places` in `text`. Empty words are left out.
    pub fn new(
        order: Order,
        text: &[u8],
        places: impl Iterator<Item = Range<usize>>,
        count: usize,
    ) -> Result<Self, Error> {
        let mut sorted = reserved(count)?;
        for place in places.filter(|place| !place.is_empty()) {
            let word = CircularWord::new(order, text, place);
            let root = word.root(text);
            let repetition = root[word.turn..].iter().chain(root.iter().cycle());
            let key = repetition.take(8).fold(0, |key, &byte| key << 8 | u64::from(byte));
            sorted.push(KeyedWord { key: key ^ order.key_mask(), word });
        }
        let descending = |left: &KeyedWord, right: &KeyedWord| {
            // A key holds a root of up to 8 bytes whole, so copies of such a root compare without the text.
            let root_length = left.word.roots.length;
            if left.key != right.key || root_length == right.word.roots.length && root_length <= 8 {
                return right.key.cmp(&left.key);
            }
            compare_roots(order, text, [&right.word, &left.word])
        };
        // The unstable sort handles many equal words in one pass, but only while they compare as equal.
        // So a second sort restores their order.
        sorted.sort_unstable_by(descending);
        for copies in sorted.chunk_by_mut(|left, right| descending(left, right).is_eq()) {
            copies.sort_unstable_by_key(|keyed| keyed.word.roots.offset);
        }
        Ok(Self(sorted))
    }

    /// Writes the least rotations end to end. `text` must be the one that [`Self::new`] was given, and `joined`
    /// as long as all words together.
    pub fn join(&self, text: &[u8], mut joined: &mut [u8]) {
        for part in self.words().flat_map(|word| word.least_rotation(text)) {
            joined.split_off_mut(..part.len()).expect("all words have room").copy_from_slice(part);
        }
    }

    /// The words, from the greatest to the least.
    pub(crate) fn words(&self) -> impl ExactSizeIterator<Item = CircularWord> {
        self.0.iter().map(|keyed| keyed.word)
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
fn compare_roots(order: Order, text: &[u8], words: [&CircularWord; 2]) -> Ordering {
    let (scanner, mut common) = (Scanner::new(), 0);
    loop {
        let [left, right] = words.map(|word| root_from(word, text, common));
        if left.is_empty() || left.first() != right.first() {
            return order.at(common, left.first().cmp(&right.first()));
        }
        common += scanner.common_prefix(left, right);
    }
}

/// The words of an [extended BWT](super::extended), from the least to the greatest, given the bijective inverse
/// of that BWT.
///
/// The words are the factors of `inverse`, from right to left. Each original word comes back as its least
/// rotation, and a power such as `nana` as several words.
///
/// ```
/// use galois_words::{Order, bwt, bwt::Form};
///
/// let inverse = bwt::invert(Order::Alternating, Form::Bijective, b"nnbaa", 0)?;
/// let words = Vec::from_iter(bwt::extended_words(Order::Alternating, &inverse));
/// assert_eq!(words, [&b"an"[..], b"an", b"b"]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn extended_words<T: Ord>(order: Order, inverse: &[T]) -> impl Iterator<Item = &[T]> {
    // The factors are found from left to right, and may be too many to keep. So only one batch of runs is kept.
    // The part of the text that an earlier batch covered is factorized again in its turn.
    const BATCH: usize = 1 << 12;
    let (mut parts, mut batch) = (vec![inverse], Vec::new());
    let next_run = move || {
        if batch.is_empty() {
            let (part, mut start) = (parts.pop()?, 0);
            for run in factorize(order, part) {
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
    use crate::testing::{ORDERS, words_up_to};
    for order in ORDERS {
        let (mut text, mut roots) = (Vec::new(), Vec::new());
        let is_least = |word: &Vec<u8>| crate::check(order, word) == crate::Verdict::Holds;
        for word in words_up_to(b"abc", 6).filter(is_least) {
            let start = text.len();
            text.extend(&word);
            text[start..].rotate_left(roots.len() % word.len());
            roots.push((word, CircularWord::new(order, &text, start..text.len())));
        }
        assert_eq!(roots.len(), 196);
        for ((left, left_circle), (right, right_circle)) in itertools::iproduct!(&roots, &roots) {
            let found = compare_roots(order, &text, [left_circle, right_circle]);
            assert_eq!(found, order.compare(left, right));
        }
    }
}

/// `LeastRotations` sorts by a key of 8 bytes, and reads the text only if two keys are equal. These
/// roots are shorter and longer than the key, and each pair agrees in at least 7 bytes.
#[test]
fn roots_with_a_long_common_prefix_are_joined_in_descending_order() {
    use crate::testing::{ORDERS, words_up_to};
    let prefix = |root: &[u8]| root.repeat(7)[..7].to_vec();
    for order in ORDERS {
        let mut roots = Vec::from_iter(words_up_to(b"abc", 9));
        roots.extend(words_up_to(b"ab", 12).filter(|word| word.len() > 9));
        roots.retain(|word| crate::check(order, word) == crate::Verdict::Holds);
        roots.sort_by(|left, right| order.compare(left, right));
        let join = |first: &[u8], second: &[u8]| {
            let (text, mut joined) = ([first, second].concat(), [first, second].concat());
            let places = [0..first.len(), first.len()..text.len()].into_iter();
            LeastRotations::new(order, &text, places, 2).unwrap().join(&text, &mut joined);
            joined
        };
        for group in roots.chunk_by(|left, right| prefix(left) == prefix(right)) {
            for (index, greater) in group.iter().enumerate() {
                for (root, exponent) in itertools::iproduct!(&group[..index], [1, 2]) {
                    let mut lesser = root.repeat(exponent);
                    let expected = [&greater[..], &lesser].concat();
                    lesser.rotate_left(index % root.len());
                    assert_eq!(join(greater, &lesser), expected, "{order:?} {lesser:?}");
                    assert_eq!(join(&lesser, greater), expected, "{order:?} {lesser:?}");
                }
            }
        }
    }
}
