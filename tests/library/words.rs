//! Word families and enumeration.

use galois_words::{Order, words};

use crate::definitions::{ORDERS, compare, is_least, words_of_length};

#[test]
fn enumeration_gives_the_least_words_in_order() {
    for (alphabet, longest) in [(&b""[..], 2), (b"a", 4), (b"ba", 12), (b"abc", 7)] {
        for (order, length) in
            ORDERS.into_iter().flat_map(|order| (0..=longest).map(move |length| (order, length)))
        {
            let mut expected = words_of_length(alphabet, length);
            expected.retain(|word| is_least(order, word));
            expected.sort_by(|left, right| compare(order, left, right));
            assert_eq!(words::enumerate(order, alphabet, length).collect::<Vec<_>>(), expected);
            assert_eq!(words::count(alphabet.len(), length), Some(expected.len() as u128));
        }
    }
}

#[test]
fn binary_galois_words_have_the_known_counts() {
    let counts: Vec<_> = (1..=10)
        .map(|length| words::enumerate(Order::Alternating, b"ab", length).count())
        .collect();
    assert_eq!(counts, [2, 1, 2, 3, 6, 9, 18, 30, 56, 99]);
    assert_eq!(words::count(2, 128), None);
}

#[test]
fn enumeration_reaches_lengths_that_no_filter_could() {
    let first: Vec<_> = words::enumerate(Order::Alternating, b"ab", 200).take(50).collect();
    assert_eq!(first.iter().filter(|word| is_least(Order::Alternating, word)).count(), 50);
}

#[test]
fn families_are_fixed_points_of_their_morphisms() {
    fn assert_fixed(word: impl Iterator<Item = u8>, images: [&[u8]; 2]) {
        let word: Vec<u8> = word.take(10_000).collect();
        let image: Vec<u8> =
            word.iter().flat_map(|letter| images[usize::from(letter - b'a')]).copied().collect();
        assert_eq!(word[0], b'a');
        assert!(image.starts_with(&word));
    }
    assert_fixed(words::fibonacci(), [b"ab", b"a"]);
    assert_fixed(words::thue_morse(), [b"ab", b"ba"]);
    assert_fixed(words::period_doubling(), [b"ab", b"aa"]);
}
