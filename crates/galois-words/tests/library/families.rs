//! The generated words against their definitions.

use galois_words::Error;
use galois_words::words::Extent::{Iterations, Length};
use galois_words::words::{self, Generated, morphic, standard};

use crate::definitions::words_of_length;

fn spelled(word: Result<Generated, Error>) -> String {
    let word = word.unwrap();
    let text = String::from_iter(word.pieces());
    assert_eq!(word.length(), text.chars().count() as u64);
    text
}

/// The words that the `rules` make, one step at a time.
fn iterates<'a>(rules: &'a [(char, &str)]) -> impl Iterator<Item = String> + 'a {
    let image = |letter| rules.iter().find(|rule| rule.0 == letter).unwrap().1;
    std::iter::successors(Some(String::from(rules[0].0)), move |word| {
        Some(word.chars().map(image).collect())
    })
}

#[test]
fn every_small_morphism_gives_its_iterates() {
    let images = (0..=2).flat_map(|length| words_of_length(b"abc", length));
    let images =
        Vec::from_iter(images.map(|image| String::from_utf8(image).unwrap().replace('c', "γ")));
    for index in 0..images.len().pow(3) {
        let image = |place| images[index / images.len().pow(place) % images.len()].as_str();
        let rules = [('b', image(0)), ('a', image(1)), ('γ', image(2))];
        let words = iterates(&rules).take(70).take_while(|word| word.len() < 500);
        let words = Vec::from_iter(words);
        for (steps, word) in (0..).zip(&words) {
            assert_eq!(&spelled(morphic(&rules, Iterations(steps))), word, "{rules:?}");
        }
        let may_shrink = !rules[0].1.starts_with('b') && rules.iter().any(|rule| rule.1.is_empty());
        for length in [0, 1, 2, 3, 20] {
            let found = morphic(&rules, Length(length as u64));
            match words.iter().find(|word| word.chars().count() >= length) {
                Some(word) if !may_shrink => {
                    assert_eq!(
                        spelled(found),
                        String::from_iter(word.chars().take(length)),
                        "{rules:?}"
                    )
                }
                _ => assert!(matches!(found, Err(Error::Invalid(_))), "{rules:?} {length}"),
            }
        }
    }
}

#[test]
fn long_words_equal_the_closed_forms() {
    fn assert_equal(word: impl Iterator<Item = u8>, image: &str) {
        let found = spelled(morphic(&[('a', "ab"), ('b', image)], Length(9_000_001)));
        assert!(found.bytes().eq(word.take(9_000_001)), "{image}");
    }
    assert_equal(words::fibonacci(), "a");
    assert_equal(words::thue_morse(), "ba");
    assert_equal(words::period_doubling(), "aa");
}

#[test]
fn slow_growth_takes_as_many_steps_as_letters() {
    let linear = spelled(morphic(&[('a', "ab"), ('b', "c"), ('c', "b")], Iterations(5_000_001)));
    assert!(linear == format!("a{}b", "bc".repeat(2_500_000)));
    let quadratic = spelled(morphic(&[('a', "ab"), ('b', "bc"), ('c', "c")], Iterations(3001)));
    let blocks = String::from_iter((0..3001).map(|count| format!("b{}", "c".repeat(count))));
    assert!(quadratic == format!("a{blocks}"));
    assert_eq!(spelled(morphic(&[('a', "b"), ('b', "a")], Iterations(u64::MAX))), "b");
}

#[test]
fn standard_words_follow_their_recurrence() {
    for directive in [&[1][..], &[2, 1], &[1, 3, 2], &[100_000, 2]] {
        let (mut before, mut word) = (String::from("b"), String::from("a"));
        for (steps, &count) in (0..).zip(directive.iter().cycle()) {
            assert!(
                spelled(standard(directive, Iterations(steps))) == word,
                "{directive:?} {steps}"
            );
            let shorter = &word[..word.len() * 7 / 8];
            assert!(spelled(standard(directive, Length(shorter.len() as u64))) == shorter);
            if word.len() > 200_000 {
                break;
            }
            (word, before) = (word.repeat(count as usize) + &before, word);
        }
    }
    assert_eq!(spelled(standard(&[u64::MAX], Length(3))), "aaa");
}

#[test]
fn a_word_may_have_2_to_the_40_letters_and_no_more() {
    let (doubling, linear) = ([('a', "aa")], [('a', "ab"), ('b', "b")]);
    assert_eq!(morphic(&doubling, Iterations(40)).unwrap().length(), 1 << 40);
    assert_eq!(morphic(&linear, Iterations((1 << 40) - 1)).unwrap().length(), 1 << 40);
    for refused in [
        morphic(&doubling, Iterations(41)),
        morphic(&doubling, Iterations(u64::MAX)),
        morphic(&linear, Iterations(1 << 40)),
        morphic(&linear, Length((1 << 40) + 1)),
        standard(&[1], Iterations(u64::MAX)),
        standard(&[1], Length(u64::MAX)),
    ] {
        assert!(matches!(refused, Err(Error::TooLarge(_))));
    }
}

#[test]
fn rules_and_directives_are_checked() {
    assert_eq!(morphic(&[('a', "ab")], Length(1)).err(), Some(Error::NoRule('b')));
    for refused in [
        morphic(&[], Length(1)),
        morphic(&[('a', "a"), ('a', "aa")], Length(1)),
        standard(&[], Length(1)),
        standard(&[1, 0], Length(1)),
    ] {
        assert!(matches!(refused, Err(Error::Invalid(_))));
    }
}
