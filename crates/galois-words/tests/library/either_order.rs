//! `factorize`, `check` and `least_rotation` at the crate's root, on symbols that are no bytes.

use galois_words::{Run, Verdict, check, factorize, least_rotation};

use crate::definitions::{ORDERS, compare, factors, is_least, rotations, words_up_to};

/// Orders as its byte does, and can be neither cloned nor converted to a number.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Opaque(u8);

#[test]
fn the_three_functions_follow_the_definitions_in_either_order() {
    for bytes in words_up_to(b"abc", 7) {
        let word: Vec<_> = bytes.iter().copied().map(Opaque).collect();
        for order in ORDERS {
            let found = factorize(order, &word).flat_map(Run::factors).map(|place| &bytes[place]);
            assert_eq!(Vec::from_iter(found), factors(order, &bytes), "{order:?} {bytes:?}");

            let holds = check(order, &word) == Verdict::Holds;
            assert_eq!(holds, is_least(order, &bytes), "{order:?} {bytes:?}");

            let all = rotations(&bytes);
            let least = (0..all.len()).min_by(|&a, &b| compare(order, &all[a], &all[b]));
            let offset = least_rotation(order, &word).offset;
            assert_eq!(offset, least.unwrap_or(0), "{order:?} {bytes:?}");
        }
    }
}
