//! The definitions, by brute force, with no help from the library.

use std::cmp::Ordering;

use galois_words::Order;

pub const ORDERS: [Order; 2] = [Order::Alternating, Order::Lexicographic];

/// All words over `alphabet` of exactly `length` symbols.
pub fn words_of_length(alphabet: &[u8], length: usize) -> Vec<Vec<u8>> {
    (0..length).fold(vec![Vec::new()], |words, _| {
        let extensions =
            |word: Vec<u8>| alphabet.iter().map(move |&letter| [&word[..], &[letter]].concat());
        words.into_iter().flat_map(extensions).collect()
    })
}

pub fn words_up_to(alphabet: &[u8], length: usize) -> impl Iterator<Item = Vec<u8>> {
    (0..=length).flat_map(move |length| words_of_length(alphabet, length))
}

/// Compares the infinite repetitions of two non-empty words.
pub fn compare<T: Ord>(order: Order, left: &[T], right: &[T]) -> Ordering {
    for index in 0..2 * left.len().max(right.len()) {
        let ordering = left[index % left.len()].cmp(&right[index % right.len()]);
        if ordering.is_ne() {
            return if order == Order::Alternating && index % 2 == 1 {
                ordering.reverse()
            } else {
                ordering
            };
        }
    }
    Ordering::Equal
}

pub fn rotations(word: &[u8]) -> Vec<Vec<u8>> {
    (0..word.len()).map(|offset| [&word[offset..], &word[..offset]].concat()).collect()
}

/// Whether `word` is Galois (or Lyndon).
pub fn is_least(order: Order, word: &[u8]) -> bool {
    !word.is_empty()
        && rotations(word)[1..].iter().all(|rotation| compare(order, word, rotation).is_lt())
}

/// The only way to write `word` as non-increasing Galois (or Lyndon) words.
pub fn factors(order: Order, word: &[u8]) -> Vec<&[u8]> {
    fn search<'a>(
        order: Order,
        rest: &'a [u8],
        chosen: &mut Vec<&'a [u8]>,
        found: &mut Vec<Vec<&'a [u8]>>,
    ) {
        if rest.is_empty() {
            found.push(chosen.clone());
        }
        for (factor, rest) in (1..=rest.len()).map(|length| rest.split_at(length)) {
            if chosen.last().is_none_or(|last| compare(order, last, factor).is_ge())
                && is_least(order, factor)
            {
                chosen.push(factor);
                search(order, rest, chosen, found);
                chosen.pop();
            }
        }
    }
    let mut found = Vec::new();
    search(order, word, &mut Vec::new(), &mut found);
    assert_eq!(found.len(), 1, "the factorization of {word:?} is not unique");
    found.remove(0)
}
