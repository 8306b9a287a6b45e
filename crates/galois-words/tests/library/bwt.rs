//! The four transforms against sorting rotations by definition.

use std::collections::HashSet;

use galois_words::bwt::{self, Form, Transform};
use galois_words::scan::Scanner;
use galois_words::{Error, Order, Run, words};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::definitions::{ORDERS, compare, factors, words_of_length, words_up_to};

/// The rotations of all `cycles`, sorted. Each cycle is given twice in a row.
pub fn sorted_rotations(order: Order, doubled_cycles: &[Vec<u8>]) -> Vec<&[u8]> {
    let mut rotations: Vec<_> =
        doubled_cycles.iter().flat_map(|twice| twice.windows(twice.len() / 2).skip(1)).collect();
    rotations.sort_by(|left, right| compare(order, left, right));
    rotations
}

pub fn last_column(rotations: &[&[u8]]) -> Vec<u8> {
    rotations.iter().map(|rotation| rotation[rotation.len() - 1]).collect()
}

fn assert_as_defined(order: Order, word: &[u8], factors: &[&[u8]]) {
    let doubled = if word.is_empty() { vec![] } else { vec![word.repeat(2)] };
    let rotations = sorted_rotations(order, &doubled);
    let row = rotations.iter().position(|&rotation| rotation == word).unwrap_or(0);
    let column = last_column(&rotations);
    assert_eq!(bwt::invert(order, Form::Plain, &column, row).unwrap(), word, "{order:?}");
    assert_eq!(
        bwt::transform(order, Form::Plain, word).unwrap(),
        Transform { column, row },
        "{order:?} {word:?}"
    );

    let doubled: Vec<_> = factors.iter().map(|factor| factor.repeat(2)).collect();
    let column = last_column(&sorted_rotations(order, &doubled));
    assert_eq!(
        bwt::transform(order, Form::Bijective, word).unwrap().column,
        column,
        "{order:?} {word:?}"
    );
    assert_eq!(bwt::invert(order, Form::Bijective, &column, 0).unwrap(), word, "{order:?}");
}

/// For words too long to factorize by brute force.
fn assert_long_word_as_defined(word: &[u8]) {
    for order in ORDERS {
        let places = Scanner::new().factorize(order, word).flat_map(Run::factors);
        assert_as_defined(order, word, &places.map(|place| &word[place]).collect::<Vec<_>>());
    }
}

#[test]
fn all_short_words() {
    for word in words_up_to(b"ab", 11).chain(words_up_to(&[0x00, 0x80, 0xff], 7)) {
        for order in ORDERS {
            assert_as_defined(order, &word, &factors(order, &word));
        }
    }
}

#[test]
fn bijective_transforms_are_bijections() {
    for (alphabet, longest) in [(&b"ab"[..], 10), (b"abc", 6)] {
        for length in 0..=longest {
            let words: HashSet<_> = words_of_length(alphabet, length).into_iter().collect();
            for order in ORDERS {
                let images = words
                    .iter()
                    .map(|word| bwt::transform(order, Form::Bijective, word).unwrap().column);
                assert_eq!(images.collect::<HashSet<_>>(), words);
            }
        }
    }
}

#[test]
fn invert_accepts_exactly_the_columns_that_words_have() {
    for length in 1..=9 {
        let words = words_of_length(b"ab", length);
        for order in ORDERS {
            let columns: HashSet<_> = words
                .iter()
                .map(|word| bwt::transform(order, Form::Plain, word).unwrap().column)
                .collect();
            for column in &words {
                let expected = if columns.contains(column) {
                    Ok(column.clone())
                } else {
                    Err(Error::NotATransform)
                };
                let word = bwt::invert(order, Form::Plain, column, length - 1);
                assert_eq!(
                    word.map(|word| bwt::transform(order, Form::Plain, &word).unwrap().column),
                    expected
                );
                assert_eq!(
                    bwt::invert(order, Form::Plain, column, length),
                    Err(Error::RowOutOfRange)
                );
            }
        }
    }
}

#[test]
fn a_word_with_all_byte_pairs() {
    let pairs = words_of_length(&(0..=255).collect::<Vec<_>>(), 2).concat();
    // Each pair twice, so that none is lost where the least rotation cuts the word.
    let word: Vec<u8> = pairs.iter().chain(pairs.iter().rev()).copied().collect();
    for part in [&word[..pairs.len()], &word[pairs.len()..]] {
        assert_eq!(part.windows(2).collect::<HashSet<_>>().len(), 65_536);
    }
    assert_long_word_as_defined(&word);
}

fn assert_collection_as_defined(words: &[Vec<u8>]) {
    for order in ORDERS {
        let doubled: Vec<_> =
            words.iter().filter(|word| !word.is_empty()).map(|word| word.repeat(2)).collect();
        let column = last_column(&sorted_rotations(order, &doubled));
        assert_eq!(bwt::extended(order, words).unwrap(), column, "{order:?} {words:?}");

        let mut roots: Vec<&[u8]> = Vec::new();
        for twice in &doubled {
            let least = sorted_rotations(order, std::slice::from_ref(twice))[0];
            let is_root = |&length: &usize| least[..length].repeat(least.len() / length) == least;
            roots.extend(least.chunks((1..).find(is_root).unwrap()));
        }
        roots.sort_by(|left, right| compare(order, left, right));
        let inverse = bwt::invert(order, Form::Bijective, &column, 0).unwrap();
        assert_eq!(Vec::from_iter(bwt::extended_words(order, &inverse)), roots);
    }
}

