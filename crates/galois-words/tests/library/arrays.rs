//! The arrays against factorizing each suffix, and against sorting the suffixes and the rotations.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::Range;

use galois_words::bwt::{self, Form};
use galois_words::scan::Scanner;
use galois_words::{Order, Run, array, galois, lyndon, words};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::definitions::{ORDERS, compare, words_up_to};

pub fn nested_repeats() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(0..3u8, 1..6).prop_recursive(4, 24, 3, |part| {
        (prop::collection::vec(part, 1..4), 1..14usize, 0..40usize).prop_map(
            |(parts, exponent, extra)| {
                let root = parts.concat();
                root.iter()
                    .copied()
                    .cycle()
                    .take((root.len() * exponent + extra).min(3000))
                    .collect()
            },
        )
    })
}

fn assert_factors_as_defined(word: &[u8]) {
    for order in ORDERS {
        let first_run = |suffix| match order {
            Order::Alternating => galois::factorize(suffix).next(),
            Order::Lexicographic => lyndon::factorize(suffix).next(),
        };
        let first_length = |start| first_run(&word[start..]).unwrap().length as u32;
        let expected: Vec<_> = (0..word.len()).map(first_length).collect();
        assert_eq!(*array::factors(order, word).unwrap(), expected, "{order:?} {word:?}");
        assert_eq!(
            *Scanner::new().factor_array(order, word).unwrap(),
            expected,
            "{order:?} {word:?}"
        );
    }
}

/// A symbol that counts how often it is compared, in any way.
#[derive(Eq)]
struct Counted<'a>(u8, &'a Cell<usize>);

