//! The measures against their definitions, by both methods.

use std::collections::HashSet;

use galois_words::Order::Lexicographic;
use galois_words::grammar::Grammar;
use galois_words::{Config, Error, Measure, Method, Order, bwt, factorize, measure, words};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::arrays::{common_prefix, nested_repeats, suffixes_by_definition};
use crate::definitions::words_up_to;
use crate::grammar::copies;
use crate::inverse::by;

/// The number of phrases, if the phrase at each start has the `length` given, or one letter.
fn count_phrases<T>(text: &[T], length: impl Fn(usize) -> usize) -> usize {
    let starts = std::iter::successors(Some(0), |&start| {
        (start < text.len()).then(|| start + length(start).max(1))
    });
    starts.count() - 1
}

/// The BWT of `text` and a terminator, which is `None`.
pub fn terminated_by_definition<T: Ord + Copy>(order: Order, text: &[T]) -> Vec<Option<T>> {
    let starts = suffixes_by_definition(order, text).into_iter().map(|start| start as usize);
    [text.len()].into_iter().chain(starts).map(|start| text[..start].last().copied()).collect()
}

fn by_definition<T: Ord + Copy + std::hash::Hash>(measure: Measure, text: &[T]) -> f64 {
    let length = text.len();
    let substrings = |k| HashSet::<&[T]>::from_iter(text.windows(k));
    let common = |one: usize, other: usize| common_prefix(&text[one..], &text[other..]);
    let count = match measure {
        Measure::H0 => {
            let share = |letter: &T| {
                text.iter().filter(|&other| other == letter).count() as f64 / length as f64
            };
            return text.iter().map(|letter| -share(letter).log2() / length as f64).sum();
        }
        Measure::Delta => {
            return (1..=length).map(|k| substrings(k).len() as f64 / k as f64).fold(0.0, f64::max);
        }
        Measure::Length => length,
        Measure::Sigma => substrings(1).len(),
        Measure::Z => count_phrases(text, |start| {
            (0..start).map(|earlier| common(start, earlier)).max().unwrap_or(0)
        }),
        Measure::V => count_phrases(text, |start| {
            let smaller = (0..length).filter(|&other| text[other..] < text[start..]);
            smaller.max_by_key(|&other| &text[other..]).map_or(0, |other| common(start, other))
        }),
        Measure::Factors(order) => factorize(order, text).map(|run| run.repeats).sum(),
        Measure::G(order) => {
            let terminated = Vec::from_iter([None].into_iter().chain(text.iter().map(Some)));
            Grammar::new(order, &terminated).unwrap().rules().len()
        }
        Measure::R(order) => bwt::count_runs(&terminated_by_definition(order, text)),
        Measure::Runs(order, form) => {
            bwt::count_runs(&bwt::transform(order, form, text).unwrap().column)
        }
        other => panic!("{other} is not in the row"),
    };
    count as f64
}

fn assert_as_defined<T: Ord + Copy + std::hash::Hash + std::fmt::Debug>(
    text: &[T],
    methods: &[Method],
) {
    let row = Vec::from_iter(Measure::row());
    let expected = Vec::from_iter(row.iter().map(|&measure| by_definition(measure, text)));
    for &method in methods {
        for (index, value) in by(method).measure(&row, text).unwrap().into_iter().enumerate() {
            let tolerance = if row[index] == Measure::H0 { 1e-9 } else { 0.0 };
            let is_right = (value - expected[index]).abs() <= tolerance && value.is_sign_positive();
            assert!(
                is_right,
                "{} is {value} by {method:?}, not {}: {text:?}",
                row[index], expected[index]
            );
        }
        // Alone, r takes another path.
        let r = Measure::R(Lexicographic);
        assert_eq!(by(method).measure(&[r], text).unwrap(), [by_definition(r, text)]);
    }
}

const METHODS: [Method; 2] = [Method::Sort, Method::Grammar];

#[test]
fn all_short_words_have_the_values_of_the_definitions() {
    words_up_to(b"ab", 11)
        .chain(words_up_to(b"\0b\xff", 7))
        .for_each(|word| assert_as_defined(&word, &METHODS));
}

#[test]
fn all_bytes_and_other_symbols_have_the_values_of_the_definitions() {
    let bytes = Vec::from_iter((0..=u8::MAX).chain(0..40).chain((0..=u8::MAX).rev().step_by(3)));
    assert_as_defined(&bytes, &METHODS);
    assert_as_defined(&Vec::from_iter("été à l'été".chars()), &METHODS);
    assert_as_defined(
        &Vec::from_iter((0..400).map(|number| number * 7 % 300 - 9)),
        &[Method::Auto],
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn nested_repeats_have_the_values_of_the_definitions(text in nested_repeats()) {
        assert_as_defined(&text[..text.len().min(120)], &METHODS);
    }
}

/// These texts have long pieces, and rounds that the induction skips. The grammar is read by two threads.
#[test]
fn both_methods_agree_on_long_repeats() {
    let stairs =
        Vec::from_iter((1..600).flat_map(|length| [vec![b'a'; length], vec![b'b']].concat()));
    let runs = words::random(b"abc", 1).zip(words::random(&[1, 2, 7, 90, 5000], 2)).take(200);
    let runs = Vec::from_iter(runs.flat_map(|(letter, copies)| [letter, b'a'].repeat(copies)));
    let fibonacci = Vec::from_iter(words::fibonacci().take(200_000));
    let row = Vec::from_iter(Measure::row());
    for text in [stairs, runs, fibonacci, copies()] {
        let [sorted, by_grammar] = METHODS.map(|method| by(method).measure(&row, &text).unwrap());
        assert_eq!(sorted, by_grammar);
    }
}

/// In the Thue-Morse word, `d(k) / k` peaks at ever greater `k`, where `k = 3 · 2^i + 1` and `d(k) = 10 · 2^i`.
#[test]
fn delta_may_be_attained_by_long_substrings() {
    let text = Vec::from_iter(words::thue_morse().take(1 << 17));
    for method in METHODS {
        assert_eq!(
            by(method).measure(&[Measure::Delta], &text).unwrap(),
            [(10 << 13) as f64 / ((3 << 13) + 1) as f64]
        );
    }
}

#[test]
fn a_repetitive_text_needs_less_memory_than_it_has_bytes() {
    let (text, row) = (copies().repeat(30), Vec::from_iter(Measure::row()));
    let config =
        Config { memory: text.len() / 2, threads: 2.try_into().unwrap(), ..Config::default() };
    assert!(text.len() > 8 << 20);
    assert_eq!(config.measure(&row, &text).unwrap(), measure(&row, &text).unwrap());
}

#[test]
fn any_other_text_is_refused_with_an_amount_that_works() {
    let text = Vec::from_iter(words::random(&Vec::from_iter(0..=u8::MAX), 1).take(400_000));
    let within = |memory, measures: &[Measure]| {
        Config { memory, ..Config::default() }.measure(measures, &text)
    };
    for measures in
        [Vec::from_iter(Measure::row()), vec![Measure::Z], vec![Measure::R(Lexicographic)]]
    {
        let Err(Error::OutOfMemory { memory, .. }) = within(1 << 20, &measures) else {
            panic!("{measures:?}")
        };
        assert_eq!(within(memory, &measures), measure(&measures, &text));
    }
}
