//! Circular indexes against going round each circle.

use galois_words::Config;
use galois_words::index::{Index, Kind, Label, RecordKind, RecordTable};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::definitions::{ORDERS, words_up_to};
use crate::index::{answers, file_of};

fn assert_as_going_round(circles: &[Vec<u8>], patterns: &[Vec<u8>], sample_rate: u32) {
    let mut records = RecordTable::new(RecordKind::Lines);
    for (circle, number) in circles.iter().zip(0..) {
        records.push(Label::Line(number), circle.len()).unwrap();
    }
    for order in ORDERS {
        let kind = Kind::Circular { rate: sample_rate.try_into().unwrap() };
        let built = Config::default()
            .index(order, kind, circles.join(&b'\n'), Some(records.clone()))
            .unwrap();
        let file = file_of(&built);
        let index = Index::read(&file).unwrap();
        assert!(index.records().unwrap().ranges().eq(records.ranges()));
        for (pattern, (count, positions)) in patterns.iter().zip(answers(&index, patterns)) {
            let mut expected = Vec::new();
            for (circle, number) in circles.iter().zip(0..) {
                let occurs = |&offset: &usize| {
                    circle.iter().cycle().skip(offset).take(pattern.len()).eq(pattern)
                };
                expected.extend(
                    (0..circle.len()).filter(occurs).map(|offset| (Label::Line(number), offset)),
                );
            }
            let places: Vec<_> =
                positions.into_iter().filter_map(|position| records.place(position)).collect();
            assert_eq!(
                (count, &places),
                (expected.len(), &expected),
                "{order:?} {circles:?} {pattern:?}"
            );
        }
    }
}

/// They hold powers, equal records, rotations of one another, one-letter records and empty ones.
#[test]
fn all_short_collections_and_patterns() {
    let patterns: Vec<_> =
        words_up_to(b"ab", 5).skip(1).chain([b"ab".repeat(9), b"aba".repeat(9)]).collect();
    assert_as_going_round(&[], &patterns, 1);
    for first in words_up_to(b"ab", 4) {
        for second in words_up_to(b"ab", 4) {
            for third in words_up_to(b"ab", 2) {
                assert_as_going_round(&[first.clone(), second.clone(), third], &patterns, 3);
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(9), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn turned_powers_of_a_few_roots(
        roots in prop::collection::vec(prop::collection::vec(0..3u8, 1..40), 1..4),
        choices in prop::collection::vec((any::<prop::sample::Index>(), 1..4usize, 0..40usize), 1..12),
        sample_rate in 1..40u32,
    ) {
        let circle = |&(root, exponent, turn): &(prop::sample::Index, usize, usize)| {
            let root = root.get(&roots);
            root.iter().copied().cycle().skip(turn).take(exponent * root.len()).collect()
        };
        let circles: Vec<Vec<u8>> = choices.iter().map(circle).collect();
        let patterns = circles.iter().flat_map(|circle| [1, 3, 10, 200].map(|length| circle.iter().copied().cycle().skip(5).take(length).collect()));
        assert_as_going_round(&circles, &Vec::from_iter(patterns), sample_rate);
    }
}
