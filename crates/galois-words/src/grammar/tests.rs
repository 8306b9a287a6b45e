//! The speed tricks against the plain algorithms, with windows and parts so small that they act on short
//! words. `tests/library/grammar.rs` has the tests against the definition.

use proptest::prelude::*;

use super::{Forest, Grammar, Source, distinct_grams, memory_to_ask_for};
use crate::Order::{self, Alternating, Lexicographic};
use crate::testing::{ORDERS, nested_repeats, seeded};
use crate::words;

/// The sizes of a source, for a test to fill in its order and its text.
pub(crate) fn tiny() -> impl Strategy<Value = Source<'static>> {
    let empty = Source { shortest_part: 1, ..Source::new(Alternating, b"") };
    let windows = prop::sample::select(vec![1, 4, 8, 24]);
    (windows, 1..=4usize).prop_map(move |(window, threads)| Source { window, threads, ..empty })
}

/// Words with many repeats, runs and odd squares.
pub(crate) fn repetitive_words() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let nested = prop::collection::vec(nested_repeats(0..3u8), 1..4);
    prop_oneof![edited_copies(), nested, runs_of_one_word()]
}

/// Runs of one short word, in many lengths and between a few other words. Their chains share the rounds of
/// `sort.rs` and the levels of `levels.rs`.
fn runs_of_one_word() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let word = |longest| prop::collection::vec(0..3u8, 1..=longest);
    (word(5), prop::collection::vec((0..40usize, word(2)), 1..20)).prop_map(|(root, runs)| {
        Vec::from_iter(runs.into_iter().map(|(copies, end)| [root.repeat(copies), end].concat()))
    })
}

/// Words that grow from a few letters by joining earlier words, by powers and by substitutions.
fn edited_copies() -> impl Strategy<Value = Vec<Vec<u8>>> {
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
    #![proptest_config(seeded(900, 1))]

    #[test]
    fn skipping_repeats_changes_no_rule(words in repetitive_words(), tiny in tiny()) {
        let text = words.concat();
        for order in ORDERS {
            let skipping = Forest::of_text(Source { order, text: &text, threads: 1, ..tiny }).and_then(Grammar::of_forest).unwrap();
            let plain = Grammar::by_factor_array(order, &text).unwrap();
            prop_assert!(skipping.rules().eq(plain.rules()) && skipping.roots().eq(plain.roots()));
        }
    }
}

fn is_read_within(steps: usize, order: Order, text: &[u8]) -> bool {
    let source = Source { first_check: steps, step_budget: steps, ..Source::new(order, text) };
    Forest::of_text(source).is_ok()
}

/// Reading these texts letter by letter would take a quadratic number of steps, and a rule for each repetition.
#[test]
fn runs_take_few_steps() {
    let run = |length, end: &[u8]| [&vec![b'a'; length], end].concat();
    let texts = [
        run(50_000, b"b").repeat(2),
        [run(50_000, b"b"), run(25_000, b"b"), run(50_001, b"b"), run(40_000, b"b")].concat(),
        [run(7, b"b").repeat(20_000), b"c".to_vec()].concat().repeat(2),
        [run(70, b"b").repeat(2_000), b"c".to_vec()].concat().repeat(2),
    ];
    for (text, order) in texts.iter().flat_map(|text| ORDERS.map(|order| (text, order))) {
        for text in [text.clone(), Vec::from_iter(text.iter().flat_map(|&letter| [letter, b'z']))] {
            assert!(is_read_within(text.len() / 20, order, &text), "{order:?} {}", text.len());
        }
    }
}

#[test]
fn repeats_take_few_steps() {
    let mut text = Vec::from_iter(words::random(b"ACGT", 1).take(10_000)).repeat(200);
    (0..text.len()).step_by(7_919).for_each(|offset| text[offset] = b'N');
    for text in [text, Vec::from_iter(words::fibonacci().take(2_000_000)), b"abc".repeat(700_000)] {
        assert!(is_read_within(text.len() / 5, Alternating, &text));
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

/// Runs of many lengths have few distinct substrings, but each of them takes rules.
#[test]
fn the_memory_that_a_refusal_names_suffices_for_runs_of_many_lengths() {
    let lengths = Vec::from_iter(100..300);
    let run = |length| [vec![0; length], vec![1]].concat();
    let text = Vec::from_iter(words::random(&lengths, 1).take(50_000).flat_map(run));
    let memory = memory_to_ask_for(&text, 1, 0);
    for order in ORDERS {
        let forest = Forest::of_text(Source { memory, ..Source::new(order, &text) });
        assert!(forest.and_then(Forest::transform).is_ok(), "{order:?} {memory}");
    }
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_run_may_have_more_than_32_bits() {
    let zeros = (1 << 32) + 5;
    let mut text = crate::testing::sparse_zeros(zeros + 1);
    text[zeros] = 1;
    let forest = || Forest::of_text(Source::new(Lexicographic, &text)).unwrap();
    assert!(forest().transform().unwrap().runs().eq([(1, 1), (0, zeros)]));
    assert_eq!(Grammar::of_forest(forest()).unwrap().rules().len(), zeros);
}
