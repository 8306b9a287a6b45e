//! The transforms of any symbols, against sorting rotations by definition.

use galois_words::bwt::{self, Form, Transform};
use galois_words::{Error, Order, Run, array, galois, lyndon};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::definitions::{ORDERS, compare, words_up_to};

/// The rotations of all `words`, sorted, each with the position at which it starts.
fn sorted_rotations(order: Order, words: &[&[i32]]) -> Vec<(Vec<i32>, u32)> {
    let turns = words.iter().flat_map(|word| (0..word.len()).map(|at| word.split_at(at)));
    let mut rotations: Vec<_> =
        turns.map(|(front, back)| [back, front].concat()).zip(0..).collect();
    rotations.sort_by(|(left, _), (right, _)| compare(order, left, right));
    rotations
}

fn last_column(rotations: &[(Vec<i32>, u32)]) -> Vec<i32> {
    rotations.iter().map(|(rotation, _)| rotation[rotation.len() - 1]).collect()
}

fn factors(order: Order, text: &[i32]) -> Vec<&[i32]> {
    let runs: Vec<_> = match order {
        Order::Alternating => galois::factorize(text).collect(),
        Order::Lexicographic => lyndon::factorize(text).collect(),
    };
    runs.into_iter().flat_map(Run::factors).map(|place| &text[place]).collect()
}

fn assert_as_defined(order: Order, words: &[&[i32]]) {
    let text = &words.concat()[..];
    let mut factors = factors(order, text);
    for (form, cycles) in [(Form::Plain, &[text][..]), (Form::Bijective, &factors)] {
        let rotations = sorted_rotations(order, cycles);
        let starts: Vec<_> = rotations.iter().map(|&(_, start)| start).collect();
        assert_eq!(*array::rotations(order, form, text).unwrap(), starts, "{order:?} {form:?}");

        let own_row = rotations.iter().position(|(rotation, _)| rotation == text);
        let row = if form == Form::Plain { own_row.unwrap_or(0) } else { 0 };
        let column = last_column(&rotations);
        assert_eq!(bwt::invert(order, form, &column, row).unwrap(), text);
        assert_eq!(bwt::transform(order, form, text), Ok(Transform { column, row }));
    }
    let column = last_column(&sorted_rotations(order, words));
    assert_eq!(bwt::extended(order, words), Ok(column));
    let column = last_column(&sorted_rotations(order, &factors));
    factors.reverse();
    let inverse = bwt::invert(order, Form::Bijective, &column, 0).unwrap();
    assert_eq!(Vec::from_iter(bwt::extended_words(order, &inverse)), factors);
}

#[test]
fn all_short_words_alone_and_among_many_symbols() {
    // The lexicographic order sorts even symbols in one way, and skewed ones in another.
    let even: Vec<i32> = (1000..1260).collect();
    let skewed: Vec<i32> = even.iter().flat_map(|&symbol| [symbol, b'b'.into()]).collect();
    for word in words_up_to(b"ab", 7).chain(words_up_to(b"abc", 4)) {
        let word: Vec<i32> = word.into_iter().map(i32::from).collect();
        for order in ORDERS {
            assert_as_defined(order, &[&word]);
            assert_as_defined(order, &[&even, &word, &word]);
            assert_as_defined(order, &[&skewed, &word, &word]);
        }
    }
}

#[test]
fn powers_on_both_sides_of_a_byte() {
    for sigma in [255, 256, 257, 258] {
        let root: Vec<i32> = (0..sigma).map(|index| (index + 3) * 7 % sigma - 100).collect();
        for (order, exponent) in ORDERS.into_iter().flat_map(|order| [(order, 2), (order, 3)]) {
            assert_as_defined(order, &vec![&root[..]; exponent]);
        }
    }
}

#[test]
fn long_words_come_back_and_other_columns_are_refused() {
    let text: Vec<u64> =
        (0..200_000).map(|index| index * index % 70_001 + index / 150_000).collect();
    for order in ORDERS {
        for form in [Form::Plain, Form::Bijective] {
            let Transform { column, row } = bwt::transform(order, form, &text).unwrap();
            assert!(bwt::invert(order, form, &column, row).unwrap() == text);
        }
        let ascending: Vec<_> = (0..300).collect();
        assert_eq!(bwt::invert(order, Form::Plain, &ascending, 0), Err(Error::NotATransform));
        assert_eq!(bwt::invert(order, Form::Plain, &ascending, 300), Err(Error::RowOutOfRange));
    }
}

/// Powers of short and of long words, over few symbols and over many.
fn repeats() -> impl Strategy<Value = Vec<i32>> {
    let root = prop_oneof![
        prop::collection::vec(0..3, 0..12),
        prop::collection::vec(-20..20, 0..60),
        prop::collection::vec(-2500..2500, 100..300),
        prop::collection::vec(prop_oneof![0..2, -2500..2500], 300..600),
    ];
    (root, 1..4usize).prop_map(|(root, exponent)| root.repeat(exponent))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn collections_with_repeats(
        words in prop::collection::vec(repeats(), 1..5),
        picks in prop::collection::vec(any::<prop::sample::Index>(), 1..7),
    ) {
        let words: Vec<&[i32]> = picks.iter().map(|pick| &pick.get(&words)[..]).collect();
        for order in ORDERS {
            assert_as_defined(order, &words);
        }
    }
}

#[test]
fn symbols_may_borrow() {
    let sentence = String::from("to be or not to be");
    let text = Vec::from_iter(sentence.split(' '));
    let Transform { column, row } = bwt::transform(Order::Alternating, Form::Plain, &text).unwrap();
    assert_eq!(column, ["to", "to", "or", "be", "be", "not"]);
    assert_eq!(bwt::invert(Order::Alternating, Form::Plain, &column, row).unwrap(), text);
}
