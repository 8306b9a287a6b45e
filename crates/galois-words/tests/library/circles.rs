//! Circular indexes against going round each circle.

use galois_words::index::{
    Form, Index, IndexFile, Label, Options, Place, RecordKind, Records, Topology,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::definitions::{ORDERS, words_up_to};

fn assert_as_going_round(circles: &[Vec<u8>], patterns: &[Vec<u8>], sample_rate: u32) {
    let mut records = Records::default();
    for (circle, number) in circles.iter().zip(0..) {
        records.push(Label::Line(number), circle).unwrap();
    }
    let catalog = records.catalog(RecordKind::Lines);
    for order in ORDERS {
        let mut options = Options::new(order, Form::Plain);
        (options.topology, options.sample_rate) =
            (Topology::Circular, sample_rate.try_into().unwrap());
        let built = Index::of_records(&records, options).unwrap().index;
        let index = Index::from_tables(built.options(), built.tables()).unwrap();
        let answers = index.count_many(patterns).into_iter().zip(index.locate_many(patterns));
        for (pattern, (count, positions)) in patterns.iter().zip(answers) {
            let mut expected = Vec::new();
            for (circle, number) in circles.iter().zip(0..) {
                let occurs = |&offset: &usize| {
                    circle.iter().cycle().skip(offset).take(pattern.len()).eq(pattern)
                };
                expected.extend(
                    (0..circle.len())
                        .filter(occurs)
                        .map(|offset| Place { record: Label::Line(number), offset }),
                );
            }
            let places: Vec<_> = positions
                .unwrap()
                .into_iter()
                .filter_map(|position| catalog.place(position))
                .collect();
            assert_eq!(
                (count, &places),
                (Ok(expected.len()), &expected),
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

#[test]
fn a_version_2_file_opens() {
    let file = IndexFile::read(include_bytes!("../data/v2-circular.idx")).unwrap();
    let positions = file.index.locate(b"GATTACA").unwrap();
    let places: Vec<_> =
        positions.iter().filter_map(|&position| file.catalog?.place(position)).collect();
    assert_eq!(
        places,
        [
            Place { record: Label::Name(b"one"), offset: 6 },
            Place { record: Label::Name(b"two"), offset: 1 }
        ]
    );
}

/// Equal and conjugate records stand in the order in which they were given, as in every release.
#[test]
fn copies_keep_their_order_in_the_file() {
    let mut records = Records::default();
    for (word, number) in ["ab", "b", "baba", "ba", "abababababc"].repeat(30).iter().zip(0..) {
        records.push(Label::Line(number), word.as_bytes()).unwrap();
    }
    let checksums = ORDERS.map(|order| {
        let mut options = Options::new(order, Form::Plain);
        (options.topology, options.sample_rate) = (Topology::Circular, 3.try_into().unwrap());
        crc32fast::hash(&Index::of_records(&records, options).unwrap().index.tables().concat())
    });
    assert_eq!(checksums, [1_459_539_316, 2_132_470_756]);
}
