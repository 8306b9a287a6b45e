//! Detection, factorization and rotation, by both engines, on all short words.

use galois_words::scan::Scanner;
use galois_words::{
    Order, Rotation, Run, Verdict, check, factorize, galois, least_rotation, lyndon,
};

use crate::definitions::{ORDERS, compare, factors, is_least, rotations, words_up_to};

fn for_all_short_words(test: impl Fn(Order, &[u8])) {
    for word in words_up_to(b"ab", 14).chain(words_up_to(&[0x00, 0x80, 0xff], 8)) {
        ORDERS.into_iter().for_each(|order| test(order, &word));
    }
}

/// Orders as its byte does, and can be neither cloned nor converted to a number.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Opaque(u8);

fn opaque(word: &[u8]) -> Vec<Opaque> {
    word.iter().copied().map(Opaque).collect()
}

fn exponent(word: &[u8]) -> usize {
    rotations(word).iter().filter(|rotation| *rotation == word).count()
}

#[test]
fn detection() {
    for_all_short_words(|order, word| {
        let smaller =
            rotations(word).iter().position(|rotation| compare(order, rotation, word).is_lt());
        let expected = match (smaller, exponent(word)) {
            (Some(offset), _) => Verdict::SmallerRotation { offset },
            (None, 0) => Verdict::Empty,
            (None, 1) => Verdict::Holds,
            (None, exponent) => Verdict::Power { root_length: word.len() / exponent },
        };
        let holds = match order {
            Order::Alternating => galois::is_galois(word),
            Order::Lexicographic => lyndon::is_lyndon(word),
        };
        assert_eq!(holds, is_least(order, word), "{order:?} {word:?}");
        assert_eq!(check(order, &opaque(word)), expected, "{order:?} {word:?}");
        assert_eq!(Scanner::new().check(order, word), expected, "{order:?} {word:?}");
    });
}

#[test]
fn factorization() {
    for_all_short_words(|order, word| {
        let mut expected: Vec<Run> = Vec::new();
        for equal in factors(order, word).chunk_by(PartialEq::eq) {
            let offset = expected.last().map_or(0, |run| run.end());
            expected.push(Run { offset, length: equal[0].len(), repeats: equal.len() });
        }
        let runs: Vec<_> = factorize(order, &opaque(word)).collect();
        assert_eq!(runs, expected, "{order:?} {word:?}");
        assert_eq!(
            Scanner::new().factorize(order, word).collect::<Vec<_>>(),
            expected,
            "{order:?} {word:?}"
        );
    });
}

#[test]
fn rotation() {
    for_all_short_words(|order, word| {
        let all = rotations(word);
        let offset = (0..all.len()).min_by(|&a, &b| compare(order, &all[a], &all[b])).unwrap_or(0);
        let expected = Rotation { offset, exponent: exponent(word) };
        assert_eq!(least_rotation(order, &opaque(word)), expected, "{order:?} {word:?}");
        assert_eq!(Scanner::new().least_rotation(order, word), expected, "{order:?} {word:?}");
    });
}

#[test]
fn comparison() {
    let words: Vec<_> = words_up_to(b"ab", 7).skip(1).collect();
    for order in ORDERS {
        for left in &words {
            assert!(order.compare(left, b"").is_lt());
            for right in &words {
                assert_eq!(
                    order.compare(left, right),
                    compare(order, left, right),
                    "{left:?} {right:?}"
                );
            }
        }
    }
}

#[test]
fn symbols_can_be_of_any_ordered_type() {
    let word = ["to", "be", "or", "not", "to", "be"];
    assert_eq!(galois::factorize(&word).map(|run| run.length).collect::<Vec<_>>(), [1, 5]);
    assert_eq!(lyndon::least_rotation(&[3i64, -1, 2]).offset, 1);
}