impl Ord for Counted<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.set(self.1.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Counted<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

fn assert_few_comparisons(word: &[u8]) {
    for order in ORDERS {
        let count = Cell::new(0);
        let symbols: Vec<_> = word.iter().map(|&byte| Counted(byte, &count)).collect();
        assert_eq!(array::factors(order, &symbols), array::factors(order, word));
        assert!((word.len() - 1..3 * word.len()).contains(&count.get()), "{count:?} for {word:?}");
    }
}

/// The `words` tile the text. A stable sort leaves equal rotations in the order of their positions.
fn assert_sorted(order: Order, text: &[u8], words: &[Range<usize>], found: &[u32], column: &[u8]) {
    let doubled: Vec<_> = words.iter().map(|place| text[place.clone()].repeat(2)).collect();
    let rotations: Vec<_> = doubled
        .iter()
        .flat_map(|twice| twice[..twice.len() - 1].windows(twice.len() / 2))
        .collect();
    let mut expected: Vec<_> = (0..text.len() as u32).collect();
    expected.sort_by(|&left, &right| {
        compare(order, rotations[left as usize], rotations[right as usize])
    });
    assert_eq!(found, expected, "{order:?} {text:?} {words:?}");
    let byte_before = |&start: &u32| *rotations[start as usize].last().unwrap();
    assert_eq!(found.iter().map(byte_before).collect::<Vec<_>>(), column, "{order:?} {text:?}");
}

fn assert_rotations_as_defined(text: &[u8]) {
    for order in ORDERS {
        let whole = std::iter::once(0..text.len()).filter(|place| !place.is_empty()).collect();
        let factors = Scanner::new().factorize(order, text).flat_map(Run::factors).collect();
        for (form, words) in [(Form::Plain, whole), (Form::Bijective, factors)] {
            let words: Vec<_> = words;
            let found = array::rotations(order, form, text).unwrap();
            assert_sorted(
                order,
                text,
                &words,
                &found,
                &bwt::transform(order, form, text).unwrap().column,
            );
        }
    }
}

/// Sorts the suffixes with `None` as the terminator, which is below every symbol.
pub fn suffixes_by_definition<T: Ord>(order: Order, text: &[T]) -> Vec<u32> {
    let terminated: Vec<_> = text.iter().map(Some).chain([None]).collect();
    let mut starts: Vec<_> = (0..text.len() as u32).collect();
    starts.sort_by(|&left, &right| {
        compare(order, &terminated[left as usize..], &terminated[right as usize..])
    });
    starts
}

pub fn common_prefix<T: Eq>(left: &[T], right: &[T]) -> usize {
    left.iter().zip(right).take_while(|(left, right)| left == right).count()
}

/// Checks the LCP array, given the sorted `suffixes`.
fn assert_lcp_as_defined<T: Ord + Clone>(order: Order, text: &[T], suffixes: &[u32]) {
    let above = [text.len() as u32].into_iter().chain(suffixes.iter().copied());
    let common =
        |(above, &start)| common_prefix(&text[above as usize..], &text[start as usize..]) as u32;
    assert_eq!(
        *array::lcp_array(order, text).unwrap(),
        Vec::from_iter(above.zip(suffixes).map(common))
    );
}

fn assert_suffixes_as_defined(text: &[u8]) {
    for order in ORDERS {
        let expected = suffixes_by_definition(order, text);
        assert_lcp_as_defined(order, text, &expected);
        assert_eq!(*array::suffix_array(order, text).unwrap(), expected, "{order:?} {text:?}");
        assert_eq!(
            *array::suffix_array(order, &Vec::from_iter(text.iter().map(|&byte| u16::from(byte))))
                .unwrap(),
            expected,
            "{order:?} {text:?}"
        );
    }
}

fn assert_collection_as_defined(words: &[Vec<u8>]) {
    let (mut text, mut places) = (Vec::new(), Vec::new());
    for word in words {
        places.push(text.len()..text.len() + word.len());
        text.extend(word);
    }
    places.retain(|place| !place.is_empty());
    for order in ORDERS {
        let found = array::extended_rotations(order, &text, words.iter().map(Vec::len)).unwrap();
        let column = bwt::extended(order, words).unwrap();
        assert_sorted(order, &text, &places, &found, &column);
    }
}

#[test]
fn factors_of_all_short_words() {
    for word in words_up_to(b"ab", 14).chain(words_up_to(&[0x00, 0x80, 0xff], 8)) {
        assert_factors_as_defined(&word);
    }
}

#[test]
fn the_plain_algorithm_makes_fewer_than_three_comparisons_for_a_symbol() {
    words_up_to(b"ab", 12).skip(1).for_each(|word| assert_few_comparisons(&word));
    let run = |length| std::iter::repeat_n(b'a', length).chain(*b"b");
    for word in [
        Vec::from_iter(words::fibonacci().take(30_000)),
        Vec::from_iter(words::thue_morse().take(30_000)),
        Vec::from_iter(words::period_doubling().take(30_000)),
        Vec::from_iter(words::random(b"ab", 1).take(30_000)),
        Vec::from_iter([5000, 5000].into_iter().flat_map(run)),
        Vec::from_iter((1..200).flat_map(run)),
        Vec::from_iter((1..200).rev().flat_map(run)),
    ] {
        assert_few_comparisons(&word);
    }
}

#[test]
fn rotations_of_all_short_words() {
    for word in words_up_to(b"ab", 11).chain(words_up_to(&[0x00, 0x80, 0xff], 7)) {
        assert_rotations_as_defined(&word);
    }
}

#[test]
fn rotations_of_all_short_collections() {
    let words: Vec<_> = words_up_to(b"ab", 4).collect();
    for first in &words {
        for second in &words {
            assert_collection_as_defined(&[first.clone(), second.clone(), first.clone()]);
        }
    }
    // Too long for the sort of short words.
    assert_collection_as_defined(&Vec::from_iter(words_up_to(b"abc", 6)));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn nested_repeats_and_their_powers(root in nested_repeats(), exponent in 1..4usize) {
        let word = root[..root.len().min(400)].repeat(exponent);
        assert_factors_as_defined(&word);
        assert_few_comparisons(&root.repeat(exponent));
        assert_rotations_as_defined(&word);
    }

    #[test]
    fn suffixes_of_nested_repeats_and_their_powers(root in nested_repeats(), exponent in 1..4usize) {
        assert_suffixes_as_defined(&root[..root.len().min(400)].repeat(exponent));
    }

    #[test]
    fn suffixes_of_more_symbols_than_a_byte_has(
        root in prop::collection::vec(-300..300i32, 500..900),
        tail in prop::collection::vec(-300..-298i32, 0..40),
        exponent in 1..3usize,
    ) {
        let text = [root.repeat(exponent), tail].concat();
        for order in ORDERS {
            let found = array::suffix_array(order, &text).unwrap();
            prop_assert_eq!(found.to_vec(), suffixes_by_definition(order, &text));
            assert_lcp_as_defined(order, &text, &found);
        }
    }

    #[test]
    fn equal_conjugate_and_periodic_words(
        roots in prop::collection::vec("[a-c]{1,40}", 1..4),
        choices in prop::collection::vec((0..3usize, 0..40usize, 0..4usize), 20..150),
    ) {
        let word = |&(root, turn, exponent): &(usize, usize, usize)| {
            let mut root = roots[root % roots.len()].clone().into_bytes();
            let turn = turn % root.len();
            root.rotate_left(turn);
            root.repeat(exponent)
        };
        let words: Vec<_> = choices.iter().map(word).collect();
        assert_collection_as_defined(&words);
    }
}

#[test]
fn rotations_of_a_long_word_with_all_bytes() {
    let all_bytes: Vec<u8> = (0..=255).collect();
    assert_rotations_as_defined(&Vec::from_iter(words::random(&all_bytes, 1).take(300_000)));
}

#[test]
fn suffixes_of_all_short_words_and_of_long_ones_with_all_bytes() {
    for word in words_up_to(b"ab", 11).chain(words_up_to(&[0x00, 0x80, 0xff], 7)) {
        assert_suffixes_as_defined(&word);
    }
    let all_bytes: Vec<u8> = (0..=255).collect();
    for length in [3000, 100_000, 1_000_000] {
        assert_suffixes_as_defined(&Vec::from_iter(words::random(&all_bytes, 1).take(length)));
    }
}
