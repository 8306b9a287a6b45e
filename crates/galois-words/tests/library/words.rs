//! Word families and enumeration.

use std::collections::BTreeMap;

use galois_words::words::Selection;
use galois_words::{Order, words};

use crate::definitions::{ORDERS, compare, is_least, rotations, words_of_length};

/// The Galois (or Lyndon) words of one length over an ascending `alphabet`.
pub fn listed(order: Order, alphabet: &[u8], length: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut words =
        Selection::of_length(alphabet.len(), length).enumerate(order, |rank| alphabet[rank]);
    std::iter::from_fn(move || words.next_word().map(<[u8]>::to_vec))
}

#[test]
fn a_search_that_is_stopped_at_each_dead_end_goes_on_from_there() {
    let selection = Selection::of_content(vec![4, 3, 2]);
    let (mut words, mut stops) = (selection.enumerate(Order::Alternating, |rank| rank), 0);
    let mut unstopped = words.clone();
    loop {
        match words.try_next_word(|| Err(())) {
            Err(()) => stops += 1,
            Ok(None) => break,
            Ok(word) => assert_eq!(word, unstopped.next_word()),
        }
    }
    assert!(stops > 0 && unstopped.next_word().is_none());
}

#[test]
fn enumeration_gives_the_least_words_in_order() {
    for (alphabet, longest) in [(&b""[..], 2), (b"a", 4), (b"ab", 12), (b"abc", 7)] {
        for (order, length) in
            ORDERS.into_iter().flat_map(|order| (0..=longest).map(move |length| (order, length)))
        {
            let mut expected = words_of_length(alphabet, length);
            expected.retain(|word| is_least(order, word));
            expected.sort_by(|left, right| compare(order, left, right));
            assert_eq!(listed(order, alphabet, length).collect::<Vec<_>>(), expected);
            assert_eq!(
                Selection::of_length(alphabet.len(), length).count(),
                Some(expected.len() as u128)
            );
        }
    }
}

/// `necklaces` has the least rotation of each, ascending.
fn assert_selects(order: Order, selection: Selection, necklaces: &[Vec<u8>]) {
    let primitive: Vec<_> =
        necklaces.iter().filter(|word| is_least(order, word)).cloned().collect();
    for (selection, expected) in
        [(selection.clone(), &primitive[..]), (selection.with_powers(), necklaces)]
    {
        let mut words = selection.enumerate(order, |rank| b"abcd"[rank]);
        let listed: Vec<_> = std::iter::from_fn(|| words.next_word().map(<[u8]>::to_vec)).collect();
        assert_eq!(listed, expected, "{order:?} {selection:?}");
        assert_eq!(words.next_word(), None);
        assert_eq!(selection.count(), Some(expected.len() as u128), "{selection:?}");
    }
}

#[test]
fn contents_and_powers_select_the_least_rotations_in_order() {
    for (alphabet, longest) in [(&b""[..], 2), (b"a", 6), (b"ab", 14), (b"abc", 9), (b"abcd", 6)] {
        for order in ORDERS {
            for length in 0..=longest {
                let mut necklaces = words_of_length(alphabet, length);
                necklaces.retain(|word| {
                    rotations(word).iter().all(|rotation| compare(order, word, rotation).is_le())
                });
                necklaces.sort_by(|left, right| compare(order, left, right));
                assert_selects(order, Selection::of_length(alphabet.len(), length), &necklaces);

                let mut by_content = BTreeMap::<Vec<usize>, Vec<_>>::new();
                for word in necklaces {
                    let count = |letter| word.iter().filter(|&other| other == letter).count();
                    by_content.entry(alphabet.iter().map(count).collect()).or_default().push(word);
                }
                for (content, necklaces) in by_content {
                    assert_selects(order, Selection::of_content(content), &necklaces);
                }
            }
        }
    }
}

#[test]
fn counts_are_exact_up_to_their_limit() {
    let count = |content: &[usize]| Selection::of_content(content.to_vec()).count();
    // The contents of a length share its words among them.
    for length in [120, 126, 127] {
        let shares = (0..=length).map(|ones| Selection::of_content(vec![length - ones, ones]));
        let all = Selection::of_length(2, length);
        assert_eq!(
            shares.clone().map(|share| share.count().unwrap()).sum::<u128>(),
            all.count().unwrap()
        );
        let necklaces = shares.map(|share| share.with_powers().count().unwrap()).sum();
        assert_eq!(all.with_powers().count(), Some(necklaces));
    }
    // The Catalan number C(65): the last such content with fewer than 2^128 arrangements.
    assert_eq!(count(&[66, 65]), Some(1_440_418_573_150_919_668_872_489_894_243_865_350));
    assert_eq!(count(&[66, 66]), None);
    assert_eq!(count(&[usize::MAX, 1]), Some(1));
    assert_eq!(count(&[1, usize::MAX]), Some(1));
    assert_eq!(count(&[usize::MAX, usize::MAX]), None);
    assert_eq!(Selection::of_content(vec![0, usize::MAX]).with_powers().count(), Some(1));
    assert_eq!(Selection::of_length(2, usize::MAX).with_powers().count(), None);
}

#[test]
fn binary_galois_words_have_the_known_counts() {
    let counts: Vec<_> =
        (1..=10).map(|length| listed(Order::Alternating, b"ab", length).count()).collect();
    assert_eq!(counts, [2, 1, 2, 3, 6, 9, 18, 30, 56, 99]);
    assert_eq!(Selection::of_length(2, 128).count(), None);
}

#[test]
fn enumeration_reaches_lengths_that_no_filter_could() {
    let first: Vec<_> = listed(Order::Alternating, b"ab", 200).take(50).collect();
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
