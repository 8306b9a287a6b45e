//! The BWT with a terminator and its inverse, against the definitions, by every method.

use galois_words::Order::{Alternating, Lexicographic};
use galois_words::{Config, Error, Method, Order, words};

use crate::definitions::{ORDERS, words_up_to};
use crate::inverse::by;
use crate::measures::terminated_by_definition;

const METHODS: [Method; 2] = [Method::Sort, Method::Grammar];

fn invert(config: Config, order: Order, column: &[u8], terminator: u8) -> Result<Vec<u8>, Error> {
    config.invert_terminated(order, column, terminator)?.into_vec()
}

/// The multi-string BWT, with `b` as each terminator.
fn multi_string(strings: &[&[u8]]) -> Vec<u8> {
    let mut rows = Vec::new();
    for (number, string) in strings.iter().enumerate() {
        rows.extend(
            (0..=string.len()).map(|start| (&string[start..], number, string[..start].last())),
        );
    }
    rows.sort();
    rows.into_iter().map(|(.., before)| before.copied().unwrap_or(b'b')).collect()
}

#[test]
fn all_short_words_are_transformed_as_defined_and_restored() {
    for (alphabet, terminator) in [(b"\0a\xff", b'$'), (b"\x01a\xff", 0), (b"\0a\xfe", 0xff)] {
        for (text, order) in
            words_up_to(alphabet, 6).flat_map(|text| ORDERS.map(|order| (text.clone(), order)))
        {
            let expected = terminated_by_definition(order, &text);
            let expected =
                Vec::from_iter(expected.iter().map(|letter| letter.unwrap_or(terminator)));
            for config in METHODS.map(by) {
                assert_eq!(
                    config.terminated(order, &text, terminator).unwrap().into_vec().unwrap(),
                    expected
                );
                assert_eq!(
                    invert(config, order, &expected, terminator).unwrap(),
                    [&[terminator], &text[..]].concat()
                );
            }
        }
    }
}

/// Each text of strings has one BWT, so a column that is accepted must be the BWT of its result, and as many
/// columns must be accepted as there are texts.
#[test]
fn exactly_the_multi_string_bwts_are_inverted() {
    for config in METHODS.map(by) {
        let mut accepted = 0;
        for column in words_up_to(b"abc", 8) {
            let Ok(text) = invert(config, Lexicographic, &column, b'b') else { continue };
            assert_eq!(
                multi_string(&Vec::from_iter(text.split(|&letter| letter == b'b').skip(1))),
                column
            );
            accepted += 1;
        }
        assert_eq!(accepted, words_up_to(b"abc", 7).count());
    }
}

#[test]
fn long_inputs_make_a_round_trip_in_external_memory_too() {
    let external = Config { memory: 3 << 20, ..by(Method::Sort) };
    let text = Vec::from_iter(words::random(b"\0ac", 1).take(550_000));
    for order in ORDERS {
        let columns = [external, by(Method::Sort), by(Method::Grammar)].map(|config| {
            let column = config.terminated(order, &text, b'b').unwrap().into_vec().unwrap();
            assert!(invert(config, order, &column, b'b').unwrap()[1..] == text);
            column
        });
        assert!(columns.iter().all(|column| *column == columns[0]));
    }
    // Some strings are empty or equal, and some span many segments of the walk.
    let mut strings =
        Vec::from_iter(text[..500_000].chunks(30_000).chain(text[500_000..].chunks(90)));
    strings.extend([&b""[..], b"aaaa", b"", b"aaaa", b"aaaa"].repeat(40));
    let column = multi_string(&strings);
    for config in [external, by(Method::Sort), by(Method::Grammar)] {
        assert!(invert(config, Lexicographic, &column, b'b').unwrap()[1..] == strings.join(&b'b'));
    }
}

#[test]
fn a_terminator_that_is_missing_or_not_unique_is_an_error() {
    let config = Config::default();
    assert!(matches!(config.terminated(Lexicographic, b"a$b", b'$'), Err(Error::Invalid(_))));
    assert!(matches!(invert(config, Lexicographic, b"ab", b'$'), Err(Error::Invalid(_))));
    assert!(matches!(invert(config, Alternating, b"a$$", b'$'), Err(Error::Invalid(_))));
}