#[test]
fn all_small_collections() {
    assert_collection_as_defined(&[]);
    for first in words_up_to(b"ab", 4) {
        for second in words_up_to(b"abc", 3) {
            assert_collection_as_defined(&[first.clone(), second, first.clone()]);
        }
    }
}

#[test]
fn cycles_without_a_splitter_come_back_in_their_places() {
    for length in [1, 2, 17, 40] {
        let letters: Vec<_> = words::random(b"ACGT", 1).take(100_000).collect();
        assert_collection_as_defined(&letters.chunks(length).map(Vec::from).collect::<Vec<_>>());
    }
}

#[test]
fn long_words_and_any_long_column_come_back() {
    let random: Vec<_> = words::random(b"abc", 1).take(200_000).collect();
    for word in [random[..50_000].repeat(3), words::fibonacci().take(200_000).collect(), random] {
        for order in ORDERS {
            let Transform { column, row } = bwt::transform(order, Form::Plain, &word).unwrap();
            assert!(bwt::invert(order, Form::Plain, &column, row).unwrap() == word);
            let original = bwt::invert(order, Form::Bijective, &word, 0).unwrap();
            assert!(bwt::transform(order, Form::Bijective, &original).unwrap().column == word);
            assert_eq!(bwt::invert(order, Form::Plain, &word, 0), Err(Error::NotATransform));
        }
    }
}

#[test]
fn words_that_recurse_deeply() {
    for length in [63, 64, 65, 128, 610, 1024, 1500] {
        assert_long_word_as_defined(&words::fibonacci().take(length).collect::<Vec<_>>());
        assert_long_word_as_defined(&words::thue_morse().take(length).collect::<Vec<_>>());
        assert_long_word_as_defined(&words::period_doubling().take(length).collect::<Vec<_>>());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn random_words(alphabet in prop::collection::vec(any::<u8>(), 1..30), seed: u64, length in 0..1500usize) {
        assert_long_word_as_defined(&words::random(&alphabet, seed).take(length).collect::<Vec<_>>());
    }

    #[test]
    fn collections_of_powers(parts in prop::collection::vec((prop::collection::vec(0..3u8, 0..9), 1..5usize), 0..12)) {
        assert_collection_as_defined(&parts.into_iter().map(|(root, repeats)| root.repeat(repeats)).collect::<Vec<_>>());
    }

    #[test]
    fn concatenated_powers(parts in prop::collection::vec((prop::collection::vec(0..3u8, 1..9), 1..9usize), 1..9), exponent in 1..4usize) {
        let root: Vec<u8> = parts.into_iter().flat_map(|(part, repeats)| part.repeat(repeats)).collect();
        assert_long_word_as_defined(&root.repeat(exponent));
    }
}

/// Around the length and the number of ties at which a short word is handed to the suffix sort.
#[test]
fn short_words_with_a_repeat_of_any_length() {
    for alphabet in [&b"ab"[..], b"ACGT", &Vec::from_iter(0..=255)] {
        for length in [23, 45, 200, 4096, 4097] {
            for repeat in [0, 7, 30, 70, 130].into_iter().filter(|&repeat| 2 * repeat < length) {
                let mut word: Vec<u8> =
                    words::random(alphabet, repeat as u64).take(length).collect();
                word.copy_within(..repeat, length - repeat - 1);
                assert_long_word_as_defined(&word);
            }
        }
    }
}

/// From 65,536 bytes on, libsais writes the alternating BWT itself. The conjugate array still comes from a suffix array.
#[test]
fn the_alternating_bwt_of_a_long_word_follows_its_conjugate_array() {
    let (order, all_bytes) = (Order::Alternating, Vec::from_iter(0..=255));
    let config = galois_words::Config { method: galois_words::Method::Sort, ..Default::default() };
    for (alphabet, length) in [
        (&b"\0\xff"[..], 66_000),
        (b"ab", 66_001),
        (&all_bytes, 66_002),
        (&all_bytes[..40], 66_003),
    ] {
        let mut least = Vec::from_iter(words::random(alphabet, 1).take(length));
        let turn = galois_words::least_rotation(order, &least).offset;
        least.rotate_left(turn);
        let starts = galois_words::array::rotations(order, Form::Plain, &least).unwrap();
        let expected = Vec::from_iter(
            starts.iter().map(|&start| least[(start as usize + length - 1) % length]),
        );
        for start in [0, 1, 2, 31, 32, 33, 5000, length - 34, length - 2, length - 1] {
            let word = [&least[start..], &least[..start]].concat();
            let Transform { column, row } = config.transform(order, Form::Plain, &word).unwrap();
            assert!(column.into_vec().unwrap() == expected, "{length}");
            assert_eq!(starts[row] as usize, start, "{length}");
        }
    }
}
