//! The speed tricks against the plain algorithms, with windows and parts so small that they act on short
//! words. `tests/library/grammar.rs` has the tests against the definition.

use proptest::prelude::*;

use super::{Forest, Grammar, Settings, distinct_grams};
use crate::Order::{Alternating, Lexicographic};
use crate::testing::seeded;
use crate::words;

pub(crate) fn tiny() -> impl Strategy<Value = Settings> {
    let windows = prop::sample::select(vec![1, 4, 8, 24]);
    (windows, 1..=4usize, 1..=4usize).prop_map(|(window, threads, shortest_jump)| Settings {
        window,
        shortest_jump,
        threads,
        shortest_part: 1,
        ..Settings::UNLIMITED
    })
}

/// Words that grow from a few letters by joining earlier words, by powers and by substitutions. That gives
/// nested repeats, runs and odd squares.
pub(crate) fn repetitive_words() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let alphabets =
        prop_oneof![Just(b"ab".to_vec()), Just(vec![0, 1, 255]), Just(Vec::from_iter(0..=255))];
    let steps = prop::collection::vec((0..6, any::<[u8; 3]>()), 1..24);
    (alphabets, steps).prop_map(|(alphabet, steps)| {
        let letter = |index: usize| alphabet[index % alphabet.len()];
        let mut words = vec![alphabet.clone(), vec![letter(0)], vec![letter(1)]];
        for (step, numbers) in steps {
            let [first, second, third] = numbers.map(usize::from);
            let earlier = |back: usize| words[words.len() - 1 - back % words.len().min(5)].clone();
            let mut word = earlier(first);
            let place = (second * 251 + third) % word.len();
            match step {
                0 | 1 => word.extend(earlier(second)),
                2 => word = word.repeat([2, 2, 3, 70][second % 4]),
                3 => word[place] = letter(third),
                4 => word.rotate_left(place),
                _ => word.insert(place, letter(first)),
            }
            word.truncate(2000);
            words.push(word);
        }
        words
    })
}

proptest! {
    #![proptest_config(seeded(600, 1))]

    #[test]
    fn skipping_repeats_changes_no_rule(words in repetitive_words(), settings in tiny()) {
        let text = words.concat();
        for order in [Alternating, Lexicographic] {
            let skipping = Forest::of_text(order, &text, Settings { threads: 1, ..settings }).and_then(Grammar::of_forest).unwrap();
            let plain = Grammar::by_factor_array(order, &text).unwrap();
            prop_assert!(skipping.rules().eq(plain.rules()) && skipping.roots().eq(plain.roots()));
        }
    }
}

fn with_budget(steps: usize) -> Settings {
    Settings { first_check: steps, step_budget: steps, ..Settings::UNLIMITED }
}

/// Each of these texts takes a quadratic number of steps if one of the guards in `reader.rs` or `circle.rs`
/// is missing.
#[test]
fn runs_take_a_linear_number_of_steps() {
    let run = |length, end: &[u8]| [&vec![b'a'; length], end].concat();
    let texts = [
        run(50_000, b"b").repeat(2),
        [run(50_000, b"b"), run(25_000, b"b"), run(50_001, b"b"), run(40_000, b"b")].concat(),
        [run(7, b"b").repeat(20_000), b"c".to_vec()].concat().repeat(2),
        [run(70, b"b").repeat(2_000), b"c".to_vec()].concat().repeat(2),
    ];
    for (text, order) in texts.iter().flat_map(|text| [(text, Alternating), (text, Lexicographic)])
    {
        for text in [text.clone(), Vec::from_iter(text.iter().flat_map(|&letter| [letter, b'z']))] {
            let settings = with_budget(4 * text.len());
            assert!(Forest::of_text(order, &text, settings).is_ok(), "{order:?} {}", text.len());
        }
    }
}

#[test]
fn repeats_take_few_steps() {
    let mut text = Vec::from_iter(words::random(b"ACGT", 1).take(10_000)).repeat(200);
    (0..text.len()).step_by(7_919).for_each(|offset| text[offset] = b'N');
    for text in [text, Vec::from_iter(words::fibonacci().take(2_000_000)), b"abc".repeat(700_000)] {
        let settings = with_budget(text.len() / 40);
        assert!(Forest::of_text(Alternating, &text, settings).is_ok());
    }
}

#[test]
fn the_sample_estimates_the_distinct_grams() {
    for alphabet in [&b"ab"[..], b"ACGT", &Vec::from_iter(0..=255)] {
        let text = Vec::from_iter(words::random(alphabet, 2).take(50_000)).repeat(4);
        assert!((38_000..62_000).contains(&distinct_grams(&text, 65_000, 1).unwrap()));
        assert_eq!(distinct_grams(&text, 38_000, 1), None);
    }
}
