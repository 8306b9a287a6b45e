//! The fast engine against Ellert's algorithm, with stretches so short that seams and threads come
//! into play on small words. Each trick has a family of words.

use proptest::prelude::*;

use super::factors;
use super::fast::Engine;
use crate::scan::Scanner;
use crate::scan::tests::{edge_byte, levels, morphic_words};
use crate::testing::{ORDERS, nested_repeats, seeded, words_up_to};

/// Tries each level that has vectors, with no work limit, so that no fallback can hide an error.
fn assert_engines_agree(word: &[u8]) {
    for order in ORDERS {
        let expected = factors(order, word).unwrap();
        for scanner in levels() {
            assert_eq!(scanner.factor_array(order, word).unwrap(), expected, "{order:?} {word:?}");
        }
        for scanner in levels().into_iter().filter(|scanner| scanner.level.name() != "scalar") {
            for (threads, stretch_length) in [(1, 1 << 19), (1, 37), (2, 256), (3, 101)] {
                let scanner = scanner.with_threads(threads.try_into().unwrap());
                let engine = Engine { scanner, stretch_length, work_per_byte: usize::MAX };
                let found = engine.factors(order, word).unwrap();
                assert_eq!(found.as_ref(), Some(&expected), "{order:?} {engine:?} {word:?}");
            }
        }
    }
}

fn root(lengths: std::ops::Range<usize>) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(edge_byte(), lengths)
}

/// Runs of one root, of any length and with a byte after each.
fn runs() -> impl Strategy<Value = Vec<u8>> {
    let root = prop_oneof![root(1..3), root(1..6), root(14..40)];
    (root, prop::collection::vec((0..700usize, edge_byte()), 1..8)).prop_map(|(root, runs)| {
        let run = |(length, last)| root.iter().copied().cycle().take(length).chain([last]);
        runs.into_iter().flat_map(run).collect()
    })
}

/// Squares and cubes of Galois words of odd length, on both sides of the vectors' reach.
fn odd_squares() -> impl Strategy<Value = Vec<u8>> {
    let square = (root(1..40), 2..4usize, root(0..4)).prop_map(|(mut root, exponent, after)| {
        root.truncate((root.len() - 1) | 1);
        let offset = crate::galois::least_rotation(&root).offset;
        root.rotate_left(offset);
        [root.repeat(exponent), after].concat()
    });
    prop::collection::vec(square, 1..20).prop_map(|squares| squares.concat())
}

proptest! {
    #![proptest_config(seeded(300, 1))]

    #[test]
    fn agree_on_nested_repeats(word in nested_repeats(edge_byte()), exponent in 1..4usize) {
        assert_engines_agree(&word.repeat(exponent));
    }

    #[test]
    fn agree_on_runs(word in runs()) {
        assert_engines_agree(&word);
    }

    #[test]
    fn agree_on_odd_squares(word in odd_squares()) {
        assert_engines_agree(&word);
    }

    #[test]
    fn agree_on_arbitrary_bytes(word in prop::collection::vec(any::<u8>(), 0..3000)) {
        assert_engines_agree(&word);
    }

    #[test]
    fn what_gives_up_early_is_never_wrong(word in runs(), work_per_byte in 0..8usize) {
        for order in ORDERS {
            let engine = Engine { scanner: Scanner::new(), stretch_length: 150, work_per_byte };
            if let Some(found) = engine.factors(order, &word).unwrap() {
                assert_eq!(found, factors(order, &word).unwrap());
            }
        }
    }
}

/// The least and the greatest byte are those that stand in for the end.
#[test]
fn agree_on_all_short_words() {
    for word in words_up_to(&[0x00, 0xff], 12).chain(words_up_to(&[0x00, 0x80, 0xff], 7)) {
        assert_engines_agree(&word);
    }
}

#[test]
fn agree_on_morphic_words() {
    morphic_words(20_000).iter().for_each(|word| assert_engines_agree(word));
}

#[test]
fn runs_take_little_work() {
    let twice = |root: &[u8]| [&root.repeat(50_000 / root.len())[..], b"z"].concat().repeat(2);
    let rising = (1..450).flat_map(|run| std::iter::repeat_n(b'a', run).chain(*b"b")).collect();
    let long_root = [&b"a"[..], &[b'b'; 39]].concat();
    for word in [twice(b"a"), twice(b"a~"), twice(b"a~b~~~"), twice(&long_root), rising] {
        for order in ORDERS {
            let engine = Engine { work_per_byte: 16, ..Engine::new(Scanner::new()) };
            assert_eq!(engine.factors(order, &word), factors(order, &word).map(Some));
        }
    }
}

#[test]
fn a_text_that_takes_too_much_work_falls_back() {
    // The runs inside the root push the run of roots out of its slot.
    let root = [&b"a~".repeat(40)[..], b"b~", &b"a~".repeat(38), b"c~"].concat();
    let word = [root.repeat(1000), vec![b'z'; 16]].concat().repeat(2);
    for order in ORDERS {
        assert_eq!(Scanner::new().try_factor_array(order, &word), Ok(None));
        assert_eq!(Scanner::new().factor_array(order, &word), factors(order, &word));
    }
}
