//! The four ordinary indexes and the two run-length indexes against a plain search.

use galois_words::bwt::Form;
use galois_words::index::{Index, Kind, Label, RecordKind, RecordTable};
use galois_words::{Config, Error, Method, words};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::definitions::{ORDERS, words_up_to};

fn indexes(text: &[u8], rate: u32) -> impl Iterator<Item = Index<'static>> {
    let sampled = |form| (Kind::Sampled { form, rate: rate.try_into().unwrap() }, Method::Auto);
    let run_length = [Method::Auto, Method::Grammar].map(|method| (Kind::RunLength, method));
    let all = [Form::Plain, Form::Bijective].map(sampled).into_iter().chain(run_length);
    all.flat_map(move |(kind, method)| {
        ORDERS.map(|order| {
            Config { method, ..Config::default() }.index(order, kind, text, None).unwrap()
        })
    })
}

pub fn file_of(index: &Index) -> Vec<u8> {
    let mut file = Vec::new();
    index.write(&mut file).unwrap();
    file
}

/// The count and the ascending offsets of each of the `patterns`, which are searched for together.
pub fn answers(index: &Index, patterns: &[Vec<u8>]) -> Vec<(usize, Vec<usize>)> {
    let found = index.find(patterns).unwrap();
    assert_eq!(index.count_many(patterns).unwrap(), found.counts);
    let (counts, mut offsets) =
        (found.counts.clone(), found.flat_map(|part| part.locate().unwrap()));
    let answer = |count| {
        let mut own = Vec::from_iter(offsets.by_ref().take(count));
        own.sort_unstable();
        (count, own)
    };
    counts.into_iter().map(answer).collect()
}

fn plain_search(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    (0..text.len()).filter(|&offset| text[offset..].starts_with(pattern)).collect()
}

fn assert_as_plain_search(text: &[u8], patterns: &[Vec<u8>], sample_rate: u32) {
    let expected: Vec<_> = patterns.iter().map(|pattern| plain_search(text, pattern)).collect();
    for built in indexes(text, sample_rate) {
        let file = file_of(&built);
        let answers = answers(&Index::read(&file).unwrap(), patterns);
        for ((answer, offsets), pattern) in answers.into_iter().zip(&expected).zip(patterns) {
            assert_eq!(
                answer,
                (offsets.len(), offsets.clone()),
                "{:?} {text:?} {pattern:?}",
                built.info()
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
fn an_empty_pattern_is_an_error() {
    for index in indexes(b"aa", 1) {
        assert_eq!(index.count_many(&["a", "", "b"]), Err(Error::Invalid("the pattern is empty")));
    }
}

/// Indexes two records of two bytes each, which `text` should hold.
fn two_records(kind: RecordKind, text: &[u8]) -> Result<Index<'static>, Error> {
    let mut records = RecordTable::new(kind);
    for name in [b"x", b"y"] {
        records.push(Label::Name(name), 2)?;
    }
    Config::default().index(ORDERS[0], Kind::default(), text, Some(records))
}

#[test]
fn every_query_normalizes_fasta_and_stays_within_a_record() {
    let fasta = two_records(RecordKind::Fasta, b"AC\nAC").unwrap();
    assert_eq!((fasta.count(b"a c"), fasta.locate(b"ac\n")), (Ok(2), Ok(vec![0, 3])));
    assert_eq!(fasta.count(b"C\nA"), Ok(0));
    let files = two_records(RecordKind::Named, b"a\xf5\xf5a\xf5").unwrap();
    let patterns = [b"\xf5".to_vec(), b"\xf5a".to_vec()];
    assert_eq!(answers(&files, &patterns), [(2, vec![1, 4]), (0, vec![])]);
    assert_eq!((files.count(b"\xf5a"), files.locate(b"\xf5")), (Ok(0), Ok(vec![1, 4])));
}

#[test]
fn records_that_do_not_match_their_text_are_refused() {
    for (kind, text) in [
        (RecordKind::Fasta, &b"ACAC"[..]),
        (RecordKind::Fasta, b"AC AC"),
        (RecordKind::Fasta, b"AC\nac"),
        (RecordKind::Named, b"AC\nAC"),
        (RecordKind::Lines, b"AC\nAC"),
    ] {
        assert!(matches!(two_records(kind, text), Err(Error::Invalid(_))), "{kind:?} {text:?}");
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
