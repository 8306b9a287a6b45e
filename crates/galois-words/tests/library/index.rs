//! The four ordinary indexes and the two run-length indexes against a plain search.

use std::num::NonZeroU32;

use galois_words::bwt::ByGrammar;
use galois_words::index::{Error, Form, Index, Options, RunLengthBuilder, Topology};
use galois_words::words;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::definitions::{ORDERS, words_up_to};

fn indexes(text: &[u8], sample_rate: u32) -> impl Iterator<Item = Index<'static>> {
    let all = ORDERS
        .into_iter()
        .flat_map(|order| [Form::Plain, Form::Bijective].map(|form| Options::new(order, form)));
    let ordinary = all.map(move |mut options| {
        options.sample_rate = NonZeroU32::new(sample_rate).unwrap();
        Index::new(text, options).unwrap()
    });
    // `Index::new` sorts texts as short as these.
    let run_length = ORDERS.into_iter().map(Options::run_length).flat_map(|options| {
        let builder = RunLengthBuilder::by_grammar(text, options, ByGrammar::new()).unwrap();
        [Index::new(text, options).unwrap(), builder.build().unwrap().index]
    });
    ordinary.chain(run_length)
}

fn plain_search(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    (0..text.len()).filter(|&offset| text[offset..].starts_with(pattern)).collect()
}

fn assert_as_plain_search(text: &[u8], patterns: &[Vec<u8>], sample_rate: u32) {
    let expected: Vec<_> = patterns.iter().map(|pattern| plain_search(text, pattern)).collect();
    for built in indexes(text, sample_rate) {
        let index = Index::from_tables(built.options(), built.tables()).unwrap();
        let answers = index.count_many(patterns).into_iter().zip(index.locate_many(patterns));
        for ((answer, offsets), pattern) in answers.zip(&expected).zip(patterns) {
            assert_eq!(
                answer,
                (Ok(offsets.len()), Ok(offsets.clone())),
                "{:?} {text:?} {pattern:?}",
                index.options()
            );
        }
    }
}

#[test]
fn all_short_texts_and_patterns() {
    for (alphabet, longest_text, longest_pattern) in
        [(&b"ab"[..], 9, 7), (&[0x00, 0x80, 0xff], 5, 4)]
    {
        let mut patterns: Vec<_> =
            words_up_to(alphabet, longest_pattern).filter(|word| !word.is_empty()).collect();
        let short_ones = patterns.len();
        for text in words_up_to(alphabet, longest_text) {
            patterns.truncate(short_ones);
            let twice = text.repeat(2);
            patterns.extend(
                (longest_pattern + 1..=text.len() + 1)
                    .flat_map(|length| twice.windows(length).map(Vec::from)),
            );
            assert_as_plain_search(&text, &patterns, 3);
        }
    }
}

#[test]
fn an_empty_pattern_is_an_error_of_its_own() {
    for index in indexes(b"aa", 1) {
        assert_eq!(index.count_many(&["a", "", "b"]), [Ok(2), Err(Error::EmptyPattern), Ok(0)]);
    }
}

#[test]
fn a_run_length_index_is_neither_bijective_nor_circular() {
    let plain = Options::run_length(ORDERS[0]);
    let (mut bijective, mut circular, index) = (plain, plain, Index::new(b"ab", plain).unwrap());
    (bijective.form, circular.topology) = (Form::Bijective, Topology::Circular);
    for options in [bijective, circular] {
        assert_eq!(Index::new(b"ab", options).err(), Some(Error::RunLengthNeedsPlain));
        assert_eq!(
            Index::from_tables(options, index.tables()).err(),
            Some(Error::RunLengthNeedsPlain)
        );
    }
}

/// The pattern's rows are one run with one sample. Were each part to walk from there, this would take hours.
#[test]
fn the_parts_of_one_long_run_are_located_in_linear_time() {
    let text = [vec![b'a'; 2_000_000], vec![b'b']].concat();
    for order in ORDERS {
        let index = Index::new(&text, Options::run_length(order)).unwrap();
        let (mut found, mut sum) = (index.find_many(&["aa"]).remove(0).unwrap(), 0);
        while found.count() > 0 {
            sum += index.locate_found([&found.take(10)]).remove(0).unwrap().iter().sum::<usize>();
        }
        assert_eq!(sum, (0..1_999_999).sum());
    }
}

/// A quadratic search would be refused at this length.
#[test]
fn long_patterns_in_periodic_texts() {
    let fibonacci: Vec<_> = words::fibonacci().take(150_000).collect();
    for text in [b"a".repeat(150_000), b"ab".repeat(75_000), b"aba".repeat(50_000), fibonacci] {
        let pattern = &text[1..100_001];
        let expected = plain_search(&text, pattern);
        indexes(&text, 32)
            .for_each(|index| assert_eq!(index.locate(pattern).as_ref(), Ok(&expected)));
    }
}

/// Powers of concatenations of powers, and so on.
fn nested_repeats() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(0..3u8, 1..4).prop_recursive(3, 12, 3, |inner| {
        (prop::collection::vec(inner, 1..4), 1..6usize)
            .prop_map(|(parts, exponent)| parts.concat().repeat(exponent))
    })
}

fn any_bytes() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 1..700)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn patterns_that_cross_cuts_or_wrap_round_factors(
        parts in prop::collection::vec(prop_oneof![9 => nested_repeats(), 1 => any_bytes()], 1..4),
        places in prop::collection::vec((any::<prop::sample::Index>(), 1..60usize), 10),
        sample_rate in prop_oneof![1..40u32, Just(u32::MAX)],
    ) {
        let mut text = parts.concat();
        text.truncate(1500);
        let mut sources = vec![&text[..]];
        for order in ORDERS {
            let runs = galois_words::scan::Scanner::new().factorize(order, &text);
            sources.extend(runs.map(|run| &text[run.offset..][..run.length]));
        }
        let mut patterns = vec![text.clone()];
        for (place, length) in places {
            let cyclic = |source: &[u8]| source.iter().cycle().skip(place.index(source.len())).take(length).copied().collect::<Vec<_>>();
            patterns.extend([cyclic(&text), cyclic(sources[place.index(sources.len())])]);
        }
        assert_as_plain_search(&text, &patterns, sample_rate);
    }
}
